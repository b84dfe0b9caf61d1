#include "runtime/scenarios/extensive/reservation_pricing.hpp"

#include <algorithm>

#include "compiler/routing/path_limits.hpp"
#include "compiler/routing/shortest_path_tree.hpp"

namespace fairc {
namespace {

/// The most of its links that a loop-free path can have.
double most_links_met(const Problem& problem, const Outage& outage) {
  if (outage.links.empty()) return 1;
  const auto all_touch = [&](NodeId node) {
    return std::ranges::all_of(
        outage.links, [&](LinkId id) { return problem.links[id].from == node || problem.links[id].to == node; });
  };
  const Link& first = problem.links[outage.links.front()];
  if (all_touch(first.from) && all_touch(first.to)) return 1;
  return all_touch(first.from) || all_touch(first.to) ? 2 : static_cast<double>(outage.links.size());
}

class ReservationSearch {
 public:
  ReservationSearch(const Problem& problem, DemandId id, const ReservationPrices& prices, const Deadline& deadline,
                    Block& reserved)
      : problem_(problem),
        demand_(problem.demands[id]),
        id_(id),
        prices_(prices),
        deadline_(deadline),
        reserved_(reserved),
        least_(prices.tolls.begin(), prices.tolls.end()),
        outages_of_(problem.links.size()),
        hits_(problem.outages.size()) {
    for (std::size_t o = 0; o < problem.outages.size(); ++o) {
      if (prices.outages[o] <= 0) continue;
      const double part = prices.outages[o] / most_links_met(problem, problem.outages[o]);
      for (const LinkId link : problem.outages[o].links) {
        outages_of_[link].push_back(o);
        least_[forward_arc(link)] += part;
        least_[reverse_arc(link)] += part;
      }
    }
  }

  bool run() {
    double least = kUnlimited;
    Path likely;
    reserved_.routes.visit_cheapest(least_, {&id_, 1}, [&](const CheapestRoute& route) {
      least = route.length;
      likely.assign(route.path.begin(), route.path.end());
    });
    if (least >= prices_.worth) return false;
    double cost = 0;
    for (const ArcId arc : likely) cost += step_on(arc);
    if (cost < prices_.worth && take(likely)) return true;
    if (cost <= least * (1 + kPathRounding)) return false;

    std::ranges::fill(hits_, 0);
    const Graph graph(problem_);
    ShortestPathTree onward(graph);
    onward.grow_towards(demand_.to, least_);
    visited_.assign(problem_.nodes.size(), false);
    return extend(graph, onward, demand_.from, {});
  }

 private:
  struct Sums {
    double cost = 0;
    double least = 0;  ///< Of the lengths that never overstate a path's cost
    double delay = 0;
  };

  double step_on(ArcId arc) {
    double cost = prices_.tolls[arc];
    for (const std::size_t o : outages_of_[link_of(arc)]) cost += hits_[o]++ == 0 ? prices_.outages[o] : 0;
    return cost;
  }

  bool take(const Path& path) {
    std::vector<Path>& paths = reserved_.plan.routes[id_].paths;
    if (std::ranges::find(paths, path) != paths.end()) return false;
    paths.push_back(path);
    return true;
  }

  bool extend(const Graph& graph, const ShortestPathTree& onward, NodeId node, Sums sums) {
    constexpr std::size_t kStepsPerGlance = 4096;  // At the clock
    if (++steps_ % kStepsPerGlance == 0 && deadline_.passed()) throw OutOfTime();
    if (std::max(sums.cost, sums.least + onward.distance(node)) >= prices_.worth) return false;
    if (!PathLimits::of(demand_).admit(path_.size(), sums.delay)) return false;
    if (node == demand_.to) return take(path_);
    if (!path_.empty() && !graph.is_transit(node)) return false;
    visited_[node] = true;
    for (const ArcId arc : graph.out(node)) {
      if (visited_[graph.head(arc)]) continue;
      path_.push_back(arc);
      const Sums next{sums.cost + step_on(arc), sums.least + least_[arc],
                      sums.delay + problem_.links[link_of(arc)].delay};
      if (extend(graph, onward, graph.head(arc), next)) return true;
      for (const std::size_t o : outages_of_[link_of(arc)]) --hits_[o];
      path_.pop_back();
    }
    visited_[node] = false;
    return false;
  }

  const Problem& problem_;
  const Demand& demand_;
  DemandId id_;
  const ReservationPrices& prices_;
  const Deadline& deadline_;
  Block& reserved_;
  std::vector<double> least_;                         ///< For each arc: its toll, and its part of its outages' prices
  std::vector<std::vector<std::size_t>> outages_of_;  ///< For each link: those with a price
  std::vector<int> hits_;                             ///< For each outage: its links on the path
  std::vector<bool> visited_;
  Path path_;
  std::size_t steps_ = 0;
};

}  // namespace

bool add_improving_reservation(const Problem& problem, DemandId demand, const ReservationPrices& prices,
                               const Deadline& deadline, Block& reserved) {
  return ReservationSearch(problem, demand, prices, deadline, reserved).run();
}

}  // namespace fairc
