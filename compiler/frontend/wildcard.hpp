#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "compiler/problem/problem.hpp"

namespace fairc {

using NodePair = std::pair<NodeId, NodeId>;

/// Finds the ordered pairs that `*` stands for.
class ConnectedPairs {
 public:
  explicit ConnectedPairs(const Problem& problem);

  /// Appends the pairs that a path connects, by source and then by target. An absent end is any node, and at least one
  /// is absent. Stops once `pairs` holds more than `limit`.
  void append(std::optional<NodeId> from, std::optional<NodeId> to, std::size_t limit, std::vector<NodePair>& pairs);

 private:
  using Neighbours = std::vector<std::vector<NodeId>>;
  /// Ascending, without `start`.
  std::vector<NodeId> reached(NodeId start, const Neighbours& neighbours);

  const Problem& problem_;
  Neighbours successors_;
  Neighbours predecessors_;
  std::vector<bool> marked_;  ///< All false between calls
};

}  // namespace fairc
