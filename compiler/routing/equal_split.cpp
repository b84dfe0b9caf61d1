#include "compiler/routing/equal_split.hpp"

#include <algorithm>
#include <ranges>

#include "support/tolerances.hpp"

namespace fairc {

EqualSplit::EqualSplit(const Graph& graph)
    : graph_(&graph),
      path_counts_(graph.node_count()),
      node_shares_(graph.node_count()),
      arc_shares_(graph.arc_count()) {}

void EqualSplit::aim_with(const MetricTree& tree) {
  tree_ = &tree;
  for (const NodeId node : tree.reached()) {
    path_counts_[node] = node == tree.target() ? 1 : 0;
    for (const ArcId arc : tree.next_arcs(node)) path_counts_[node] += path_counts_[graph_->head(arc)];
  }
}

std::vector<PathShare> EqualSplit::paths_from(NodeId source) {
  constexpr double kFewPaths = 16;
  if (path_counts_[source] <= kFewPaths) return every_path(source);
  spread_from(source);
  std::vector<PathShare> paths;
  for (PathShare next = peel_path(source); next.share > 0; next = peel_path(source)) paths.push_back(std::move(next));
  return paths;
}

std::vector<PathShare> EqualSplit::every_path(NodeId source) const {
  std::vector<PathShare> paths(static_cast<std::size_t>(path_counts_[source]));
  for (std::size_t number = 0; number < paths.size(); ++number) {
    PathShare& route = paths[number];
    route.path.reserve(tree_->hops(source));
    auto to_skip = static_cast<double>(number);
    for (NodeId node = source; node != tree_->target(); node = graph_->head(route.path.back())) {
      const std::span<const ArcId> arcs = tree_->next_arcs(node);
      auto arc = arcs.begin();
      for (; to_skip >= path_counts_[graph_->head(*arc)]; ++arc) to_skip -= path_counts_[graph_->head(*arc)];
      route.path.push_back(*arc);
      route.share /= static_cast<double>(arcs.size());
    }
  }
  return paths;
}

void EqualSplit::spread_from(NodeId source) {
  const std::span<const NodeId> nearer = tree_->reached().first(tree_->rank(source) + 1);
  for (const NodeId node : nearer) node_shares_[node] = 0;
  node_shares_[source] = 1;
  for (const NodeId node : std::views::reverse(nearer)) {
    const std::span<const ArcId> arcs = tree_->next_arcs(node);
    for (const ArcId arc : arcs) {
      arc_shares_[arc] = node_shares_[node] / static_cast<double>(arcs.size());
      node_shares_[graph_->head(arc)] += arc_shares_[arc];
    }
  }
}

PathShare EqualSplit::peel_path(NodeId source) {
  PathShare route;
  route.path.reserve(tree_->hops(source));
  for (NodeId node = source; node != tree_->target(); node = graph_->head(route.path.back())) {
    route.path.push_back(std::ranges::max(tree_->next_arcs(node), {}, [&](ArcId arc) { return arc_shares_[arc]; }));
    route.share = std::min(route.share, arc_shares_[route.path.back()]);
  }
  for (const ArcId arc : route.path) {
    arc_shares_[arc] -= route.share;
    if (arc_shares_[arc] < kLastDigits) arc_shares_[arc] = 0;
  }
  return route;
}

}  // namespace fairc
