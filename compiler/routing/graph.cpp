#include "compiler/routing/graph.hpp"

#include <algorithm>
#include <numeric>
#include <ranges>

namespace fairc {

Graph::Graph(const Problem& problem) : heads_(problem.arc_count()) {
  transit_.reserve(problem.nodes.size());
  for (const Node& node : problem.nodes) transit_.push_back(node.transit ? 1 : 0);
  std::vector<ArcId> arcs;
  for (ArcId arc = 0; arc < heads_.size(); ++arc) {
    heads_[arc] = problem.head(arc);
    if (problem.has_arc(arc)) arcs.push_back(arc);
  }
  std::ranges::stable_sort(arcs, {}, [&](ArcId arc) -> const std::string& { return problem.links[link_of(arc)].name; });

  const auto group_by = [&](NodeId (Graph::*end)(ArcId) const) {
    Adjacency lists{std::vector<std::uint32_t>(problem.nodes.size() + 1), std::vector<ArcId>(arcs.size())};
    for (const ArcId arc : arcs) ++lists.starts[(this->*end)(arc)];
    std::partial_sum(lists.starts.begin(), lists.starts.end(), lists.starts.begin());
    for (const ArcId arc : std::views::reverse(arcs)) lists.arcs[--lists.starts[(this->*end)(arc)]] = arc;
    return lists;
  };
  out_ = group_by(&Graph::tail);
  in_ = group_by(&Graph::head);
}

std::vector<double> arc_values(const Problem& problem, double Link::* member) {
  std::vector<double> values(problem.arc_count());
  for (ArcId arc = 0; arc < values.size(); ++arc) values[arc] = problem.links[link_of(arc)].*member;
  return values;
}

}  // namespace fairc
