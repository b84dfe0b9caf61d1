// All stages of a problem without integer choices, each by the best method for it.
#pragma once

#include <optional>
#include <vector>

#include "compiler/formulation/plan.hpp"
#include "runtime/context.hpp"

namespace fairc {

struct ConvexTask {
  Goals goals;  ///< Concave
  /// For a problem with integer choices: those, fixed or relaxed. Whether that problem is unbounded is settled
  /// elsewhere, so rates that nothing limits here stop at their finite ceilings.
  std::optional<NetworkPlan> plan;
  /// Whether to hand out what the last stage leaves, and route the result at least cost.
  bool finish = true;
};

struct ConvexResult {
  Allocation allocation;  ///< Tallied, with its bounds and prices
  Expense expense;        ///< As the plan counts it
  /// Parties that a stage needs a positive rate for and that cannot have one. Solving stopped before that stage, and
  /// the allocation is Feasible.
  std::vector<CommodityId> starved;
};

ConvexResult solve_convex(const SolveContext& context, const Backend& backend, ConvexTask task);

/// The result for a spec whose objective is minus infinity whatever is done.
Allocation starvation(const SolveContext& context, const std::vector<CommodityId>& starved);

}  // namespace fairc
