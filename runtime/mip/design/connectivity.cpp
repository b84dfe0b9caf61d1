#include "runtime/mip/design/connectivity.hpp"

#include <algorithm>
#include <array>

namespace fairc {
namespace {

/// One link at least must leave the group, for the demand that crosses and needs it most.
void add_group_cut(const DesignModel& design, const Layer& layer, const std::vector<bool>& inside,
                   std::span<const std::vector<tree::Term>> uses, std::span<const double> point,
                   std::vector<tree::Cut>& cuts) {
  const Problem& problem = layer.problem();
  tree::Cut need;
  const auto consider = [&](ColumnId column, double most) {
    if (-point[column] / most < need.slack(point)) need = {{{column, -1 / most}}};
  };
  for (DemandId id = 0; id < layer.traffics.size() && need.least == 0; ++id) {
    const Traffic& traffic = layer.traffics[id];
    if (inside[problem.demands[id].from] == inside[problem.demands[id].to]) continue;
    if (traffic.least > 0) need = {.least = 1};
    for (const ColumnId served : traffic.served) consider(served, 1);
    if (traffic.column != kAbsent) consider(traffic.column, design.model.columns[traffic.column].upper);
  }
  for (LinkId id = 0; id < uses.size(); ++id) {
    if (inside[problem.links[id].from] != inside[problem.links[id].to])
      need.terms.insert(need.terms.end(), uses[id].begin(), uses[id].end());
  }
  if (need.slack(point) >= -kLeastLack) return;
  need.merge_terms();
  cuts.push_back(std::move(need));
}

/// Joining k groups of nodes that exchange traffic takes k - 1 links.
tree::Cut partition_cut(const Layer& layer, NodeGroups groups, NodeGroups& needed,
                        std::span<const std::vector<tree::Term>> uses) {
  const Problem& problem = layer.problem();
  tree::Cut cut;
  for (LinkId id = 0; id < uses.size(); ++id) {
    if (groups.find_set(problem.links[id].from) != groups.find_set(problem.links[id].to))
      cut.terms.insert(cut.terms.end(), uses[id].begin(), uses[id].end());
  }
  for (std::size_t node = 0; node < problem.nodes.size(); ++node) {
    if (groups.find_set(node) == groups.find_set(needed.find_set(node))) continue;
    groups.union_set(node, needed.find_set(node));
    ++cut.least;
  }
  cut.merge_terms();
  return cut;
}

}  // namespace

NodeGroups joined_by_minimums(const Layer& layer) {
  NodeGroups groups(layer.problem().nodes.size());
  for (DemandId id = 0; id < layer.traffics.size(); ++id) {
    if (layer.traffics[id].least > 0)
      groups.union_set(layer.problem().demands[id].from, layer.problem().demands[id].to);
  }
  return groups;
}

void separate_partitions(const DesignModel& design, const Layer& layer, std::span<const double> point,
                         std::vector<tree::Cut>& cuts, std::size_t& work) {
  const Problem& problem = layer.problem();
  std::vector<std::vector<tree::Term>> uses(problem.links.size());
  std::vector<std::pair<double, LinkId>> order;
  for (LinkId id = 0; id < uses.size(); ++id) {
    if (problem.links[id].failed) continue;
    double least = kUnlimited;
    for (std::vector<tree::Term>& terms : design.signs_of_use(layer, id)) {
      if (tree::sum_at(terms, point) >= least) continue;
      least = tree::sum_at(terms, point);
      uses[id] = std::move(terms);
    }
    order.emplace_back(-least, id);
  }
  std::ranges::sort(order);
  work += 100 * order.size() + 5 * layer.traffics.size();

  NodeGroups needed = joined_by_minimums(layer);
  NodeGroups groups(problem.nodes.size());
  std::vector<bool> inside(problem.nodes.size());
  for (const auto& [less_use, id] : order) {
    const std::array<std::size_t, 2> ends{groups.find_set(problem.links[id].from),
                                          groups.find_set(problem.links[id].to)};
    if (ends[0] == ends[1]) continue;
    // The links that need no purchase come first, so none of them joins two groups any more.
    if (-less_use < 1 - kLeastLack) {
      if (tree::Cut cut = partition_cut(layer, groups, needed, uses); cut.slack(point) < -kLeastLack)
        cuts.push_back(std::move(cut));
      for (const std::size_t end : ends) {
        for (std::size_t node = 0; node < inside.size(); ++node) inside[node] = groups.find_set(node) == end;
        add_group_cut(design, layer, inside, uses, point, cuts);
      }
      work += 30 * (uses.size() + inside.size()) + 4 * layer.traffics.size();
    }
    groups.union_set(ends[0], ends[1]);
  }
}

}  // namespace fairc
