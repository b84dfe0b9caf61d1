// All stages of a problem without integer choices, by a series of LPs.
#pragma once

#include <vector>

#include "compiler/formulation/plan.hpp"
#include "runtime/network/network_methods.hpp"

namespace fairc {

struct ConvexTask {
  NetworkPlan plan;
  Goals goals;  ///< Concave
  /// Whether the plan stands for a problem with integer choices, fixed or relaxed. Whether that problem is unbounded is
  /// settled elsewhere, so rates that nothing limits here stop at their finite ceilings.
  bool stands_in = false;
  /// Whether to hand out what the last stage leaves, and route the result at least cost.
  bool finish = true;
};

struct ConvexResult {
  /// Not tallied. It has the bounds and the prices.
  Allocation allocation;
  Expense expense;  ///< As the plan counts it
  /// Demands that a stage needs a positive rate for and that cannot have one. Solving stopped before that stage, and
  /// the allocation is Feasible.
  std::vector<DemandId> starved;
};

ConvexResult solve_convex(const SolveContext& context, const Backend& backend, ConvexTask task);

/// The plan in which a back end does best at split traffic.
NetworkPlan plan_split_network(const SolveContext& context, const Backend& backend);

/// Moves the allocation's traffic to the cheapest paths for its rates. Returns false if time ran out first.
bool reroute_at_least_cost(const SolveContext& context, const Backend& backend, Allocation& allocation);

/// The result for a spec whose objective is minus infinity whatever is done.
Allocation starvation(const SolveContext& context, const std::vector<DemandId>& starved);

}  // namespace fairc
