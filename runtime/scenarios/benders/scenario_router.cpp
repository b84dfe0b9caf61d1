#include "runtime/scenarios/benders/scenario_router.hpp"

#include <algorithm>

#include "runtime/scenario_demands.hpp"

namespace fairc {

ScenarioRouter::ScenarioRouter(const Problem& problem, const Guarantee& guarantee, ScenarioId id, bool is_small)
    : problem_(problem), guarantee_(guarantee), id_(id), is_small_(is_small) {}

std::shared_ptr<const LoweredScenario> ScenarioRouter::lowered(const Deadline& deadline) {
  auto own = lowered_ ? lowered_ : std::make_shared<const LoweredScenario>(problem_, id_, deadline);
  if (is_small_) lowered_ = own;
  return own;
}

std::vector<MetricCut> ScenarioRouter::check(const TrialPlan& plan, std::size_t most_cuts, const Allocation& hint,
                                             const Deadline& deadline) {
  if (deadline.passed()) throw OutOfTime();
  const std::shared_ptr<const LoweredScenario> own = lowered(deadline);
  RoutingCheck check(*own, guarantee_, plan);
  if (check.fits(routing_)) return {};
  if (routing_.demands.empty()) {
    routing_.demands.resize(problem_.demands.size());
    const auto is_up = [&](ArcId arc) { return own->scenario.problem.has_arc(arc); };
    for (DemandId id = 0; id < hint.demands.size(); ++id) {
      const std::vector<PathFlow>& paths = hint.demands[id].paths;
      if (own->routes.freedom(id) == Freedom::Any && !paths.empty() && std::ranges::all_of(paths.front().path, is_up))
        routing_.demands[id].paths = {{paths.front().path, 1}};
    }
  }
  return check.route(most_cuts, routing_);
}

ScenarioAllocation ScenarioRouter::take(const TrialPlan& plan, const ScenarioAllocation* intact) {
  const std::shared_ptr<const LoweredScenario> own = lowered({});
  lowered_.reset();
  const std::vector<double> rates = RoutingCheck(*own, guarantee_, plan).rates_for(routing_);
  std::vector<DemandAllocation> demands = std::move(routing_.demands);
  demands.resize(rates.size());
  std::vector<DemandId> unrouted;
  for (DemandId id = 0; id < rates.size(); ++id) {
    if (rates[id] > 0 && demands[id].paths.empty()) unrouted.push_back(id);
  }
  own->routes.visit_cheapest(std::vector<double>(problem_.arc_count(), 1), unrouted, [&](const CheapestRoute& route) {
    std::vector<PathFlow>& paths = demands[route.demand].paths;
    for (const auto& [path, share] : own->routes.fixed(route.demand)) paths.push_back({path, share});
    if (!route.path.empty()) paths.push_back({Path(route.path.begin(), route.path.end()), 1});
  });
  for (DemandId id = 0; id < rates.size(); ++id) {
    demands[id].rate = rates[id];
    if (rates[id] == 0) demands[id].paths.clear();
    for (PathFlow& route : demands[id].paths) route.flow *= rates[id] * own->context.program.connections[id];
  }
  return stored_scenario(own->scenario, std::move(demands), intact);
}

}  // namespace fairc
