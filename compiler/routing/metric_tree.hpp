#pragma once

#include <span>
#include <vector>

#include "compiler/routing/shortest_path_tree.hpp"

namespace fairc {

/// The least-metric paths from every node to one target.
class MetricTree {
 public:
  MetricTree(const Graph& graph, std::span<const double> arc_metrics);

  void aim_at(NodeId target);

  [[nodiscard]] NodeId target() const { return reached().front(); }
  /// The nodes that reach the target, nearest first.
  [[nodiscard]] std::span<const NodeId> reached() const { return tree_.reached(); }
  /// Infinite if the node does not reach the target.
  [[nodiscard]] double distance(NodeId node) const { return tree_.distance(node); }
  /// Whether a path to the target may go on to this node.
  [[nodiscard]] bool may_enter(NodeId node) const { return graph_->is_transit(node) || node == target(); }

  // The rest is for reached nodes.

  /// The node's place in reached().
  [[nodiscard]] std::uint32_t rank(NodeId node) const { return nodes_[node].rank; }
  /// The arcs from the node that lie on a least-metric path. They lead to nodes of lower rank.
  [[nodiscard]] std::span<const ArcId> next_arcs(NodeId node) const {
    return std::span(next_arcs_).subspan(nodes_[node].first_arc, nodes_[node].arc_count);
  }
  /// The hops of the node's best path: that of least metric, then of fewest hops, then first by its link names.
  [[nodiscard]] std::uint32_t hops(NodeId node) const { return nodes_[node].hops; }
  void append_best_path(NodeId node, Path& path) const;

 private:
  struct Exits {
    std::uint32_t rank = 0;
    std::uint32_t first_arc = 0;
    std::uint32_t arc_count = 0;
    std::uint32_t hops = 0;
    ArcId best_arc = 0;
  };

  const Graph* graph_;
  std::span<const double> arc_metrics_;
  ShortestPathTree tree_;
  std::vector<Exits> nodes_;
  std::vector<ArcId> next_arcs_;
};

}  // namespace fairc
