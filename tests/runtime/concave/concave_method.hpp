#pragma once

#include "runtime/network/network_methods.hpp"

namespace fairc {

/// The method alone, with nothing to fall back on.
inline std::optional<Allocation> concave_sum_of(const Problem& problem, const SolveOptions& options = {},
                                                Deadline deadline = {}) {
  const Goals goals = goals_of(problem);
  const RouteCatalog routes(problem);
  return solve_concave_sum({problem, goals, routes, options, deadline});
}

}  // namespace fairc
