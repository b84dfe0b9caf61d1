#include "compiler/routing/route_catalog.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/core.h>

#include "compiler/routing/all_paths.hpp"
#include "compiler/routing/best_paths.hpp"
#include "compiler/routing/equal_split.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

constexpr std::size_t kMaxBestPaths = 10'000'000;
constexpr std::size_t kPathsPerLook = 1024;  ///< At the clock

std::vector<DemandId> every_demand(const Problem& problem) {
  std::vector<DemandId> demands(problem.demands.size());
  std::iota(demands.begin(), demands.end(), 0);
  return demands;
}

using RouteVisitor = std::function<void(const CheapestRoute&)>;

/// Calls `visit(node, group)` for each node that is the given end of some demands, which keep their order.
template <typename Visit>
void for_each_end(const Problem& problem, std::span<const DemandId> demands, NodeId Demand::* end, Visit visit) {
  if (demands.empty()) return;
  std::vector<NodeId> ends(demands.size());
  std::vector<std::size_t> starts(problem.nodes.size() + 1);
  for (std::size_t i = 0; i < demands.size(); ++i) {
    ends[i] = problem.demands[demands[i]].*end;
    ++starts[ends[i]];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<DemandId> grouped(demands.size());
  for (std::size_t i = demands.size(); i-- > 0;) grouped[--starts[ends[i]]] = demands[i];
  for (NodeId node = 0; node < problem.nodes.size(); ++node) {
    const auto group = std::span<const DemandId>(grouped).subspan(starts[node], starts[node + 1] - starts[node]);
    if (!group.empty()) visit(node, group);
  }
}

/// Limits that every loop-free path keeps: it has fewer hops than there are nodes.
PathLimits longest_possible(const Problem& problem) {
  std::vector<double> delays;
  for (const Link& link : problem.links) {
    if (!link.failed) delays.push_back(link.delay);
  }
  std::ranges::sort(delays, std::greater{});
  delays.resize(std::min(delays.size(), problem.nodes.size() - 1));
  return {delays.size(), std::accumulate(delays.begin(), delays.end(), 0.0)};
}

}  // namespace

struct RouteCatalog::Routes {
  const Problem& problem;
  Graph graph{problem};
  std::vector<double> metrics = arc_values(problem, &Link::metric);
  std::vector<double> delays = arc_values(problem, &Link::delay);
  std::vector<Freedom> freedoms;
  // For each demand, or empty while no demand has any.
  std::vector<std::vector<PathShare>> fixed;
  std::vector<std::vector<Path>> listed;

  Routes(const Problem& routed, std::span<const DemandId> demands, const Deadline& deadline)
      : problem(routed), freedoms(routed.demands.size(), Freedom::None) {
    std::vector<DemandId> unlisted;
    for (const DemandId id : demands) {
      if (problem.demands[id].via.empty()) {
        unlisted.push_back(id);
      } else {
        keep_paths(id, admissible_via(problem.demands[id]));
      }
    }
    if (problem.routing.mode == RoutingMode::Ecmp) {
      split_equally(unlisted);
    } else if (paths_kept()) {
      keep_best_paths(unlisted, deadline);
    } else {
      leave_free(unlisted);
    }
  }

  Routes(const Problem& routed, std::vector<std::vector<PathShare>> given) : problem(routed), fixed(std::move(given)) {
    for (const auto& shares : fixed) freedoms.push_back(shares.empty() ? Freedom::None : Freedom::Fixed);
  }

  [[nodiscard]] std::optional<std::uint32_t> paths_kept() const {
    return problem.routing.mode == RoutingMode::Shortest ? 1 : problem.routing.path_limit;
  }

