#pragma once

#include "runtime/context.hpp"

namespace fairc {

/// All stages of a problem with integer choices. The result is tallied.
Allocation solve_integer(const SolveContext& context, const Backend& backend);

}  // namespace fairc
