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

/// The finite limits, with one for both directions of a link where they are equal.
std::vector<double> link_limits(std::span<const double> arc_limits) {
  std::vector<double> limits;
  for (ArcId arc = 0; arc < arc_limits.size(); ++arc) {
    const bool repeats = is_reverse(arc) && arc_limits[arc] == arc_limits[arc - 1];
    if (arc_limits[arc] < kUnlimited && !repeats) limits.push_back(arc_limits[arc]);
  }
  return limits;
}

/// For each row, the most that one of its loads or rates can add to it; infinite if some rate can make room in it.
std::vector<double> row_rooms(const Program& program, const Bounds& bounds) {
  std::vector<double> uppers(program.variables.size());
  std::ranges::transform(program.variables, uppers.begin(), &DesignVariable::upper);
  for (std::size_t r = 0; r < program.rows.size(); ++r) {
    for (const auto [index, factor] : program.rows[r].variables) {
      if (factor < 0) continue;
      const double most = std::max(0.0, bounds.of_row(program, r)) / factor;
      uppers[index] =
          std::min(uppers[index], program.variables[index].whole ? std::floor(most * (1 + kNegligible)) : most);
    }
  }
  std::vector<double> rooms;
  rooms.reserve(program.rows.size());
  for (std::size_t r = 0; r < program.rows.size(); ++r) {
    double room = std::max(0.0, bounds.of_row(program, r));
    for (const auto [index, factor] : program.rows[r].variables) {
      if (factor < 0 && uppers[index] > 0) room -= factor * uppers[index];
    }
    const bool open = std::ranges::any_of(program.rows[r].rates, [](const Term& term) { return term.factor < 0; });
    rooms.push_back(open ? kUnlimited : room);
  }
  return rooms;
}

/// Bounds on the traffic of one demand, from the arcs' load limits.
class TrafficBounds {
 public:
  struct Bounds {
    double widest = 0;  ///< On its best single route
    double total = 0;   ///< On all routes together
  };

  TrafficBounds(const Problem& problem, const RouteCatalog& routes, std::vector<double> limits)
      : problem_(problem),
        routes_(routes),
        graph_(problem),
        limits_(std::move(limits)),
        ascending_(link_limits(limits_)) {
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
    for (const ArcId arc : path) least = std::min(least, limits_[arc]);
    return least;
  }