  [[nodiscard]] std::vector<Path> admissible_via(const Demand& demand) const {
    std::vector<Path> paths;
    for (const Path& path : demand.via) {
      const bool open = std::ranges::all_of(path, [&](ArcId arc) {
        return problem.has_arc(arc) && (graph.is_transit(graph.tail(arc)) || arc == path.front());
      });
      if (open && PathLimits::of(demand).admit(path.size(), path_length(path, delays))) paths.push_back(path);
    }
    if (const auto count = paths_kept()) {
      std::ranges::stable_sort(paths, [&](const Path& a, const Path& b) {
        return ranks_before(problem, a, path_length(a, metrics), b, path_length(b, metrics));
      });
      if (paths.size() > *count) paths.resize(*count);
    }
    return paths;
  }

  void fix(DemandId id, std::vector<PathShare> shares) {
    freedoms[id] = Freedom::Fixed;
    fixed.resize(freedoms.size());
    fixed[id] = std::move(shares);
  }

  void keep_paths(DemandId id, std::vector<Path> paths) {
    if (paths.size() == 1) {
      std::vector<PathShare> whole(1);
      whole.front().path = std::move(paths.front());
      fix(id, std::move(whole));
    } else if (!paths.empty()) {
      freedoms[id] = Freedom::Listed;
      listed.resize(freedoms.size());
      listed[id] = std::move(paths);
    }
  }

  void split_equally(std::span<const DemandId> demands) {
    MetricTree tree(graph, metrics);
    EqualSplit split(graph);
    for_each_end(problem, demands, &Demand::to, [&](NodeId target, std::span<const DemandId> group) {
      tree.aim_at(target);
      split.aim_with(tree);
      for (const DemandId id : group) {
        const NodeId source = problem.demands[id].from;
        if (tree.distance(source) < kUnlimited) fix(id, split.paths_from(source));
      }
    });
  }

  void keep_best_paths(std::span<const DemandId> demands, const Deadline& deadline) {
    MetricTree tree(graph, metrics);
    BestPaths best(problem, graph, metrics, delays, deadline);
    std::size_t paths_found = 0;
    std::size_t paths_at_last_look = 0;
    for_each_end(problem, demands, &Demand::to, [&](NodeId target, std::span<const DemandId> group) {
      tree.aim_at(target);
      for (const DemandId id : group) {
        const Demand& demand = problem.demands[id];
        std::vector<Path> paths = best.find(tree, demand.from, PathLimits::of(demand), *paths_kept());
        paths_found += paths.size();
        keep_paths(id, std::move(paths));
        if (paths_found > kMaxBestPaths) {
          throw InputError(fmt::format(
              "'paths {}' gives more than {} paths in all; ask for fewer, or for all by leaving 'paths' out",
              *paths_kept(), kMaxBestPaths));
        }
        if (paths_found < paths_at_last_look + kPathsPerLook) continue;
        paths_at_last_look = paths_found;
        if (deadline.passed()) throw OutOfTime();
      }
    });
  }

  void leave_free(std::span<const DemandId> demands) {
    const PathLimits longest = longest_possible(problem);
    std::vector<DemandId> unlimited;
    std::vector<DemandId> limited;
    for (const DemandId id : demands) {
      (PathLimits::of(problem.demands[id]).admit(longest.hops, longest.delay) ? unlimited : limited).push_back(id);
    }
    const std::vector<double> no_lengths(graph.arc_count());
    ShortestPathTree tree(graph);
    for_each_end(problem, unlimited, &Demand::from, [&](NodeId source, std::span<const DemandId> group) {
      tree.grow_from(source, no_lengths);
      for (const DemandId id : group) {
        if (tree.distance(problem.demands[id].to) == 0) freedoms[id] = Freedom::Any;
      }
    });
    visit_constrained(no_lengths, limited, [&](const CheapestRoute& route) {
      if (route.length == 0) freedoms[route.demand] = Freedom::Constrained;
    });
  }

  [[nodiscard]] CheapestRoute cheapest_known(DemandId id, std::span<const double> lengths) const {
    CheapestRoute best{.demand = id};
    if (freedoms[id] == Freedom::Fixed) {
      best.length = 0;
      for (const PathShare& route : fixed[id]) best.length += route.share * path_length(route.path, lengths);
    } else if (freedoms[id] == Freedom::Listed) {
      for (const Path& path : listed[id]) {
        const double length = path_length(path, lengths);
        if (std::pair(length, path.size()) < std::pair(best.length, best.path.size())) best = {id, length, path};
      }
    }
    return best;
  }

