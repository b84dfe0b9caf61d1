#include "runtime/mip/design/cut_sets.hpp"

#include <algorithm>

namespace fairc {
namespace {

constexpr std::size_t kMaxEnumeratedNodes = 12;
/// In visits to links and demands, for one call of grow_sets.
constexpr std::size_t kGrowthWork = 20'000'000;

}  // namespace

CutSetPool::CutSetPool(const Problem& problem, std::span<const RateRange> ranges) : problem_(problem) {
  for (DemandId id = 0; id < ranges.size(); ++id) {
    const Demand& demand = problem.demands[id];
    const double amount = ranges[id].lower * static_cast<double>(demand.connections);
    if (amount > 0) traffic_.push_back({demand.from, demand.to, amount});
    total_traffic_ += amount;
  }
  const std::size_t nodes = problem.nodes.size();
  if (nodes > kMaxEnumeratedNodes || traffic_.empty()) return;
  std::vector<bool> inside(nodes);
  for (unsigned set = 1; set < 1U << (nodes - 1); ++set) {
    for (NodeId node = 0; node < nodes; ++node) inside[node] = (set >> node & 1U) != 0;
    add_set(inside);
  }
}

void CutSetPool::grow_sets(std::span<const double> sizes) {
  const std::size_t nodes = problem_.nodes.size();
  if (nodes <= kMaxEnumeratedNodes || traffic_.empty()) return;
  const std::size_t affordable = kGrowthWork / (nodes * (traffic_.size() + 10 * sizes.size()));
  for (NodeId seed = 0; seed < nodes; ++seed) {
    std::vector<bool> inside(nodes);
    NodeId next = seed;
    for (std::size_t count = 0; count <= std::min(affordable, 2 * nodes / 3); ++count) {
      inside[next] = true;
      add_set(inside);
      // The next node is the one with the largest part of its links' sizes towards the set.
      std::vector<double> pull(nodes);
      std::vector<double> total(nodes);
      for (LinkId id = 0; id < sizes.size(); ++id) {
        const Link& link = problem_.links[id];
        total[link.from] += sizes[id];
        total[link.to] += sizes[id];
        if (inside[link.from] != inside[link.to]) pull[inside[link.to] ? link.from : link.to] += sizes[id];
      }
      for (NodeId node = 0; node < nodes; ++node) pull[node] /= total[node] > 0 ? total[node] : 1;
      next = static_cast<NodeId>(std::ranges::max_element(pull) - pull.begin());
      if (pull[next] <= 0) break;
    }
  }
}

void CutSetPool::add_set(const std::vector<bool>& inside) {
  double leaving = 0;
  double entering = 0;
  for (const auto& [from, to, amount] : traffic_) {
    if (inside[from] != inside[to]) (inside[from] ? leaving : entering) += amount;
  }
  std::vector<LinkId> outward;
  std::vector<LinkId> inward;
  std::vector<LinkId> either_way;
  bool any_shared = false;
  for (LinkId id = 0; id < problem_.links.size(); ++id) {
    const Link& link = problem_.links[id];
    if (link.failed || inside[link.from] == inside[link.to]) continue;
    if (link.kind != LinkKind::OneWay || inside[link.from]) outward.push_back(id);
    if (link.kind != LinkKind::OneWay || inside[link.to]) inward.push_back(id);
    either_way.insert(either_way.end(), link.kind == LinkKind::Duplex ? 2 : 1, id);
    any_shared = any_shared || link.kind == LinkKind::Shared;
  }
  const auto require = [&](const std::vector<LinkId>& links, double amount) {
    if (amount == 0) return;
    double& known = cuts_[links];
    known = std::max(known, amount);
  };
  require(outward, leaving);
  require(inward, entering);
  if (any_shared) require(either_way, leaving + entering);
}

std::size_t CutSetPool::links_to_join(std::vector<NodeId> groups) const {
  std::size_t links = 0;
  for (const Traffic& traffic : traffic_) links += join_groups(groups, traffic.from, traffic.to) ? 1 : 0;
  return links;
}

bool join_groups(std::vector<NodeId>& groups, NodeId a, NodeId b) {
  const NodeId kept = groups[a];
  const NodeId dropped = groups[b];
  if (kept != dropped) std::ranges::replace(groups, dropped, kept);
  return kept != dropped;
}

}  // namespace fairc
