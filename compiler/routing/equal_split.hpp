#pragma once

#include <vector>

#include "compiler/routing/metric_tree.hpp"
#include "compiler/routing/route_catalog.hpp"

namespace fairc {

/// `ecmp`: traffic divides equally at each node over the links that lie on a least-metric path.
class EqualSplit {
 public:
  explicit EqualSplit(const Graph& graph);

  void aim_with(const MetricTree& tree);
  /// Every path from a reached node if they are few; otherwise at most one for each arc, with the same loads.
  std::vector<PathShare> paths_from(NodeId source);

 private:
  [[nodiscard]] std::vector<PathShare> every_path(NodeId source) const;
  void spread_from(NodeId source);
  /// Takes the path that follows the largest shares out of `arc_shares_`.
  PathShare peel_path(NodeId source);

  const Graph* graph_;
  const MetricTree* tree_ = nullptr;
  std::vector<double> path_counts_;  ///< For each node
  std::vector<double> node_shares_;
  std::vector<double> arc_shares_;
};

}  // namespace fairc
