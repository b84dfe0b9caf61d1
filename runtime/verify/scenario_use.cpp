#include "runtime/verify/scenario_use.hpp"

namespace fairc {

double capacity_in(const Problem& problem, std::size_t period, LinkId link) {
  if (problem.periods.empty() || problem.periods[period].capacities.empty())
    return problem.links[link].stated_capacity();
  return problem.periods[period].capacities[link];
}

std::vector<LinkAllocation> links_in(const Problem& problem, const Allocation& allocation, ScenarioId id) {
  const Scenario place = scenario_at(problem, id);
  const bool reroutes = problem.recovery == Recovery::Reroute;
  std::vector<double> loads(problem.arc_count());
  const auto add = [&loads](const Path& path, double flow) {
    for (const ArcId arc : path) loads[arc] += flow;
  };
  if (reroutes) {
    for (const DemandAllocation* demand : demands_in(problem, allocation, id)) {
      if (demand == nullptr) continue;
      for (const PathFlow& route : demand->paths) add(route.path, route.flow);
    }
  } else {
    for (const Reservation& held : allocation.periods[place.period].reserved) add(held.path, held.flow);
  }
  std::vector<LinkAllocation> links(problem.links.size());
  for (LinkId link = 0; link < links.size(); ++link) {
    const Link& stated = problem.links[link];
    const double ceiling =
        reroutes && place.outage ? stated.failure_utilization.value_or(stated.max_utilization) : stated.max_utilization;
    LinkAllocation& use = links[link];
    use.load = loads[forward_arc(link)];
    use.reverse_load = loads[reverse_arc(link)];
    use.size = carried_by(stated, use.load, use.reverse_load) / ceiling;
  }
  return links;
}

std::vector<double> rates_of(std::span<const DemandAllocation* const> demands) {
  std::vector<double> rates(demands.size());
  for (std::size_t id = 0; id < rates.size(); ++id) rates[id] = demands[id] != nullptr ? demands[id]->rate : 0;
  return rates;
}

std::vector<double> reserved_totals(const Problem& problem, const PeriodAllocation& period) {
  if (problem.recovery != Recovery::Dedicated) return {};
  std::vector<double> totals(problem.demands.size());
  for (const Reservation& held : period.reserved) totals[held.demand] += held.flow;
  return totals;
}

}  // namespace fairc
