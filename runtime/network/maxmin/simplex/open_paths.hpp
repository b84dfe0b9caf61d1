#pragma once

#include <functional>
#include <span>
#include <vector>

#include "compiler/routing/graph.hpp"
#include "runtime/network/maxmin/simplex/key_path_basis.hpp"
#include "runtime/network/network_methods.hpp"

namespace fairc::maxmin {

/// The paths that the bottlenecks found so far leave open.
///
/// A bottleneck's prices are met exactly, so from then on every routing fills the priced rows and uses only cheapest
/// paths. Closing the other paths, and *locking* those rows, spares the simplex the exchanges that would only find
/// this out again. The price of a locked row may be negative, but no cycle of open arcs uses one.
class OpenPaths {
 public:
  using Visitor = std::function<void(CommodityId, double length)>;

  OpenPaths(const SolveContext& context, const Resources& resources);

  /// The commodities that have a path: the demands of each source, and the purchases.
  [[nodiscard]] std::span<const std::vector<CommodityId>> groups() const { return groups_; }
  [[nodiscard]] bool is_locked(Row row) const { return locked_[row]; }

  /// Visits commodities of one group with the length of their cheapest open path. Tolls are as from Resources.
  void visit_cheapest(std::span<const CommodityId> commodities, std::span<const double> tolls, const Visitor& visit);
  /// That path, during the visit.
  [[nodiscard]] Path visited_path() const;

  /// Applies a bottleneck's prices. Differences in length up to `noise` are rounding.
  void narrow(std::span<const double> row_prices, double noise);

 private:
  struct Commodity {
    Freedom freedom = Freedom::Listed;  ///< A Fixed demand counts as Listed
    NodeId source = 0;
    NodeId target = 0;
    std::uint32_t list = 0;
  };

  void add_list(std::vector<const Path*> paths);
  void grow_tree(NodeId source, std::span<const double> tolls);

  const RouteCatalog& routes_;
  const Resources& resources_;
  Graph graph_;
  std::vector<Commodity> commodities_;
  std::vector<std::vector<CommodityId>> groups_;
  std::vector<std::vector<const Path*>> lists_;
  std::vector<std::vector<bool>> open_arcs_;  ///< For each source of a demand that may take any path
  std::vector<bool> locked_;
  bool may_lock_ = true;

  NodeId root_ = 0;
  std::vector<double> distances_;
  std::vector<ArcId> parent_arcs_;
  std::vector<NodeId> queue_;
  std::vector<std::uint8_t> queued_;
  std::span<const ArcId> visited_path_;  ///< Empty for a path in the tree
  NodeId visited_target_ = 0;
};

}  // namespace fairc::maxmin
