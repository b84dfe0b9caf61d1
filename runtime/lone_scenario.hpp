// One scenario as a spec of its own, which shares nothing with the others.
#pragma once

#include <vector>

#include "compiler/scenarios/scenarios.hpp"

namespace fairc {

struct LoneScenario : ScenarioProblem {
  std::vector<std::size_t> stages;  ///< For each of its stages, which of the spec's it is
};

/// It pays its period's prices, and that period's budget is one of its limits. It keeps the stages that count some
/// party in it, and an aggregate that weighs more ranks than there are parties keeps the weights of the worst.
LoneScenario lone_scenario(const Problem& problem, ScenarioId id);

/// For each demand, in the scenario that an Allocation's `demands` describe. Without scenarios, all are served.
std::vector<Presence> presence_at_first(const Problem& problem);

}  // namespace fairc
