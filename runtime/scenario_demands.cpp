#include "runtime/scenario_demands.hpp"

namespace fairc {

std::vector<const DemandAllocation*> demands_in(const Problem& problem, const Allocation& allocation, ScenarioId id) {
  std::vector<const DemandAllocation*> demands(problem.demands.size());
  for (const ScenarioId source : {intact_scenario(problem, id), id}) {
    for (const auto& [demand, own] : allocation.scenarios[source].demands) demands[demand] = &own;
  }
  for (const DemandId demand : allocation.scenarios[id].cut_off) demands[demand] = nullptr;
  return demands;
}

ScenarioAllocation stored_scenario(const ScenarioProblem& scenario, std::vector<DemandAllocation> demands,
                                   const ScenarioAllocation* intact) {
  std::vector<bool> is_as_intact(demands.size());
  if (intact != nullptr) {
    for (const auto& [id, own] : intact->demands) is_as_intact[id] = own == demands[id];
  }
  ScenarioAllocation stored;
  for (DemandId id = 0; id < demands.size(); ++id) {
    if (scenario.presence[id] == Presence::CutOff) stored.cut_off.push_back(id);
    if (scenario.serves(id) && !is_as_intact[id]) stored.demands.emplace_back(id, std::move(demands[id]));
  }
  return stored;
}

}  // namespace fairc
