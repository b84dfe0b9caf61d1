#include "runtime/network/concave/answer.hpp"

#include <algorithm>

#include "runtime/network/concave/path_merging.hpp"
#include "runtime/verify/price_proof.hpp"

namespace fairc::concave {
namespace {

/// The rate, or a bound that it has reached but for rounding.
double snapped_rate(double rate, RateRange range) {
  constexpr double kRounding = 1e-13;
  if (rate >= range.upper * (1 - kRounding)) return range.upper;
  return rate <= range.lower * (1 + kRounding) ? range.lower : rate;
}

/// Gives each arc of capacity 0, whose toll is infinite, a finite one that is just enough to keep everyone off it.
void price_closed_arcs(const SolveContext& context, std::vector<double>& tolls) {
  constexpr double kRounding = 1e-12;
  if (std::ranges::find(tolls, kUnlimited) == tolls.end()) return;
  const Problem& problem = context.problem;
  std::vector<DemandId> demands;
  for (DemandId id = 0; id < problem.demands.size(); ++id) {
    if (context.goals.ranges[id].upper > 0) demands.push_back(id);
  }
  std::vector<double> bids(problem.demands.size());  // What each pays on open arcs
  context.routes.visit_cheapest(tolls, demands, [&](const CheapestRoute& route) { bids[route.demand] = route.length; });
  std::ranges::replace(tolls, kUnlimited, 0.0);

  for (bool raised = true; raised;) {
    std::vector<double> rises(tolls.size());
    raised = false;
    context.routes.visit_cheapest(tolls, demands, [&](const CheapestRoute& route) {
      const double saving = bids[route.demand] - route.length;
      const auto closed =
          std::ranges::find_if(route.path, [&](ArcId arc) { return problem.links[link_of(arc)].capacity == 0; });
      if (closed == route.path.end() || saving <= kRounding * bids[route.demand]) return;
      rises[*closed] = std::max(rises[*closed], saving);
      raised = true;
    });
    for (ArcId arc = 0; arc < tolls.size(); ++arc) {
      const bool shared = problem.links[link_of(arc)].kind == LinkKind::Shared;
      tolls[arc] += shared ? std::max(rises[arc], rises[arc ^ 1U]) : rises[arc];
    }
  }
}

}  // namespace

DemandAllocation routed_whole(const SolveContext& context, DemandId demand, double rate, std::span<const ArcId> path) {
  const double flow = rate * static_cast<double>(context.problem.demands[demand].connections);
  DemandAllocation allocation{.rate = rate};
  if (!path.empty()) allocation.paths.push_back({Path(path.begin(), path.end()), flow});
  for (const PathShare& part : context.routes.fixed(demand)) allocation.paths.push_back({part.path, part.share * flow});
  return allocation;
}

std::vector<DemandAllocation> with_flows(const SolveContext& context, const Market& market, const InteriorPoint& method,
                                         std::vector<DemandAllocation> demands) {
  std::vector<Split> splits;
  for (const StreamGroup& group : market.groups()) {
    for (const Stream& stream : group.streams()) {
      const DemandId id = stream.appetite().demand;
      const double rate = snapped_rate(stream.flow() / stream.appetite().connections, context.goals.ranges[id]);
      if (stream.routes().size() == 1) {
        demands[id] = routed_whole(context, id, rate, group.paths().arcs(stream.routes().front().path));
        continue;
      }
      demands[id] = {.rate = rate};
      Split& split = splits.emplace_back(Split{id, &group.paths()});
      split.paths.reserve(stream.routes().size());
      for (const Route& route : stream.routes()) split.paths.push_back({route.path, route.flow.primal});
    }
  }
  std::vector<double> slacks(market.lanes().size());
  for (std::size_t l = 0; l < slacks.size(); ++l)
    slacks[l] = method.slack(l) + kNegligibleFlow * market.lanes()[l].limit;
  merge_paths(splits, std::move(slacks));
  for (const Split& split : splits) {
    DemandAllocation& demand = demands[split.demand];
    const double flow = demand.rate * static_cast<double>(context.problem.demands[split.demand].connections);
    double total = 0;
    for (const UsedPath& used : split.paths) total += used.flow;
    for (const UsedPath& used : split.paths) {
      const std::span<const ArcId> arcs = split.store->arcs(used.path);
      demand.paths.push_back({Path(arcs.begin(), arcs.end()), used.flow / total * flow});
    }
  }
  return demands;
}

std::vector<double> prices_without_barrier(const Lanes& lanes, const InteriorPoint& method) {
  constexpr double kRoomToSpare = 1e-7;
  std::vector<double> prices(method.prices().begin(), method.prices().end());
  for (std::size_t l = 0; l < lanes.size(); ++l) {
    if (method.slack(l) > kRoomToSpare * lanes[l].reach) prices[l] = 0;
  }
  for (std::size_t i = 0; i < lanes.purchases().size(); ++i) {
    // While more size can be bought, it earns no more than it costs.
    const Purchase& purchase = lanes.purchases()[i];
    const double charge = prices[lanes.budget()] * purchase.cost;
    double earning = 0;
    for (const LaneId lane : purchase.lanes) earning += prices[lane];
    const bool sold_out = purchase.most - method.bought(i) <= kRoomToSpare * lanes[purchase.lanes.front()].reach;
    if (sold_out || earning <= charge) continue;
    for (const LaneId lane : purchase.lanes) prices[lane] *= charge / earning;
  }
  return prices;
}

Prices link_prices(const SolveContext& context, const Lanes& lanes, std::span<const double> lane_prices) {
  Prices prices{.budget = lanes.budget() == kNoLane ? 0 : lane_prices[lanes.budget()],
                .tolls = lanes.tolls(lane_prices)};
  price_closed_arcs(context, prices.tolls);
  prices.capacity = capacity_prices(context.problem, prices.tolls, prices.budget);
  return prices;
}

}  // namespace fairc::concave
