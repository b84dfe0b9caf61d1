#include "compiler/formulation/reach.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>

#include "compiler/routing/graph.hpp"

namespace fairc {
namespace {

double least_module_cost(const Link& link) {
  double least = link.modules.empty() ? 0 : kUnlimited;
  for (const Module& module : link.modules) least = std::min(least, module.price / module.size);
  return least;
}

/// Bounds on the traffic of one demand, from the links' size limits.
class TrafficBounds {
 public:
  struct Bounds {
    double widest = 0;  ///< On its best single route
    double total = 0;   ///< On all routes together
  };

  TrafficBounds(const Problem& problem, const RouteCatalog& routes, double spendable)
      : problem_(problem), routes_(routes), graph_(problem) {
    for (const Link& link : problem.links) limits_.push_back(size_limit(link, spendable));
    ascending_ = limits_;
    std::erase(ascending_, kUnlimited);
    std::ranges::sort(ascending_);
    running_sums_.resize(ascending_.size() + 1);
    std::partial_sum(ascending_.begin(), ascending_.end(), running_sums_.begin() + 1);
  }

  /// Fastest if demands come grouped by source.
  Bounds of(DemandId id) {
    Bounds bounds;
    switch (routes_.freedom(id)) {
      case Freedom::None: return bounds;
      case Freedom::Fixed:
        bounds.total = kUnlimited;
        for (const PathShare& route : routes_.fixed(id)) {
          bounds.total = std::min(bounds.total, width(route.path) / route.share);
        }
        return {bounds.total, bounds.total};
      case Freedom::Listed:
        for (const Path& path : routes_.listed(id)) {
          bounds = {std::max(bounds.widest, width(path)), bounds.total + width(path)};
        }
        return bounds;
      default: return over_any_path(id);
    }
  }

 private:
  [[nodiscard]] double width(const Path& path) const {
    double least = kUnlimited;
    for (const ArcId arc : path) least = std::min(least, limits_[link_of(arc)]);
    return least;
  }

  [[nodiscard]] double sum_of_limits(std::span<const ArcId> arcs) const {
    double sum = 0;
    for (const ArcId arc : arcs) sum += limits_[link_of(arc)];
    return sum;
  }

  Bounds over_any_path(DemandId id) {
    const Demand& demand = problem_.demands[id];
    if (source_ != demand.from) find_widths(demand.from);
    double widest = widths_[demand.to];
    if (widest == kUnlimited) {
      if (routes_.freedom(id) == Freedom::Any || has_unlimited_route(id)) return {kUnlimited, kUnlimited};
      widest = ascending_.empty() ? 0 : ascending_.back();
    }
    // Every route has a link no wider than the widest route, so those links form a cut.
    const auto narrow = static_cast<std::size_t>(std::ranges::upper_bound(ascending_, widest) - ascending_.begin());
    return {widest, std::min({running_sums_[narrow], sum_of_limits(graph_.out(demand.from)),
                              sum_of_limits(graph_.in(demand.to))})};
  }

  [[nodiscard]] bool has_unlimited_route(DemandId id) const {
    std::vector<double> lengths(problem_.arc_count());
    for (ArcId arc = 0; arc < lengths.size(); ++arc)
      lengths[arc] = limits_[link_of(arc)] == kUnlimited ? 0 : kUnlimited;
    bool found = false;
    routes_.visit_cheapest(lengths, {&id, 1}, [&](const CheapestRoute& route) { found = route.length == 0; });
    return found;
  }

  /// Dijkstra's method for the widest path to each node.
  void find_widths(NodeId source) {
    source_ = source;
    widths_.assign(problem_.nodes.size(), 0);
    widths_[source] = kUnlimited;
    std::priority_queue<std::pair<double, NodeId>> open;
    open.emplace(kUnlimited, source);
    while (!open.empty()) {
      const auto [reached, node] = open.top();
      open.pop();
      if (reached < widths_[node]) continue;
      for (const ArcId arc : graph_.out(node)) {
        const double onward = std::min(reached, limits_[link_of(arc)]);
        if (onward <= widths_[graph_.head(arc)]) continue;
        widths_[graph_.head(arc)] = onward;
        open.emplace(onward, graph_.head(arc));
      }
    }
  }

