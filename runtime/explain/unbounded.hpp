#pragma once

#include <string>

#include "runtime/allocation.hpp"

namespace fairc {

struct UnboundedExplanation {
  std::string summary;  ///< A sentence that names the demand and the path that nothing limits
  std::string remedy;   ///< A sentence
  Location where;       ///< The demand's
};

UnboundedExplanation explain_unbounded(const Problem& problem, const UnlimitedRoute& route);

}  // namespace fairc
