#pragma once

#include <functional>
#include <span>
#include <vector>

#include "compiler/routing/graph.hpp"
#include "runtime/simplex/path_columns.hpp"

namespace fairc::simplex {

/// The paths that the bottlenecks found so far leave open: the optimal face.
///
/// A bottleneck's prices are met exactly, so from then on every routing fills the priced rows and uses only cheapest
/// paths. Closing the other paths, and *locking* those rows, spares the simplex the exchanges that would only find
/// this out again. The price of a locked row may be negative, but no cycle of open arcs uses one.
///
/// The commodities are the master's, and then a *surplus* for each of those that give credit. It stands for all the
/// traffic that the commodity could add to what is asked of it, and has one more path: the empty one, for what it
/// does not add.
class OpenPaths {
 public:
  using Visitor = std::function<void(CommodityId, double length)>;

  /// Paths that a demand uses in fixed shares become part of its own column in the master.
  OpenPaths(const SolveContext& context, Master& master);

  [[nodiscard]] std::size_t commodity_count() const { return commodities_.size(); }
  [[nodiscard]] std::optional<CommodityId> surplus_of(CommodityId id) const { return commodities_[id].surplus; }
  [[nodiscard]] bool is_surplus(CommodityId id) const { return id >= master_.commodities.size(); }
  /// The commodities that have a path: those of each source, and last those that are no demands.
  [[nodiscard]] std::span<const std::vector<CommodityId>> groups() const { return groups_; }
  /// Whether it is a demand with no limits on its paths.
  [[nodiscard]] bool takes_any_path(CommodityId id) const {
    return commodities_[id].freedom == Freedom::Any && !is_surplus(id);
  }
  /// False only if one path is open to it.
  [[nodiscard]] bool may_choose(CommodityId id) const { return may_choose_[id] != 0; }
  [[nodiscard]] bool is_locked(Row row) const { return locked_[row]; }

  /// Visits commodities of one group with the length of their cheapest open path, given the master's tolls.
  void visit_cheapest(std::span<const CommodityId> commodities, std::span<const double> tolls, const Visitor& visit);
  /// That path, during the visit.
  [[nodiscard]] Path visited_path() const;
  /// For each commodity, its main path in `start`, or else one with the fewest hops, clear of rows without room if it
  /// can be.
  std::vector<Path> first_paths(const Allocation& start);

  /// Applies a bottleneck's prices. Differences in length up to `noise` are rounding.
  void narrow(std::span<const double> row_prices, double noise);

 private:
  struct Commodity {
    Freedom freedom = Freedom::Listed;  ///< Listed also stands for a single path, which may have no arcs
    DemandId demand = 0;
    NodeId source = 0;
    NodeId target = 0;
    std::uint32_t list = 0;
    std::uint32_t column = 0;  ///< Its own
    std::optional<CommodityId> surplus;
    bool may_send = true;
    bool may_idle = false;
  };

  /// The arcs that are open to one source, by their tails.
  struct Subgraph {
    struct Arc {
      ArcId id = 0;
      NodeId head = 0;
    };
    std::vector<std::uint32_t> starts;  ///< For each node, and one more
    std::vector<Arc> arcs;

    [[nodiscard]] std::span<const Arc> out(NodeId node) const {
      return {arcs.data() + starts[node], arcs.data() + starts[node + 1]};
    }
    /// Keeps the arcs for which `stays(tail, arc)` holds.
    template <typename Stays>
    void keep(Stays stays);
  };

  [[nodiscard]] Subgraph arcs_open_to(NodeId source) const;
  /// For each node, whether several open paths may lead there. Closes the arcs that only lead back.
  std::vector<bool> nodes_with_choice(NodeId source);
  void add_commodity(CommodityId id, Master& master);
  void grow_tree(NodeId source, std::span<const double> tolls);
  void visit_choice(CommodityId id, double length, std::span<const double> tolls, const Visitor& visit);

  const SolveContext& context_;
  const Master& master_;
  Graph graph_;
  std::vector<Commodity> commodities_;
  std::vector<std::vector<CommodityId>> groups_;
  std::vector<std::vector<const Path*>> lists_;
  std::vector<Subgraph> open_arcs_;  ///< For each source of a demand that may take any path
  std::vector<std::uint8_t> may_choose_;
  std::vector<bool> locked_;
  bool may_lock_ = true;
  Path no_arcs_;

  NodeId root_ = 0;
  std::vector<double> distances_;
  std::vector<ArcId> parent_arcs_;
  std::vector<NodeId> queue_;
  std::vector<std::uint8_t> queued_;
  const Commodity* visited_ = nullptr;
  std::span<const ArcId> visited_arcs_;  ///< Unless the path is in the tree
  double visited_length_ = 0;            ///< Of its cheapest path that sends traffic
};

}  // namespace fairc::simplex
