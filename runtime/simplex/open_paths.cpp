#include "runtime/simplex/open_paths.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace fairc::simplex {
namespace {

const Path& cheapest_of(const std::vector<const Path*>& paths, std::span<const double> tolls) {
  return *std::ranges::min(paths, {}, [&](const Path* path) { return path_length(*path, tolls); });
}

}  // namespace

OpenPaths::OpenPaths(const SolveContext& context, Master& master)
    : context_(context),
      master_(master),
      graph_(context.problem),
      groups_(graph_.node_count() + 1),
      lists_{{&no_arcs_}},
      open_arcs_(graph_.node_count()),
      locked_(master.rows.size()),
      distances_(graph_.node_count()),
      parent_arcs_(graph_.node_count()),
      queued_(graph_.node_count()) {
  const std::size_t count = master.commodities.size();
  commodities_.reserve(count);
  for (CommodityId id = 0; id < count; ++id) add_commodity(id, master);
  for (CommodityId id = 0; id < count; ++id) {
    if (!master.commodities[id].gives_credit) continue;
    commodities_[id].surplus = commodities_.size();
    commodities_.push_back(commodities_[id]);
    commodities_.back().may_idle = true;
  }
  for (CommodityId id = 0; id < commodities_.size(); ++id) {
    if (commodities_[id].freedom != Freedom::None) groups_[commodities_[id].source].push_back(id);
  }
  std::erase_if(groups_, [](const std::vector<CommodityId>& group) { return group.empty(); });
  may_choose_.assign(commodities_.size(), 1);
}

template <typename Stays>
void OpenPaths::Subgraph::keep(Stays stays) {
  std::uint32_t kept = 0;
  for (NodeId node = 0; node + 1 < starts.size(); ++node) {
    const std::span<const Arc> own = out(node);
    starts[node] = kept;
    for (const Arc arc : own) {
      if (stays(node, arc)) arcs[kept++] = arc;
    }
  }
  starts.back() = kept;
  arcs.resize(kept);
}

OpenPaths::Subgraph OpenPaths::arcs_open_to(NodeId source) const {
  Subgraph open;
  open.starts.reserve(graph_.node_count() + 1);
  open.arcs.reserve(graph_.arc_count());
  open.starts.push_back(0);
  for (NodeId node = 0; node < graph_.node_count(); ++node) {
    for (const ArcId arc : graph_.out(node)) {
      if (graph_.head(arc) != source && (node == source || context_.problem.nodes[node].transit))
        open.arcs.push_back({arc, graph_.head(arc)});
    }
    open.starts.push_back(static_cast<std::uint32_t>(open.arcs.size()));
  }
  return open;
}

std::vector<bool> OpenPaths::nodes_with_choice(NodeId source) {
  Subgraph& open = open_arcs_[source];
  std::vector<int> entries(graph_.node_count());
  for (const Subgraph::Arc& arc : open.arcs) ++entries[arc.head];
  open.keep([&](NodeId tail, Subgraph::Arc arc) {
    const bool leads_back =
        entries[tail] == 1 && distances_[tail] < kUnlimited && graph_.tail(parent_arcs_[tail]) == arc.head;
    if (leads_back) --entries[arc.head];
    return !leads_back;
  });
  std::vector<bool> has_choice(entries.size(), true);
  queue_.assign(1, source);
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    has_choice[queue_[next]] = false;
    for (const Subgraph::Arc& arc : open.out(queue_[next])) {
      if (entries[arc.head] == 1) queue_.push_back(arc.head);
    }
  }
  return has_choice;
}

