#include "runtime/mip/design/steiner_trees.hpp"

#include <algorithm>
#include <utility>

#include "compiler/formulation/families.hpp"
#include "runtime/mip/design/connectivity.hpp"

namespace fairc {
namespace {

constexpr Family kTreeArc = define_family("tree_arc", "1 for an arc of a tree of bought links.", family::kGroup);
constexpr Family kTreeNode = define_family("tree_node", "1 if the tree reaches a node.", family::kGroup);
constexpr Family kTreeRule = define_family("tree_rule", "What makes those a tree.", family::kGroup);

bool has_large_lumps(const Layer& layer) {
  const auto is_large = [&](const Link& link) {
    const auto holds_much = [&](const Module& module) { return 8 * module.size >= layer.most_traffic; };
    return link.setup > 0 ||
           (link.installed == 0 && !link.modules.empty() && std::ranges::all_of(link.modules, holds_much));
  };
  return 4 * std::ranges::count_if(layer.problem().links, is_large) >= std::ssize(layer.problem().links);
}

class SteinerFormulation {
 public:
  SteinerFormulation(DesignModel& design, std::size_t layer)
      : design_(design),
        number_(layer),
        layer_(design.layers[layer]),
        problem_(layer_.problem()),
        groups_(joined_by_minimums(layer_)),
        is_directed_(
            std::ranges::any_of(problem_.links, [](const Link& link) { return link.kind == LinkKind::OneWay; })) {
    for (DemandId id = 0; id < layer_.traffics.size(); ++id) {
      const Traffic& traffic = layer_.traffics[id];
      if (traffic.least > 0 || traffic.column != kAbsent || !traffic.served.empty()) waiting_.push_back(id);
    }
  }

  /// For the root that covers the most demands that have no tree yet. Returns false if that is of little use.
  bool add_tree() {
    std::vector<std::size_t> counts(problem_.nodes.size());
    for (const DemandId id : waiting_) {
      ++counts[key_of(problem_.demands[id].from)];
      if (!is_directed_) ++counts[key_of(problem_.demands[id].to)];
    }
    const auto root = static_cast<NodeId>(std::ranges::max_element(counts) - counts.begin());
    std::size_t members = 0;
    for (NodeId node = 0; node < counts.size(); ++node) members += key_of(node) == root ? 1 : 0;
    // A tree that spans all nodes is what the partitions describe.
    if (waiting_.empty() || members == counts.size() || 8 * counts[root] < waiting_.size()) return false;
    SteinerTree& steiner = design_.trees.emplace_back(SteinerTree{number_, root});
    add_columns(steiner);
    add_link_rows(steiner);
    std::erase_if(waiting_, [&](DemandId id) { return tie_demand(steiner, id); });
    return true;
  }

 private:
  /// Without directions, nodes that are surely joined count as one.
  NodeId key_of(NodeId node) { return is_directed_ ? node : static_cast<NodeId>(groups_.find_set(node)); }

  void add_rule(const tree::Cut& cut, bool is_equality = false) {
    design_.add_row(at(kTreeRule, design_.model.rows.size()), cut, is_equality);
  }

  void add_columns(SteinerTree& steiner) {
    steiner.arcs.assign(problem_.arc_count(), kAbsent);
    steiner.reached.assign(problem_.nodes.size(), kAbsent);
    std::vector<tree::Cut> entries(problem_.nodes.size());
    for (ArcId arc = 0; arc < problem_.arc_count(); ++arc) {
      if (!problem_.has_arc(arc) || problem_.head(arc) == steiner.root) continue;
      steiner.arcs[arc] = design_.add_column(at(kTreeArc, design_.model.columns.size()), 0, 1, false);
      entries[problem_.head(arc)].terms.push_back({steiner.arcs[arc], 1});
    }
    for (NodeId node = 0; node < entries.size(); ++node) {
      if (node == steiner.root) continue;
      const double least = key_of(node) == steiner.root ? 1 : 0;
      steiner.reached[node] = design_.add_column(at(kTreeNode, design_.model.columns.size()), least, 1, true);
      entries[node].terms.push_back({steiner.reached[node], -1});
      add_rule(entries[node], true);
    }
  }

  /// The tree takes a link in one direction at most, and only if it is bought and both its ends are reached.
  void add_link_rows(const SteinerTree& steiner) {
    for (LinkId id = 0; id < problem_.links.size(); ++id) {
      std::vector<tree::Term> taken;
      for (const ArcId arc : {forward_arc(id), reverse_arc(id)}) {
        if (steiner.arcs[arc] != kAbsent) taken.push_back({steiner.arcs[arc], -1});
      }
      if (taken.empty()) continue;
      std::vector<std::vector<tree::Term>> limits = design_.signs_of_use(layer_, id);
      for (const NodeId end : {problem_.links[id].from, problem_.links[id].to}) {
        if (end != steiner.root) limits.push_back({{steiner.reached[end], 1}});
      }
      for (std::vector<tree::Term>& terms : limits) {
        terms.insert(terms.end(), taken.begin(), taken.end());
        add_rule({std::move(terms)});
      }
    }
  }

