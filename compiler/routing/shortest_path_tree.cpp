#include "compiler/routing/shortest_path_tree.hpp"

#include <algorithm>

namespace fairc {

ShortestPathTree::ShortestPathTree(const Graph& graph) : graph_(&graph), labels_(graph.node_count()) {}

template <bool kOutward>
void ShortestPathTree::grow(NodeId root, std::span<const double> arc_lengths) {
  const auto farther = [](const auto& a, const auto& b) {
    return a.distance > b.distance || (a.distance == b.distance && a.hops > b.hops);
  };
  outward_ = kOutward;
  for (const NodeId node : reached_) labels_[node] = {};
  reached_.clear();
  labels_[root].distance = 0;
  heap_.push_back({0, 0, root});
  while (!heap_.empty()) {
    std::pop_heap(heap_.begin(), heap_.end(), farther);
    const Waiting nearest = heap_.back();
    heap_.pop_back();
    if (farther(nearest, labels_[nearest.node])) continue;
    reached_.push_back(nearest.node);
    if (!graph_->is_transit(nearest.node) && nearest.node != root) continue;
    for (const ArcId arc : kOutward ? graph_->out(nearest.node) : graph_->in(nearest.node)) {
      const NodeId next = kOutward ? graph_->head(arc) : graph_->tail(arc);
      // An unreached node has 0 hops, so an infinite distance never wins the tie.
      const Label offer{nearest.distance + arc_lengths[arc], nearest.hops + 1, arc};
      if (!farther(labels_[next], offer)) continue;
      labels_[next] = offer;
      heap_.push_back({offer.distance, offer.hops, next});
      std::push_heap(heap_.begin(), heap_.end(), farther);
    }
  }
}

void ShortestPathTree::grow_from(NodeId source, std::span<const double> arc_lengths) {
  grow<true>(source, arc_lengths);
}

void ShortestPathTree::grow_towards(NodeId target, std::span<const double> arc_lengths) {
  grow<false>(target, arc_lengths);
}

void ShortestPathTree::trace(NodeId node, Path& path) const {
  const std::size_t hops = labels_[node].hops;
  path.resize(hops);
  for (std::size_t i = 0; i < hops; ++i) {
    const ArcId arc = labels_[node].parent_arc;
    path[outward_ ? hops - 1 - i : i] = arc;
    node = outward_ ? graph_->tail(arc) : graph_->head(arc);
  }
}

}  // namespace fairc
