#include "compiler/frontend/wildcard.hpp"

#include <algorithm>

namespace fairc {

ConnectedPairs::ConnectedPairs(const Problem& problem)
    : problem_(problem),
      successors_(problem.nodes.size()),
      predecessors_(problem.nodes.size()),
      marked_(problem.nodes.size()) {
  for (ArcId arc = 0; arc < problem.arc_count(); ++arc) {
    if (!problem.has_arc(arc)) continue;
    successors_[problem.tail(arc)].push_back(problem.head(arc));
    predecessors_[problem.head(arc)].push_back(problem.tail(arc));
  }
}

std::vector<NodeId> ConnectedPairs::reached(NodeId start, const Neighbours& neighbours) {
  std::vector<NodeId> nodes{start};
  marked_[start] = true;
  for (std::size_t next = 0; next < nodes.size(); ++next) {
    if (next > 0 && !problem_.nodes[nodes[next]].transit) continue;
    for (const NodeId neighbour : neighbours[nodes[next]]) {
      if (!marked_[neighbour]) nodes.push_back(neighbour);
      marked_[neighbour] = true;
    }
  }
  for (const NodeId node : nodes) marked_[node] = false;
  nodes.erase(nodes.begin());
  std::ranges::stable_sort(nodes);
  return nodes;
}

void ConnectedPairs::append(std::optional<NodeId> from, std::optional<NodeId> to, std::size_t limit,
                            std::vector<NodePair>& pairs) {
  if (to) {
    for (const NodeId source : reached(*to, predecessors_)) pairs.emplace_back(source, *to);
    return;
  }
  const std::size_t end = from ? *from + 1 : successors_.size();
  for (NodeId source = from.value_or(0); source < end && pairs.size() <= limit; ++source) {
    for (const NodeId target : reached(source, successors_)) pairs.emplace_back(source, target);
  }
}

}  // namespace fairc
