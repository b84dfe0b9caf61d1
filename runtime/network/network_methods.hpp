// Methods that exploit the network's structure and need no LP solver.
//
// Each returns nothing if the Problem is not of its kind (infeasible and unbounded ones included) or if it could not
// prove its answer; the caller then turns to an LP solver. Otherwise the allocation is tallied, has its method, bounds
// and prices, and is Optimal, or Feasible if the deadline passed.
#pragma once

#include <optional>

#include "compiler/problem/goals.hpp"
#include "compiler/routing/route_catalog.hpp"
#include "runtime/allocation.hpp"
#include "runtime/solve_options.hpp"
#include "support/deadline.hpp"

namespace fairc {

/// A Problem with all that is worked out once before solving it.
struct SolveContext {
  const Problem& problem;
  const Goals& goals;
  const RouteCatalog& routes;
  const SolveOptions& options;
  Deadline deadline;
};

/// One stage that sums smooth concave outcomes, with no integer choices.
std::optional<Allocation> solve_concave_sum(const SolveContext& context);

/// One `leximin` or `min` stage with no integer choices.
std::optional<Allocation> solve_max_min(const SolveContext& context);

}  // namespace fairc