  void visit_any(std::span<const double> lengths, std::span<const DemandId> demands, const RouteVisitor& visit) const {
    ShortestPathTree tree(graph);
    Path path;
    for_each_end(problem, demands, &Demand::from, [&](NodeId source, std::span<const DemandId> group) {
      tree.grow_from(source, lengths);
      for (const DemandId id : group) {
        const NodeId target = problem.demands[id].to;
        tree.trace(target, path);
        visit({id, tree.distance(target), path});
      }
    });
  }

  /// One search within the loosest limits of a source's demands serves them all.
  void visit_constrained(std::span<const double> lengths, std::span<const DemandId> demands,
                         const RouteVisitor& visit) const {
    LimitedSearch search(graph, delays);
    Path path;
    for_each_end(problem, demands, &Demand::from, [&](NodeId source, std::span<const DemandId> group) {
      for (const bool delay_limited : {false, true}) {
        const auto belongs = [&](DemandId id) { return (problem.demands[id].max_delay < kUnlimited) == delay_limited; };
        PathLimits loosest{0, 0};
        for (const DemandId id : group) {
          const PathLimits own = PathLimits::of(problem.demands[id]);
          if (belongs(id)) loosest = {std::max(loosest.hops, own.hops), std::max(loosest.delay, own.delay)};
        }
        search.explore(source, {}, lengths, loosest);
        for (const DemandId id : group) {
          if (!belongs(id)) continue;
          const double length = search.cheapest(problem.demands[id].to, PathLimits::of(problem.demands[id]), path);
          visit({id, length, path});
        }
      }
    });
  }
};

RouteCatalog::RouteCatalog(const Problem& problem, const Deadline& deadline)
    : routes_(std::make_unique<const Routes>(problem, every_demand(problem), deadline)) {}

RouteCatalog::RouteCatalog(const Problem& problem, std::span<const DemandId> demands)
    : routes_(std::make_unique<const Routes>(problem, demands, Deadline())) {}

RouteCatalog::RouteCatalog(const Problem& problem, std::vector<std::vector<PathShare>> fixed)
    : routes_(std::make_unique<const Routes>(problem, std::move(fixed))) {}

RouteCatalog::~RouteCatalog() = default;

Freedom RouteCatalog::freedom(DemandId demand) const { return routes_->freedoms[demand]; }

std::span<const PathShare> RouteCatalog::fixed(DemandId demand) const {
  if (freedom(demand) != Freedom::Fixed) return {};
  return routes_->fixed[demand];
}

std::span<const Path> RouteCatalog::listed(DemandId demand) const {
  if (freedom(demand) != Freedom::Listed) return {};
  return routes_->listed[demand];
}

std::optional<std::vector<Path>> RouteCatalog::enumerate(DemandId demand, std::size_t limit) const {
  if (freedom(demand) == Freedom::Listed) {
    if (listed(demand).size() > limit) return std::nullopt;
    return routes_->listed[demand];
  }
  const Demand& ends = routes_->problem.demands[demand];
  return all_paths(routes_->graph, routes_->delays, ends.from, ends.to, PathLimits::of(ends), limit);
}

void RouteCatalog::visit_cheapest(std::span<const double> arc_lengths, std::span<const DemandId> demands,
                                  const std::function<void(const CheapestRoute&)>& visit) const {
  std::vector<DemandId> any;
  std::vector<DemandId> constrained;
  for (const DemandId id : demands) {
    switch (freedom(id)) {
      case Freedom::Any: any.push_back(id); break;
      case Freedom::Constrained: constrained.push_back(id); break;
      default: visit(routes_->cheapest_known(id, arc_lengths));
    }
  }
  if (!any.empty()) routes_->visit_any(arc_lengths, any, visit);
  if (!constrained.empty()) routes_->visit_constrained(arc_lengths, constrained, visit);
}

}  // namespace fairc
