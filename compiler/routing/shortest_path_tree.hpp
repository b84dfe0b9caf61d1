#pragma once

#include <span>
#include <vector>

#include "compiler/routing/graph.hpp"

namespace fairc {

/// Dijkstra's tree, which can be grown again and again without allocating. Ties go to fewer hops.
/// Lengths are not negative, one for each arc; an infinite one closes its arc. A node without transit is a leaf, or the
/// root.
class ShortestPathTree {
 public:
  explicit ShortestPathTree(const Graph& graph);

  void grow_from(NodeId source, std::span<const double> arc_lengths);
  void grow_towards(NodeId target, std::span<const double> arc_lengths);

  /// Infinite if no path joins the node and the root.
  [[nodiscard]] double distance(NodeId node) const { return labels_[node].distance; }
  /// The arc that joins a reached node, other than the root, to the node before it in the tree.
  [[nodiscard]] ArcId parent_arc(NodeId node) const { return labels_[node].parent_arc; }
  /// The reached nodes, nearest first.
  [[nodiscard]] std::span<const NodeId> reached() const { return reached_; }
  /// Replaces `path` by the one between the root and a reached node, in the direction of travel.
  void trace(NodeId node, Path& path) const;

 private:
  struct Label {
    double distance = kUnlimited;
    std::uint32_t hops = 0;
    ArcId parent_arc = 0;
  };
  struct Waiting {
    double distance;
    std::uint32_t hops;
    NodeId node;
  };

  template <bool kOutward>
  void grow(NodeId root, std::span<const double> arc_lengths);

  const Graph* graph_;
  bool outward_ = true;
  std::vector<Label> labels_;
  std::vector<Waiting> heap_;
  std::vector<NodeId> reached_;
};

}  // namespace fairc
