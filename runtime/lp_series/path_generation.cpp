#include "runtime/lp_series/path_generation.hpp"

#include <algorithm>

#include "compiler/routing/graph.hpp"

namespace fairc {
namespace {

std::vector<DemandId> generated_demands(const NetworkPlan& plan) {
  std::vector<DemandId> demands;
  for (DemandId id = 0; id < plan.routes.size(); ++id) {
    if (!plan.routes[id].complete) demands.push_back(id);
  }
  return demands;
}

bool add_new_path(RoutePlan& route, std::span<const ArcId> path) {
  const auto is_same = [&](const Path& known) { return std::ranges::equal(known, path); };
  if (path.empty() || std::ranges::any_of(route.paths, is_same)) return false;
  route.paths.emplace_back(path.begin(), path.end());
  return true;
}

}  // namespace

void seed_paths(const Program& program, const RouteCatalog& routes, NetworkPlan& plan) {
  std::vector<DemandId> demands = generated_demands(plan);
  std::erase_if(demands, [&](DemandId id) { return !plan.routes[id].paths.empty(); });
  constexpr double kClosed = 1e100;
  std::vector<double> lengths = load_limits(program, plan);
  for (ArcId arc = 0; arc < lengths.size(); ++arc)
    lengths[arc] =
        plan.purchases.leaves_closed(program.problem, link_of(arc)) ? kUnlimited : std::min(kClosed, 1 / lengths[arc]);
  routes.visit_cheapest(lengths, demands,
                        [&](const CheapestRoute& route) { add_new_path(plan.routes[route.demand], route.path); });
}

void adopt_paths(const Allocation& allocation, NetworkPlan& plan) {
  for (const DemandId id : generated_demands(plan)) {
    for (const PathFlow& route : allocation.demands[id].paths) add_new_path(plan.routes[id], route.path);
  }
}

bool add_improving_paths(const RouteCatalog& routes, const PathPrices& prices, NetworkPlan& plan) {
  const std::vector<DemandId> demands = generated_demands(plan);
  if (demands.empty()) return false;
  bool added = false;
  const auto add_if_improving = [&](const CheapestRoute& route) {
    if (path_length(route.path, prices.tolls) < prices.worths[route.demand]) {
      added |= add_new_path(plan.routes[route.demand], route.path);
    }
  };
  // Most tolls are 0. Among the free links, those with room make paths that last.
  std::vector<double> nudged = prices.tolls;
  double nudge = 0;
  for (const double toll : prices.tolls) nudge = toll < kUnlimited ? std::max(nudge, 1e-4 * toll) : nudge;
  for (ArcId arc = 0; arc < nudged.size(); ++arc) nudged[arc] += nudge * prices.crowding[arc];
  routes.visit_cheapest(nudged, demands, add_if_improving);
  if (!added) routes.visit_cheapest(prices.tolls, demands, add_if_improving);
  return added;
}

}  // namespace fairc