void OpenPaths::add_commodity(CommodityId id, Master& master) {
  Commodity& commodity = commodities_.emplace_back();
  commodity.source = static_cast<NodeId>(graph_.node_count());
  commodity.column = master.commodities[id].column;
  if (id >= master.demand_count) return;
  const Demand& demand = context_.problem.demands[id];
  const Freedom freedom = context_.routes.freedom(id);
  commodity = {freedom == Freedom::Fixed ? Freedom::Listed : freedom, id, demand.from, demand.to, 0, commodity.column};
  const std::span<const PathShare> parts = context_.routes.fixed(id);
  if (parts.size() > 1) {
    Column column = master.columns[commodity.column];
    for (const auto& [path, share] : parts) {
      for (const auto [row, factor] : column_of(master, path)) column.push_back({row, share * factor});
    }
    merge_terms(column);
    commodity.column = static_cast<std::uint32_t>(master.columns.size());
    master.columns.push_back(std::move(column));
    master.costs.push_back(0);
  } else if (commodity.freedom == Freedom::Listed) {
    commodity.list = static_cast<std::uint32_t>(lists_.size());
    std::vector<const Path*>& paths = lists_.emplace_back();
    for (const PathShare& part : parts) paths.push_back(&part.path);
    for (const Path& path : context_.routes.listed(id)) paths.push_back(&path);
  }
  if (freedom == Freedom::Any && open_arcs_[demand.from].starts.empty())
    open_arcs_[demand.from] = arcs_open_to(demand.from);
  // The cheapest paths within limits form no subgraph. They all stay open, so no price may be negative.
  if (freedom == Freedom::Constrained) may_lock_ = false;
}

/// Bellman and Ford's method, as tolls may be negative.
void OpenPaths::grow_tree(NodeId source, std::span<const double> tolls) {
  const Subgraph& open = open_arcs_[source];
  root_ = source;
  std::ranges::fill(distances_, kUnlimited);
  distances_[source] = 0;
  queue_.assign(1, source);
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const NodeId node = queue_[next];
    queued_[node] = 0;
    const double base = distances_[node];
    for (const auto [arc, head] : open.out(node)) {
      const double distance = base + tolls[arc];
      if (distance >= distances_[head]) continue;
      distances_[head] = distance;
      parent_arcs_[head] = arc;
      if (std::exchange(queued_[head], 1) == 0) queue_.push_back(head);
    }
  }
}

void OpenPaths::visit_choice(CommodityId id, double length, std::span<const double> tolls, const Visitor& visit) {
  visited_ = &commodities_[id];
  visited_length_ = visited_->may_send ? length + tolls[visited_->column] : kUnlimited;
  visit(id, visited_->may_idle ? std::min(0.0, visited_length_) : visited_length_);
}

void OpenPaths::visit_cheapest(std::span<const CommodityId> commodities, std::span<const double> tolls,
                               const Visitor& visit) {
  bool has_tree = false;
  std::vector<DemandId> constrained;
  for (const CommodityId id : commodities) {
    const Commodity& commodity = commodities_[id];
    if (commodity.freedom == Freedom::Any) {
      if (!std::exchange(has_tree, true)) grow_tree(commodity.source, tolls);
      visit_choice(id, distances_[commodity.target], tolls, visit);
    } else if (commodity.freedom == Freedom::Listed) {
      visited_arcs_ = cheapest_of(lists_[commodity.list], tolls);
      visit_choice(id, path_length(visited_arcs_, tolls), tolls, visit);
    } else if (std::ranges::find(constrained, commodity.demand) == constrained.end()) {
      constrained.push_back(commodity.demand);
    }
  }
  if (constrained.empty()) return;
  context_.routes.visit_cheapest(tolls.first(graph_.arc_count()), constrained, [&](const CheapestRoute& route) {
    visited_arcs_ = route.path;
    for (const std::optional<CommodityId> id : {std::optional(route.demand), surplus_of(route.demand)}) {
      if (id && std::ranges::binary_search(commodities, *id)) visit_choice(*id, route.length, tolls, visit);
    }
  });
}

