// Solves one variant of a sweep, and measures the answer.
#pragma once

#include "compiler/scenarios/scenarios.hpp"
#include "runtime/solve_options.hpp"
#include "runtime/sweep/sweep.hpp"

namespace fairc {

struct RowRequest {
  const SweepPlan& plan;
  SolveOptions solving;
  bool price_of_fairness = false;  ///< Even where it is not cheap
};

/// Both fill in a row whose lists have the plan's lengths, and throw what `solve` throws.
void solve_whole_row(const Problem& problem, const RowRequest& request, SweepRow& row);
void solve_scenario_row(const Problem& problem, ScenarioId id, const RowRequest& request, SweepRow& row);

}  // namespace fairc
