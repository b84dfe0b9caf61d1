#include "compiler/routing/all_paths.hpp"

#include "compiler/routing/shortest_path_tree.hpp"

namespace fairc {
namespace {

/// The state of a depth-first search. As in Johnson's search for circuits, a node that proved a dead end stays blocked
/// until the search backs out of a node that did not.
class Trail {
 public:
  struct Step {
    NodeId node = 0;
    double delay = 0;
    std::size_t blocked_before = 0;
    std::size_t arcs_tried = 0;
    bool dead_end = true;
  };

  explicit Trail(std::size_t node_count) : is_blocked_(node_count) {}

  [[nodiscard]] bool empty() const { return steps_.empty(); }
  [[nodiscard]] std::size_t size() const { return steps_.size(); }
  [[nodiscard]] bool blocks(NodeId node) const { return is_blocked_[node]; }
  Step& last() { return steps_.back(); }

  void enter(NodeId node, double delay) {
    steps_.push_back({node, delay, blocked_.size()});
    blocked_.push_back(node);
    is_blocked_[node] = true;
  }

  void back_out() {
    const Step step = steps_.back();
    steps_.pop_back();
    if (step.dead_end) return;
    for (; blocked_.size() > step.blocked_before; blocked_.pop_back()) is_blocked_[blocked_.back()] = false;
    if (!empty()) last().dead_end = false;
  }

  [[nodiscard]] Path path(const Graph& graph) const {
    Path arcs;
    arcs.reserve(size());
    for (const Step& step : steps_) arcs.push_back(graph.out(step.node)[step.arcs_tried - 1]);
    return arcs;
  }

 private:
  std::vector<Step> steps_;
  std::vector<NodeId> blocked_;
  std::vector<bool> is_blocked_;
};

}  // namespace

std::optional<std::vector<Path>> all_paths(const Graph& graph, std::span<const double> arc_delays, NodeId source,
                                           NodeId target, PathLimits limits, std::size_t most) {
  ShortestPathTree fewest_hops(graph);
  ShortestPathTree least_delay(graph);
  fewest_hops.grow_towards(target, std::vector<double>(graph.arc_count(), 1));
  least_delay.grow_towards(target, arc_delays);

  constexpr double kSweepsPerPath = 16;
  double steps_left = kSweepsPerPath * (static_cast<double>(most) + 1) * static_cast<double>(graph.arc_count() + 1);
  std::vector<Path> paths;
  Trail trail(graph.node_count());
  trail.enter(source, 0);
  while (!trail.empty()) {
    Trail::Step& step = trail.last();
    if (step.arcs_tried == graph.out(step.node).size()) {
      trail.back_out();
      continue;
    }
    if (--steps_left < 0) return std::nullopt;
    const ArcId arc = graph.out(step.node)[step.arcs_tried++];
    const NodeId next = graph.head(arc);
    if (trail.blocks(next) || fewest_hops.distance(next) == kUnlimited) continue;
    if (next != target && !graph.is_transit(next)) continue;
    const double delay = step.delay + arc_delays[arc];
    const std::size_t hops = trail.size() + static_cast<std::size_t>(fewest_hops.distance(next));
    if (!limits.admit(hops, delay + least_delay.distance(next))) {
      step.dead_end = false;  // A shorter way to this node may yet get through.
    } else if (next != target) {
      trail.enter(next, delay);
    } else {
      if (paths.size() == most) return std::nullopt;
      paths.push_back(trail.path(graph));
      step.dead_end = false;
    }
  }
  return paths;
}

}  // namespace fairc
