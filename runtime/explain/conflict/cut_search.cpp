// Multiplicative weights: arcs that the cheapest routes overload grow longer, round after round, until those of the
// tightest cut stand out. The nodes nearest to one side of such an arc then make up that cut.
#include "runtime/explain/conflict/cut_search.hpp"

#include <algorithm>
#include <numeric>

#include "compiler/routing/graph.hpp"
#include "compiler/routing/route_catalog.hpp"
#include "compiler/routing/shortest_path_tree.hpp"
#include "runtime/saturation.hpp"

namespace fairc {
namespace {

class CutSearch {
 public:
  explicit CutSearch(const Problem& problem)
      : problem_(problem),
        graph_(problem),
        routes_(problem),
        tree_(graph_),
        capacities_(arc_values(problem, &Link::capacity)),
        all_(problem.demands.size()) {
    std::iota(all_.begin(), all_.end(), DemandId{0});
    for (ArcId arc = 0; arc < capacities_.size(); ++arc)
      capacities_[arc] *= problem.links[link_of(arc)].max_utilization;
    for (const double capacity : capacities_) lengths_.push_back(1 / capacity);
  }

  std::optional<Prices> run() {
    constexpr int kRounds = 24;
    for (int round = 0; round < kRounds; ++round) {
      const std::optional<ArcId> busiest = lengthen_loaded_arcs();
      if (!busiest) break;
      try_balls_around(graph_.tail(*busiest));
    }
    return best_;
  }

 private:
  static double need(const Demand& demand) { return demand.minimum * static_cast<double>(demand.connections); }

  /// Returns the arc that is most overloaded, if any is.
  std::optional<ArcId> lengthen_loaded_arcs() {
    std::vector<double> usage(lengths_.size());
    const auto load = [&](std::span<const ArcId> path, double flow) {
      for (const ArcId arc : path) usage[arc] += capacities_[arc] > 0 ? flow / capacities_[arc] : 0;
    };
    routes_.visit_cheapest(lengths_, all_, [&](const CheapestRoute& route) {
      const double flow = need(problem_.demands[route.demand]);
      load(route.path, flow);
      for (const PathShare& part : routes_.fixed(route.demand)) load(part.path, flow * part.share);
    });
    const auto busiest = std::ranges::max_element(usage);
    if (*busiest <= 1) return std::nullopt;
    for (ArcId arc = 0; arc < usage.size(); ++arc) lengths_[arc] *= 1 + usage[arc] / *busiest;
    return static_cast<ArcId>(busiest - usage.begin());
  }

  /// Ball k is the k nodes nearest to the centre.
  void try_balls_around(NodeId centre) {
    tree_.grow_from(centre, lengths_);
    const std::size_t count = tree_.reached().size();
    std::vector<std::size_t> ranks(graph_.node_count(), count);
    for (std::size_t rank = 0; rank < count; ++rank) ranks[tree_.reached()[rank]] = rank;
    std::vector<double> changes(count + 1);  // In the traffic that leaves, as each node joins
    for (const Demand& demand : problem_.demands) {
      if (ranks[demand.from] >= ranks[demand.to]) continue;
      changes[ranks[demand.from]] += need(demand);
      changes[ranks[demand.to]] -= need(demand);
    }
    double leaving = 0;
    for (std::size_t last = 0; last < count; ++last) {
      leaving += changes[last];
      const auto leaves = [&](ArcId arc) {
        return ranks[graph_.tail(arc)] <= last && ranks[graph_.head(arc)] > last && problem_.has_arc(arc);
      };
      double capacity = 0;
      for (ArcId arc = 0; arc < capacities_.size(); ++arc) capacity += leaves(arc) ? capacities_[arc] : 0;
      if (leaving <= 0 || capacity >= fitting_share_ * leaving) continue;
      fitting_share_ = capacity / leaving;
      best_ = Prices{.capacity = std::vector<double>(capacities_.size())};
      for (ArcId arc = 0; arc < capacities_.size(); ++arc) {
        if (leaves(arc)) best_->capacity[limiting_arc(problem_, arc)] = 1;
      }
    }
  }

  const Problem& problem_;
  const Graph graph_;
  const RouteCatalog routes_;
  ShortestPathTree tree_;
  std::vector<double> capacities_;  ///< Of load
  std::vector<DemandId> all_;
  std::vector<double> lengths_;
  double fitting_share_ = 1 - kSaturationTolerance;  ///< Of the traffic across the best cut so far
  std::optional<Prices> best_;
};

}  // namespace

std::optional<Prices> search_overloaded_cut(const Problem& problem) {
  return problem.demands.empty() ? std::nullopt : CutSearch(problem).run();
}

}  // namespace fairc
