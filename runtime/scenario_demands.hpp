// A scenario's demands, between the full list and the short one that an Allocation stores.
#pragma once

#include <vector>

#include "compiler/scenarios/scenarios.hpp"
#include "runtime/allocation.hpp"

namespace fairc {

/// For each demand, its rate and paths in the scenario; null if it is absent or cut off.
std::vector<const DemandAllocation*> demands_in(const Problem& problem, const Allocation& allocation, ScenarioId id);

/// `demands` has one entry for each demand. `intact` is that of the same period and traffic, or null if this is it.
ScenarioAllocation stored_scenario(const ScenarioProblem& scenario, std::vector<DemandAllocation> demands,
                                   const ScenarioAllocation* intact);

}  // namespace fairc
