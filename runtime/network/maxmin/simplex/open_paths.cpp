#include "runtime/network/maxmin/simplex/open_paths.hpp"

#include <algorithm>
#include <utility>

namespace fairc::maxmin {
namespace {

const Path& cheapest_of(const std::vector<const Path*>& paths, std::span<const double> tolls) {
  return *std::ranges::min(paths, {}, [&](const Path* path) { return path_length(*path, tolls); });
}

}  // namespace

OpenPaths::OpenPaths(const SolveContext& context, const Resources& resources)
    : routes_(context.routes),
      resources_(resources),
      graph_(context.problem),
      groups_(graph_.node_count() + 1),
      open_arcs_(graph_.node_count()),
      locked_(resources.size()),
      distances_(graph_.node_count()),
      parent_arcs_(graph_.node_count()),
      queued_(graph_.node_count()) {
  for (DemandId id = 0; id < context.problem.demands.size(); ++id) {
    const Demand& demand = context.problem.demands[id];
    const Freedom freedom = routes_.freedom(id);
    if (freedom != Freedom::None) groups_[demand.from].push_back(id);
    if (freedom == Freedom::Fixed) {
      add_list({&routes_.fixed(id).front().path});
    } else if (freedom == Freedom::Listed) {
      std::vector<const Path*> paths;
      for (const Path& path : routes_.listed(id)) paths.push_back(&path);
      add_list(std::move(paths));
    } else {
      commodities_.push_back({freedom, demand.from, demand.to});
    }
    if (freedom == Freedom::Any) open_arcs_[demand.from].resize(graph_.arc_count(), true);
    // The cheapest paths within limits form no subgraph. They all stay open, so no price may be negative.
    if (freedom == Freedom::Constrained) may_lock_ = false;
  }
  for (const Purchase& purchase : resources.purchases()) {
    groups_.back().push_back(commodities_.size());
    add_list({&purchase.unbought, &purchase.bought});
  }
  std::erase_if(groups_, [](const std::vector<CommodityId>& group) { return group.empty(); });
}

void OpenPaths::add_list(std::vector<const Path*> paths) {
  commodities_.push_back({.list = static_cast<std::uint32_t>(lists_.size())});
  lists_.push_back(std::move(paths));
}

/// Bellman and Ford's method, as tolls may be negative.
void OpenPaths::grow_tree(NodeId source, std::span<const double> tolls) {
  const std::vector<bool>& open = open_arcs_[source];
  root_ = source;
  std::ranges::fill(distances_, kUnlimited);
  distances_[source] = 0;
  queue_.assign(1, source);
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const NodeId node = queue_[next];
    queued_[node] = 0;
    for (const ArcId arc : graph_.out(node)) {
      const NodeId head = graph_.head(arc);
      const double distance = distances_[node] + tolls[arc];
      if (distance >= distances_[head] || !open[arc]) continue;
      distances_[head] = distance;
      parent_arcs_[head] = arc;
      if (std::exchange(queued_[head], 1) == 0) queue_.push_back(head);
    }
  }
}

void OpenPaths::visit_cheapest(std::span<const CommodityId> commodities, std::span<const double> tolls,
                               const Visitor& visit) {
  bool has_tree = false;
  std::vector<DemandId> constrained;
  for (const CommodityId id : commodities) {
    const Commodity& commodity = commodities_[id];
    if (commodity.freedom == Freedom::Any) {
      if (!std::exchange(has_tree, true)) grow_tree(commodity.source, tolls);
      visited_path_ = {};
      visited_target_ = commodity.target;
      visit(id, distances_[commodity.target]);
    } else if (commodity.freedom == Freedom::Listed) {
      visited_path_ = cheapest_of(lists_[commodity.list], tolls);
      visit(id, path_length(visited_path_, tolls));
    } else {
      constrained.push_back(id);
    }
  }
  routes_.visit_cheapest(tolls.first(graph_.arc_count()), constrained, [&](const CheapestRoute& route) {
    visited_path_ = route.path;
    visit(route.demand, route.length);
  });
}

Path OpenPaths::visited_path() const {
  Path path(visited_path_.begin(), visited_path_.end());
  if (!path.empty()) return path;
  for (NodeId node = visited_target_; node != root_; node = graph_.tail(path.back()))
    path.push_back(parent_arcs_[node]);
  std::ranges::reverse(path);
  return path;
}

void OpenPaths::narrow(std::span<const double> row_prices, double noise) {
  const std::vector<double> tolls = resources_.tolls(row_prices);
  for (std::vector<const Path*>& paths : lists_) {
    const double most = path_length(cheapest_of(paths, tolls), tolls) + noise;
    std::erase_if(paths, [&](const Path* path) { return path_length(*path, tolls) > most; });
  }
  for (NodeId source = 0; source < open_arcs_.size(); ++source) {
    if (open_arcs_[source].empty()) continue;
    grow_tree(source, tolls);
    for (ArcId arc = 0; arc < graph_.arc_count(); ++arc) {
      const double through = distances_[graph_.tail(arc)] + tolls[arc];
      if (through > distances_[graph_.head(arc)] + noise) open_arcs_[source][arc] = false;
    }
  }
  // A cycle of open arcs is now no longer than its arcs' noise, so it cannot use a lane with a higher price.
  const double least_price = noise * static_cast<double>(2 * graph_.node_count());
  for (Row row = 0; row < locked_.size(); ++row) {
    if (may_lock_ && resources_.is_lane(row) && row_prices[row] > least_price) locked_[row] = true;
  }
}

}  // namespace fairc::maxmin