  const Problem& problem_;
  const RouteCatalog& routes_;
  Graph graph_;
  std::vector<double> limits_;
  std::vector<double> ascending_;
  std::vector<double> running_sums_;
  std::optional<NodeId> source_;
  std::vector<double> widths_;
};

/// Everything in the spec that hints at the size of its rates.
std::vector<double> stated_sizes(const Problem& problem) {
  std::vector<double> sizes;
  for (const Link& link : problem.links) {
    sizes.insert(sizes.end(), {link.capacity, link.installed});
    for (const Module& module : link.modules) sizes.push_back(module.size);
  }
  for (const Demand& demand : problem.demands) {
    sizes.insert(sizes.end(), {demand.maximum, demand.volume.value_or(0), demand.reservation.value_or(0)});
  }
  return sizes;
}

/// Lemma 6: no demand gets more than the money buys on its cheapest route.
void apply_budget(const Problem& problem, const RouteCatalog& routes, std::span<const DemandId> demands,
                  double spendable, Reach& reach) {
  std::vector<double> costs(problem.arc_count());
  for (ArcId arc = 0; arc < costs.size(); ++arc) costs[arc] = least_unit_cost(problem.links[link_of(arc)]);
  routes.visit_cheapest(costs, demands, [&](const CheapestRoute& route) {
    if (route.length == 0) return;
    const auto connections = static_cast<double>(problem.demands[route.demand].connections);
    const double affordable = std::max(0.0, spendable) / (route.length * connections);
    reach.ceiling[route.demand] = std::min(reach.ceiling[route.demand], affordable);
    reach.alone[route.demand] = std::min(reach.alone[route.demand], affordable);
  });
}

}  // namespace

double central_value(std::span<const double> values) {
  double log_sum = 0;
  double count = 0;
  for (const double value : values) {
    if (!std::isnormal(value)) continue;
    log_sum += std::log(value);
    ++count;
  }
  return count > 0 ? std::exp(log_sum / count) : 1;
}

double size_limit(const Link& link, double spendable) {
  constexpr double kRounding = 1e-12;
  if (link.failed || link.setup * (1 - kRounding) > std::max(0.0, spendable)) return 0;
  const double money = std::max(0.0, spendable - link.setup);
  const double buying = link.cost + least_module_cost(link);
  double limit = link.capacity;
  if (buying > 0) limit = std::min(limit, link.installed + money / buying);
  if (link.usage_cost > 0) limit = std::min(limit, money / link.usage_cost);
  return limit;
}

double least_unit_cost(const Link& link) {
  return link.usage_cost + (link.installed > 0 ? 0 : link.cost + least_module_cost(link));
}

Reach reach_of(const Problem& problem, const RouteCatalog& routes, std::span<const RateRange> ranges,
               double spendable) {
  const std::size_t count = problem.demands.size();
  std::vector<DemandId> by_source(count);
  std::iota(by_source.begin(), by_source.end(), 0);
  std::ranges::stable_sort(by_source, {}, [&](DemandId id) { return problem.demands[id].from; });

  Reach reach{std::vector<double>(count), std::vector<double>(count), std::vector<double>(count)};
  TrafficBounds traffic(problem, routes, spendable);
  for (const DemandId id : by_source) {
    const auto [widest, total] = traffic.of(id);
    const auto connections = static_cast<double>(problem.demands[id].connections);
    reach.alone[id] = widest / connections;
    reach.ceiling[id] = total / connections;
    if (problem.routing.mode == RoutingMode::Single) reach.ceiling[id] = std::min(reach.ceiling[id], widest);
  }
  if (spendable < kUnlimited) apply_budget(problem, routes, by_source, spendable, reach);

  for (DemandId id = 0; id < count; ++id) {
    const auto [lower, upper] = ranges[id];
    // A demand meets anything from none to all of the others; the square root is the middle of that.
    reach.typical[id] = std::max(lower, std::min(upper, reach.alone[id] / std::sqrt(static_cast<double>(count))));
    if (reach.typical[id] == kUnlimited) reach.typical[id] = lower;
    reach.ceiling[id] = std::max(lower, std::min(upper, reach.ceiling[id]));
    reach.alone[id] = std::min(upper, reach.alone[id]);
  }
  const bool has_clue = std::ranges::any_of(reach.typical, [](double rate) { return std::isnormal(rate); });
  const double fallback = central_value(has_clue ? reach.typical : stated_sizes(problem));
  for (double& typical : reach.typical) typical = std::isnormal(typical) ? typical : fallback;
  return reach;
}

Path unlimited_path(const Problem& problem, const RouteCatalog& routes, DemandId demand, double spendable) {
  std::vector<double> lengths(problem.arc_count(), kUnlimited);
  for (ArcId arc = 0; arc < lengths.size(); ++arc) {
    const Link& link = problem.links[link_of(arc)];
    if (size_limit(link, spendable) == kUnlimited) lengths[arc] = link.setup;
  }
  Path path;
  routes.visit_cheapest(lengths, {&demand, 1}, [&](const CheapestRoute& route) {
    if (route.length == kUnlimited) return;
    path = route.path.empty() ? routes.fixed(demand).front().path : Path(route.path.begin(), route.path.end());
  });
  return path;
}

double traffic_beyond_limits(const Problem& problem, std::span<const RateRange> ranges, double spendable) {
  double sum = 0;
  for (const Link& link : problem.links) {
    if (const double limit = size_limit(link, spendable); limit < kUnlimited) sum += limit;
  }
  for (DemandId id = 0; id < ranges.size(); ++id) {
    sum += ranges[id].lower * static_cast<double>(problem.demands[id].connections);
  }
  return sum > 0 ? 2 * sum : 1;
}

std::vector<double> finite_ceilings(const Problem& problem, const Goals& goals, const Reach& reach, double spendable) {
  std::vector<double> limited = reach.ceiling;
  std::ranges::replace(limited, kUnlimited, traffic_beyond_limits(problem, goals.ranges, spendable));
  std::vector<double> ceilings = limited;
  const bool has_setups = std::ranges::any_of(problem.links, [](const Link& link) { return link.setup > 0; });
  for (const Goal& goal : goals.stages) {
    if (goal.demands.empty()) continue;
    // Outcomes above the k-th smallest of the best possible ones do not count among the k worst. But a demand
    // whose unlimited route has a set-up cost may be denied its best, and then any outcome may count.
    std::vector<double> best = goal.outcomes(limited);
    std::ranges::sort(best);
    const bool all_count = goal.aggregate == Aggregate::Leximin || (has_setups && goal.aggregate != Aggregate::Sum);
    const std::size_t counted = all_count ? best.size() : goal.order_weights.size();
    for (std::size_t i = 0; i < goal.demands.size(); ++i) {
      const DemandId id = goal.demands[i];
      if (reach.ceiling[id] < kUnlimited) continue;
      const Curve& curve = goal.curves[i];
      double useful = counted > 0 ? curve.rate_for(best[counted - 1]) : 0;
      if (curve.shape == Curve::Shape::Broken) useful = curve.points.back().x;
      if (useful < kUnlimited) ceilings[id] = std::max(ceilings[id], useful);
    }
  }
  return ceilings;
}

}  // namespace fairc
