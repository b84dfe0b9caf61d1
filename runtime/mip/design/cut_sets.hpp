#pragma once

#include <map>
#include <span>
#include <vector>

#include "compiler/goals/goals.hpp"

namespace fairc {

/// Links whose sizes must add up to some traffic, whatever the routing. A duplex link is named twice if both its
/// directions count.
using CutSets = std::map<std::vector<LinkId>, double>;

/// The cuts around sets of nodes, for the traffic that the demands' lowest rates send across.
class CutSetPool {
 public:
  /// In a small network, it starts with all sets.
  CutSetPool(const Problem& problem, std::span<const RateRange> ranges);

  /// Adds the sets that grow from each node along the largest of `sizes`, which has one value for each link.
  void grow_sets(std::span<const double> sizes);

  [[nodiscard]] const CutSets& cuts() const { return cuts_; }
  [[nodiscard]] double total_traffic() const { return total_traffic_; }
  /// How many more links it takes to join the ends of all traffic, given that nodes of one group are joined.
  [[nodiscard]] std::size_t links_to_join(std::vector<NodeId> groups) const;

 private:
  struct Traffic {
    NodeId from = 0;
    NodeId to = 0;
    double amount = 0;
  };

  void add_set(const std::vector<bool>& inside);

  const Problem& problem_;
  std::vector<Traffic> traffic_;
  double total_traffic_ = 0;
  CutSets cuts_;
};

/// Gives the nodes of `b`'s group the label of `a`'s. Returns false if they were one group already.
bool join_groups(std::vector<NodeId>& groups, NodeId a, NodeId b);

}  // namespace fairc
