#pragma once

#include <functional>
#include <span>
#include <vector>

#include "compiler/routing/graph.hpp"
#include "compiler/routing/path_limits.hpp"
#include "support/deadline.hpp"

namespace fairc {

/// Cheapest paths within limits on hops and delay.
///
/// Paths grow one hop at a time, in the order of their link names. One is dropped if an earlier one to the same node
/// is no longer and no slower. So no path has a loop, and ties go to fewer hops and then to the names.
class LimitedSearch {
 public:
  /// Whether a path that has reached a node with this length is worth following.
  using Filter = std::function<bool(NodeId, double)>;

  /// The number of paths can grow exponentially, so a long search throws OutOfTime at the deadline.
  LimitedSearch(const Graph& graph, std::span<const double> arc_delays, const Deadline& deadline = {});

  /// Explores the paths that begin with `stem`, which leads from `source`, and never return to it.
  void explore(NodeId source, std::span<const ArcId> stem, std::span<const double> arc_lengths, PathLimits limits,
               const Filter& promising = {});
  /// Replaces `path` by the cheapest to `target` and returns its length, which is infinite if there is none. The
  /// limits may be tighter than those explored, but limit the delay only if those did.
  double cheapest(NodeId target, PathLimits limits, Path& path) const;

 private:
  static constexpr std::uint32_t kNoLabel = std::numeric_limits<std::uint32_t>::max();

  struct Label {
    double length = 0;
    double delay = 0;
    std::uint32_t hops = 0;
    NodeId node = 0;
    ArcId arc = 0;
    std::uint32_t parent = kNoLabel;
    std::uint32_t earlier = kNoLabel;  ///< At the same node
    bool beaten = false;               ///< By a later label with as many hops
  };

  [[nodiscard]] Label extended(std::uint32_t index, ArcId arc, std::span<const double> arc_lengths) const;
  bool survives_rivals(const Label& label);
  void add(Label label);

  const Graph* graph_;
  std::span<const double> arc_delays_;
  Deadline deadline_;
  bool delay_counts_ = false;
  std::vector<Label> labels_;
  std::vector<std::uint32_t> latest_;  ///< For each node
};

}  // namespace fairc
