// One scenario of a plan, as a spec and an allocation without scenarios, for what is said of those.
#pragma once

#include <span>
#include <vector>

#include "compiler/scenarios/scenarios.hpp"
#include "runtime/explain/holds.hpp"

namespace fairc {

/// It has only the demands that the scenario serves, and the stages that count some of them there. What the plan has
/// bought by then is installed, and the budget leaves what could still be spent on it.
struct ScenarioView {
  ScenarioId id = 0;
  std::vector<DemandId> demands;  ///< For each of its demands, the id in the spec
  Problem problem;
  Goals goals;
  Allocation allocation;  ///< Without objectives or prices
};

ScenarioView view_of(const Problem& problem, const Allocation& allocation, ScenarioId id);

/// For each demand of the view, the limits that are reached on its paths, or under `dedicated` on its reservations.
/// Where none is, the cause may lie in another scenario, and there is no reason. Hold::policies are the spec's.
std::vector<Hold> holds_in(const Problem& problem, const Allocation& allocation, const ScenarioView& view);

}  // namespace fairc
