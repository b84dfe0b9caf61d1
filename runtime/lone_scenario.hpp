// One scenario as a spec of its own, which shares nothing with the others.
#pragma once

#include <vector>

#include "compiler/scenarios/scenarios.hpp"

namespace fairc {

struct LoneScenario : ScenarioProblem {
  std::vector<std::size_t> stages;  ///< For each of its stages, which of the spec's it is
};

/// For a stage that has lost some of its demands: an aggregate that weighs more ranks than there are parties keeps the
/// weights of the worst. Returns whether the stage still has a value.
bool fit_to_parties(const Problem& problem, Stage& stage);

/// It pays its period's prices, and that period's budget is one of its limits. It keeps the stages that have a value
/// in it.
LoneScenario lone_scenario(const Problem& problem, ScenarioId id);

/// For each demand, in the scenario that an Allocation's `demands` describe. Without scenarios, all are served.
std::vector<Presence> presence_at_first(const Problem& problem);

}  // namespace fairc