  /// Returns whether the tree covers the demand.
  bool tie_demand(const SteinerTree& steiner, DemandId id) {
    const Demand& demand = problem_.demands[id];
    const bool starts_there = key_of(demand.from) == steiner.root;
    if (!starts_there && (is_directed_ || key_of(demand.to) != steiner.root)) return false;
    const ColumnId reached = steiner.reached[starts_there ? demand.to : demand.from];
    const Traffic& traffic = layer_.traffics[id];
    if (reached == kAbsent) return true;
    if (traffic.least > 0) {
      design_.model.columns[reached].lower = 1;
      return true;
    }
    const double most = traffic.column == kAbsent ? kUnlimited : design_.model.columns[traffic.column].upper;
    if (most < kUnlimited) add_rule({{{traffic.column, -1}, {reached, most}}});
    for (const ColumnId served : traffic.served) add_rule({{{served, -1}, {reached, 1}}});
    return true;
  }

  DesignModel& design_;
  std::size_t number_;
  const Layer& layer_;
  const Problem& problem_;
  NodeGroups groups_;
  bool is_directed_;
  std::vector<DemandId> waiting_;
};

/// The most that can flow from the root to a target, found backwards so that the cut lies close to the target.
class TreeFlow {
 public:
  TreeFlow(const Problem& problem, const SteinerTree& steiner, std::span<const double> point)
      : problem_(problem), root_(steiner.root), sizes_(problem.arc_count()), entering_(problem.nodes.size()) {
    for (ArcId arc = 0; arc < sizes_.size(); ++arc)
      sizes_[arc] = steiner.arcs[arc] == kAbsent ? 0 : point[steiner.arcs[arc]];
    for (ArcId arc = 0; arc < sizes_.size(); ++arc) {
      if (sizes_[arc] + sizes_[arc ^ 1U] > kVerifyTolerance) entering_[problem.head(arc)].push_back(arc);
    }
  }

  /// If less than `wanted` can, marks the target's side of a least cut.
  std::optional<std::vector<bool>> short_of(NodeId target, double wanted, std::size_t& work) const {
    std::vector<double> rooms = sizes_;
    std::vector<ArcId> onward(entering_.size());
    while (wanted > kLeastLack) {
      std::vector<bool> inside(entering_.size());
      std::vector<NodeId> queue{target};
      inside[target] = true;
      for (std::size_t next = 0; next < queue.size() && !inside[root_]; ++next) {
        for (const ArcId arc : entering_[queue[next]]) {
          const NodeId tail = problem_.tail(arc);
          if (inside[tail] || rooms[arc] <= kVerifyTolerance) continue;
          inside[tail] = true;
          onward[tail] = arc;
          queue.push_back(tail);
        }
      }
      work += 150 + 20 * queue.size();
      if (!inside[root_]) return inside;
      double amount = wanted;
      for (NodeId node = root_; node != target; node = problem_.head(onward[node]))
        amount = std::min(amount, rooms[onward[node]]);
      for (NodeId node = root_; node != target; node = problem_.head(onward[node])) {
        rooms[onward[node]] -= amount;
        rooms[onward[node] ^ 1U] += amount;
      }
      wanted -= amount;
    }
    return std::nullopt;
  }

 private:
  const Problem& problem_;
  NodeId root_;
  std::vector<double> sizes_;
  std::vector<std::vector<ArcId>> entering_;
};

}  // namespace

void add_steiner_trees(DesignModel& design) {
  constexpr std::size_t kMostAddedColumns = 2000;
  constexpr int kMostRoots = 4;
  const std::size_t size = design.problem().arc_count() + design.problem().nodes.size();
  std::optional<std::size_t> last_period;
  for (std::size_t k = 0; k < design.layers.size(); ++k) {
    if (std::exchange(last_period, design.layers[k].period) == design.layers[k].period ||
        !has_large_lumps(design.layers[k]))
      continue;
    SteinerFormulation formulation(design, k);
    for (int roots = 0; roots < kMostRoots && (design.trees.size() + 1) * size <= kMostAddedColumns; ++roots) {
      if (!formulation.add_tree()) break;
    }
  }
}

void separate_tree_cuts(const DesignModel& design, const SteinerTree& steiner, std::span<const double> point,
                        std::vector<tree::Cut>& cuts, std::size_t& work) {
  const Problem& problem = design.layers[steiner.layer].problem();
  const TreeFlow flow(problem, steiner, point);
  std::vector<NodeId> targets;
  for (NodeId node = 0; node < problem.nodes.size(); ++node) {
    if (node != steiner.root) targets.push_back(node);
  }
  std::ranges::stable_sort(targets, std::greater{}, [&](NodeId node) { return point[steiner.reached[node]]; });
  std::vector<std::vector<bool>> seen;
  for (const NodeId target : targets) {
    std::optional<std::vector<bool>> inside = flow.short_of(target, point[steiner.reached[target]], work);
    if (!inside || std::ranges::find(seen, *inside) != seen.end()) continue;
    tree::Cut& cut = cuts.emplace_back();
    for (ArcId arc = 0; arc < steiner.arcs.size(); ++arc) {
      if (steiner.arcs[arc] != kAbsent && (*inside)[problem.head(arc)] && !(*inside)[problem.tail(arc)])
        cut.terms.push_back({steiner.arcs[arc], 1});
    }
    cut.terms.push_back({steiner.reached[target], -1});
    seen.push_back(std::move(*inside));
    work += 5 * steiner.arcs.size();
  }
}

}  // namespace fairc