Path OpenPaths::visited_path() const {
  Path path;
  if (visited_->may_idle && visited_length_ >= 0) return path;
  if (visited_->freedom == Freedom::Any) {
    std::size_t hops = 0;
    for (NodeId node = visited_->target; node != root_; node = graph_.tail(parent_arcs_[node])) ++hops;
    path.reserve(hops + (visited_->column != graph_.arc_count() ? 1 : 0));
    for (NodeId node = visited_->target; node != root_; node = graph_.tail(path.back()))
      path.push_back(parent_arcs_[node]);
    std::ranges::reverse(path);
  } else {
    path.assign(visited_arcs_.begin(), visited_arcs_.end());
  }
  if (visited_->column != graph_.arc_count()) path.push_back(visited_->column);
  return path;
}

std::vector<Path> OpenPaths::first_paths(const Allocation& start) {
  std::vector<double> prices(master_.rows.size());
  for (Row row = 0; row < prices.size(); ++row)
    prices[row] = master_.rows[row].reach > 0 ? 0 : static_cast<double>(graph_.node_count());
  std::vector<double> lengths = master_.tolls(prices);
  for (double& length : lengths) length = std::max(0.0, length) + 1;
  std::vector<Path> paths(commodities_.size());
  for (DemandId id = 0; id < start.demands.size(); ++id) {
    const std::vector<PathFlow>& known = start.demands[id].paths;
    if (known.empty() || context_.routes.freedom(id) == Freedom::Fixed) continue;
    paths[id] = std::ranges::max_element(known, {}, &PathFlow::flow)->path;
    if (commodities_[id].column != graph_.arc_count()) paths[id].push_back(commodities_[id].column);
  }
  std::vector<CommodityId> unrouted;
  for (const std::vector<CommodityId>& group : groups_) {
    unrouted.clear();
    std::ranges::copy_if(group, std::back_inserter(unrouted), [&](CommodityId id) { return paths[id].empty(); });
    visit_cheapest(unrouted, lengths, [&](CommodityId id, double) { paths[id] = visited_path(); });
  }
  return paths;
}

void OpenPaths::narrow(std::span<const double> row_prices, double noise) {
  const std::vector<double> tolls = master_.tolls(row_prices);
  for (const std::vector<CommodityId>& group : groups_) {
    if (!is_surplus(group.back())) continue;
    visit_cheapest(group, tolls, [&](CommodityId id, double) {
      Commodity& commodity = commodities_[id];
      if (!commodity.may_idle || !commodity.may_send) return;
      commodity.may_send = visited_length_ <= noise;
      commodity.may_idle = visited_length_ >= -noise;
    });
  }
  for (std::vector<const Path*>& paths : lists_) {
    const double most = path_length(cheapest_of(paths, tolls), tolls) + noise;
    std::erase_if(paths, [&](const Path* path) { return path_length(*path, tolls) > most; });
  }
  for (const std::vector<CommodityId>& group : groups_) {
    const NodeId source = commodities_[group.front()].source;
    if (source >= open_arcs_.size() || open_arcs_[source].starts.empty()) continue;
    grow_tree(source, tolls);
    open_arcs_[source].keep([&](NodeId tail, Subgraph::Arc arc) {
      return distances_[tail] + tolls[arc.id] <= distances_[arc.head] + noise;
    });
    const std::vector<bool> has_choice = nodes_with_choice(source);
    for (const CommodityId id : group) {
      if (commodities_[id].freedom == Freedom::Any && !is_surplus(id) && !has_choice[commodities_[id].target])
        may_choose_[id] = 0;
    }
  }
  // A cycle of open arcs is now no longer than its arcs' noise, so it cannot use an arc with a higher toll.
  std::vector<double> least_tolls(row_prices.begin(), row_prices.end());
  for (ArcId arc = 0; arc < graph_.arc_count(); ++arc) {
    for (const auto [row, factor] : master_.columns[arc])
      least_tolls[row] = std::min(least_tolls[row], factor * row_prices[row]);
  }
  for (Row row = 0; row < locked_.size(); ++row) {
    if (may_lock_ && least_tolls[row] > noise * static_cast<double>(2 * graph_.node_count())) locked_[row] = true;
  }
}

}  // namespace fairc::simplex
