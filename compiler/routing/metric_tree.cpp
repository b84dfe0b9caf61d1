#include "compiler/routing/metric_tree.hpp"

#include "compiler/routing/path_limits.hpp"

namespace fairc {

MetricTree::MetricTree(const Graph& graph, std::span<const double> arc_metrics)
    : graph_(&graph), arc_metrics_(arc_metrics), tree_(graph), nodes_(graph.node_count()) {}

void MetricTree::aim_at(NodeId target) {
  tree_.grow_towards(target, arc_metrics_);
  std::uint32_t rank = 0;
  for (const NodeId node : reached()) nodes_[node] = {.rank = rank++};

  next_arcs_.clear();
  for (const NodeId node : reached()) {
    Exits& exits = nodes_[node];
    exits.first_arc = next_arcs_.size();
    for (const ArcId arc : graph_->out(node)) {
      const NodeId next = graph_->head(arc);
      if (!may_enter(next)) continue;
      // The ranks keep a metric that vanishes in the rounding from closing a loop.
      if (clearly_shorter(distance(node), distance(next) + arc_metrics_[arc]) || nodes_[next].rank > exits.rank)
        continue;
      next_arcs_.push_back(arc);
      if (++exits.arc_count == 1 || nodes_[next].hops + 1 < exits.hops) {
        exits.hops = nodes_[next].hops + 1;
        exits.best_arc = arc;
      }
    }
  }
}

void MetricTree::append_best_path(NodeId node, Path& path) const {
  path.reserve(path.size() + hops(node));
  for (; hops(node) > 0; node = graph_->head(path.back())) path.push_back(nodes_[node].best_arc);
}

}  // namespace fairc