  [[nodiscard]] double sum_of_limits(std::span<const ArcId> arcs) const {
    double sum = 0;
    for (const ArcId arc : arcs) sum += limits_[arc];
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
    for (ArcId arc = 0; arc < lengths.size(); ++arc) lengths[arc] = limits_[arc] == kUnlimited ? 0 : kUnlimited;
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
      if (reached < widths_[node] || (node != source && !problem_.nodes[node].transit)) continue;
      for (const ArcId arc : graph_.out(node)) {
        const double onward = std::min(reached, limits_[arc]);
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
  if (link.failed || link.setup * (1 - kSumRounding) > std::max(0.0, spendable)) return 0;
  const double money = std::max(0.0, spendable - link.setup);
  const double buying = link.cost + least_module_cost(link);
  double limit = link.capacity;
  if (buying > 0) limit = std::min(limit, link.installed + money / buying);
  if (link.usage_cost > 0) limit = std::min(limit, money / link.usage_cost / link.max_utilization);
  return limit;
}

double least_unit_cost(const Link& link) {
  return link.usage_cost + (link.installed > 0 ? 0 : (link.cost + least_module_cost(link)) / link.max_utilization);
}

std::vector<double> load_limits(const Program& program, const Bounds& bounds) {
  const Problem& problem = program.problem;
  std::vector<double> limits(problem.arc_count());
  // Row by row, each of a link's purchases could have all the money.
  for (ArcId arc = 0; arc < limits.size(); ++arc) {
    const Link& link = problem.links[link_of(arc)];
    limits[arc] = size_limit(link, bounds.spendable) * link.max_utilization;
  }
  const std::vector<double> rooms = row_rooms(program, bounds);
  for (std::size_t r = 0; r < rooms.size(); ++r) {
    for (const auto [arc, factor] : program.rows[r].loads) limits[arc] = std::min(limits[arc], rooms[r] / factor);
  }
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    if (!problem.has_arc(reverse_arc(id))) limits[reverse_arc(id)] = limits[forward_arc(id)];
  }
  return limits;
}

Reach reach_of(const Program& program, const RouteCatalog& routes, const Bounds& bounds) {
  const Problem& problem = program.problem;
  const std::size_t count = problem.demands.size();
  std::vector<DemandId> by_source(count);
  std::iota(by_source.begin(), by_source.end(), 0);
  std::ranges::stable_sort(by_source, {}, [&](DemandId id) { return problem.demands[id].from; });

  Reach reach{std::vector<double>(count), std::vector<double>(count), std::vector<double>(count)};
  TrafficBounds traffic(problem, routes, load_limits(program, bounds));
  for (const DemandId id : by_source) {
    const auto [widest, total] = traffic.of(id);
    reach.alone[id] = widest / program.connections[id];
    reach.ceiling[id] = total / program.connections[id];
    if (problem.routing.mode == RoutingMode::Single) reach.ceiling[id] = std::min(reach.ceiling[id], widest);
  }
  if (bounds.spendable < kUnlimited) apply_budget(problem, routes, by_source, bounds.spendable, reach);
  const std::vector<double> rooms = row_rooms(program, bounds);
  for (std::size_t r = 0; r < rooms.size(); ++r) {
    for (const auto [id, factor] : program.rows[r].rates) {
      if (rooms[r] == kUnlimited || id >= count) break;  // A set may have no members in a scenario
      reach.ceiling[id] = std::min(reach.ceiling[id], rooms[r] / factor);
      reach.alone[id] = std::min(reach.alone[id], rooms[r] / factor);
    }
  }

  for (DemandId id = 0; id < count; ++id) {
    const auto [lower, upper] = bounds.ranges[id];
    // A demand meets anything from none to all of the others; the square root is the middle of that.
    reach.typical[id] = std::max(lower, std::min(upper, reach.alone[id] / std::sqrt(static_cast<double>(count))));
    if (reach.typical[id] == kUnlimited) reach.typical[id] = lower;
    reach.ceiling[id] = std::max(lower, std::min(upper, reach.ceiling[id]));
    reach.alone[id] = std::min(upper, reach.alone[id]);
  }
  const bool has_clue = std::ranges::any_of(reach.typical, [](double rate) { return std::isnormal(rate); });
  const double fallback = central_value(has_clue ? reach.typical : stated_sizes(problem));
  for (double& typical : reach.typical) typical = std::isnormal(typical) ? typical : fallback;
  for (std::vector<double>* rates : {&reach.ceiling, &reach.alone, &reach.typical})
    *rates = program.goals.with_sets(std::move(*rates));
  return reach;
}

Path unlimited_path(const Program& program, const RouteCatalog& routes, const Bounds& bounds, DemandId demand) {
  std::vector<double> lengths = load_limits(program, bounds);
  for (ArcId arc = 0; arc < lengths.size(); ++arc)
    lengths[arc] = lengths[arc] == kUnlimited ? program.problem.links[link_of(arc)].setup : kUnlimited;
  Path path;
  routes.visit_cheapest(lengths, {&demand, 1}, [&](const CheapestRoute& route) {
    if (route.length == kUnlimited) return;
    path = route.path.empty() ? routes.fixed(demand).front().path : Path(route.path.begin(), route.path.end());
  });
  return path;
}

double traffic_beyond_limits(const Program& program, const Bounds& bounds) {
  const std::vector<double> limits = link_limits(load_limits(program, bounds));
  double sum = std::accumulate(limits.begin(), limits.end(), 0.0);
  for (CommodityId id = 0; id < bounds.ranges.size(); ++id) sum += bounds.ranges[id].lower * program.connections[id];
  for (std::size_t r = program.first_policy_row; r < program.rows.size(); ++r) {
    const ResourceRow& row = program.rows[r];
    if (row.loads.empty() && row.variables.empty() && row.bound < kUnlimited) sum += std::abs(row.bound);
  }
  return sum > 0 ? 2 * sum : 1;
}

std::vector<double> finite_ceilings(const Program& program, const Bounds& bounds, const Reach& reach) {
  std::vector<double> limited = reach.ceiling;
  std::ranges::replace(limited, kUnlimited, traffic_beyond_limits(program, bounds));
  std::vector<double> ceilings = limited;
  const bool has_setups = std::ranges::any_of(program.problem.links, [](const Link& link) { return link.setup > 0; });
  const auto allow = [&](DemandId id, double rate) {
    if (reach.ceiling[id] == kUnlimited && rate < kUnlimited) ceilings[id] = std::max(ceilings[id], rate);
  };
  for (const Goal& goal : program.goals.stages) {
    if (goal.parties.empty()) continue;
    // Outcomes above the last that counts among the best possible ones never count. But a demand whose unlimited
    // route has a set-up cost may be denied its best, and then any outcome may count.
    const std::vector<double> best = goal.outcomes(limited);
    const bool all_count = goal.aggregate == Aggregate::Leximin || has_setups;
    const double last = all_count ? std::ranges::max(best) : goal.last_counted(best);
    for (std::size_t i = 0; i < goal.parties.size(); ++i) {
      const Curve& curve = goal.curves[i];
      double useful = goal.aggregate == Aggregate::Sum ? 0 : curve.rate_for(last);
      if (curve.shape == Curve::Shape::Broken) useful = curve.points.back().x;
      if (goal.sets.empty()) {
        allow(goal.parties[i], useful);
      } else {
        for (const auto [id, connections] : goal.sets[i].members) allow(id, useful / connections);
      }
    }
  }
  return program.goals.with_sets(std::move(ceilings));
}

}  // namespace fairc
