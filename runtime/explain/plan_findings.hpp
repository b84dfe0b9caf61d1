// What a report says about an allocation with scenarios.
#pragma once

#include <optional>
#include <vector>

#include "runtime/explain/findings.hpp"
#include "runtime/explain/protection.hpp"
#include "runtime/explain/scenario_view.hpp"
#include "runtime/explain/survival.hpp"

namespace fairc {

struct PlanFindings : Survival {
  std::vector<std::vector<double>> numbers;  ///< For each stage, parallel to its parties in Findings::goals
  /// For each demand, as holds_in finds it in its worst case. Without reasons if that would take too long.
  std::vector<Hold> worst_holds;
  std::optional<UnprotectedPlan> unprotected;
  ScenarioView first;
  Findings of_first;  ///< The goals, outcomes, holds and fairness of `first`, with the spec's policies
};

/// Fills in all but the conflict and the unbounded route, for a Problem with scenarios.
void examine_plan(const Problem& problem, const Allocation& allocation, const SolveOptions& options,
                  PriceProbing probing, Findings& findings);

}  // namespace fairc
