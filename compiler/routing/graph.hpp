#pragma once

#include <span>
#include <vector>

#include "compiler/problem/problem.hpp"

namespace fairc {

/// The arcs that a Problem has, in flat adjacency lists. Each list is in the bytewise order of its links' names.
class Graph {
 public:
  explicit Graph(const Problem& problem);

  [[nodiscard]] std::size_t node_count() const { return out_.starts.size() - 1; }
  /// The size of arrays over arcs, as Problem::arc_count.
  [[nodiscard]] std::size_t arc_count() const { return heads_.size(); }
  [[nodiscard]] std::span<const ArcId> out(NodeId node) const { return out_.at(node); }
  [[nodiscard]] std::span<const ArcId> in(NodeId node) const { return in_.at(node); }
  [[nodiscard]] NodeId head(ArcId arc) const { return heads_[arc]; }
  [[nodiscard]] NodeId tail(ArcId arc) const { return heads_[arc ^ 1U]; }
  /// Whether a path may pass through the node. It may start or end at any.
  [[nodiscard]] bool is_transit(NodeId node) const { return transit_[node] != 0; }

 private:
  struct Adjacency {
    std::vector<std::uint32_t> starts;
    std::vector<ArcId> arcs;

    [[nodiscard]] std::span<const ArcId> at(NodeId node) const {
      return {arcs.data() + starts[node], arcs.data() + starts[node + 1]};
    }
  };

  std::vector<NodeId> heads_;
  std::vector<std::uint8_t> transit_;
  Adjacency out_;
  Adjacency in_;
};

/// For each arc, a member of its link: `arc_values(problem, &Link::delay)`.
std::vector<double> arc_values(const Problem& problem, double Link::* member);

/// The sum of the values of a path's arcs.
inline double path_length(std::span<const ArcId> path, std::span<const double> arc_lengths) {
  double length = 0;
  for (const ArcId arc : path) length += arc_lengths[arc];
  return length;
}

}  // namespace fairc
