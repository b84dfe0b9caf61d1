#include "runtime/mip/design/cut_sets.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "runtime/mip/tree/rounding_cuts.hpp"

namespace fairc {
namespace {

/// In modules: a set that promises less is not worked out.
constexpr double kLeastViolation = 0.01;

}  // namespace

CutSetSearch::CutSetSearch(const Layer& layer, std::span<const tree::Variable> variables)
    : layer_(layer),
      problem_(layer.problem()),
      variables_(variables),
      supplies_(problem_.links.size()),
      neighbours_(problem_.nodes.size()),
      partners_(problem_.nodes.size()) {
  for (std::size_t r = 0; r < layer.rooms.size(); ++r) {
    if (!layer.rooms[r] || layer.program->is_of_money(r)) continue;
    // The two directions of a duplex link have the same rows, so the first stands for both.
    const std::vector<Term>& loads = layer.program->rows[r].loads;
    const LinkId id = link_of(loads.front().index);
    if (is_reverse(loads.front().index) || link_of(loads.back().index) != id) continue;
    if (loads.size() == 1 && problem_.links[id].kind != LinkKind::OneWay &&
        layer.program->rows[r].origin.family->arity != 2)
      continue;
    const double factor = std::min(loads.front().factor, loads.back().factor);
    tree::Cut& supply = supplies_[id].emplace_back(tree::Cut{.least = layer.rooms[r]->least / factor});
    for (const auto [column, size] : layer.rooms[r]->terms) {
      if (variables[column].upper > 0) supply.terms.push_back({column, size / factor});
    }
  }
  for (LinkId id = 0; id < problem_.links.size(); ++id) {
    const Link& link = problem_.links[id];
    if (link.failed) continue;
    neighbours_[link.from].emplace_back(link.to, id);
    neighbours_[link.to].emplace_back(link.from, id);
    (link.kind == LinkKind::Shared ? has_shared_ : has_unshared_) = true;
  }
  for (DemandId id = 0; id < problem_.demands.size(); ++id) {
    partners_[problem_.demands[id].from].emplace_back(problem_.demands[id].to, id);
    partners_[problem_.demands[id].to].emplace_back(problem_.demands[id].from, id);
  }
  for (NodeId node = 0; node < problem_.nodes.size(); ++node) keys_.push_back(random_());
  choose_sizes();
}

void CutSetSearch::choose_sizes() {
  std::vector<double> all;
  for (const std::vector<tree::Cut>& own : supplies_) {
    for (const tree::Cut& supply : own) {
      for (const auto [column, size] : supply.terms) {
        if (variables_[column].whole && size > 0) all.push_back(size);
      }
    }
  }
  std::ranges::sort(all);
  all.erase(std::unique(all.begin(), all.end()), all.end());
  const std::size_t count = std::min(kSizes, all.size());
  for (std::size_t k = 0; k < count; ++k) sizes_.push_back(all[count == 1 ? 0 : k * (all.size() - 1) / (count - 1)]);
}

/// No purchase need count for more than the traffic: with that, it meets the cut alone. Null if nothing limits the
/// link.
const tree::Cut* CutSetSearch::tightest_supply(LinkId id, double traffic, std::span<const double> point) const {
  const tree::Cut* best = nullptr;
  double least = kUnlimited;
  for (const tree::Cut& supply : supplies_[id]) {
    double size = -supply.least;
    for (const auto [j, factor] : supply.terms)
      size += (variables_[j].whole ? std::min(factor, traffic) : factor) * point[j];
    // Only whole variables gain from rounding.
    if (!supply.terms.empty() && variables_[supply.terms.front().variable].whole) size *= 1 - kVerifyTolerance;
    if (size >= least) continue;
    least = size;
    best = &supply;
  }
  return best;
}

void CutSetSearch::measure(std::span<const double> point) {
  leaving_.assign(problem_.nodes.size(), {});
  of_demands_.resize(problem_.demands.size());
  double total = 0;
  for (DemandId id = 0; id < of_demands_.size(); ++id) {
    const double traffic = layer_.traffics[id].at(point);
    total += traffic;
    of_demands_[id] = both_ways_ ? 2 * traffic : traffic;
    leaving_[problem_.demands[id].from][kNeed] += traffic;
    if (both_ways_) leaving_[problem_.demands[id].to][kNeed] += traffic;
  }
  of_links_.assign(problem_.links.size(), {});
  for (LinkId id = 0; id < of_links_.size(); ++id) {
    const Link& link = problem_.links[id];
    if (link.failed) continue;
    const tree::Cut* supply = tightest_supply(id, total, point);
    Crossing own{};
    own[kLinks] = 1;
    own[kNeed] = supply != nullptr ? supply->least : -2 * total;
    for (const auto [j, factor] : supply != nullptr ? std::span(supply->terms) : std::span<const tree::Term>()) {
      if (!variables_[j].whole || factor < 0) {
        own[kNeed] -= factor * point[j];
      } else if (point[j] > 0) {
        const auto k = static_cast<std::size_t>(std::ranges::upper_bound(sizes_, factor) - sizes_.begin()) - 1;
        own[k] += factor / sizes_[k] * point[j];
      }
    }
    own[kNeed] = std::max(own[kNeed], -2 * total);
    const double forward = both_ways_ && link.kind == LinkKind::Duplex ? 2 : 1;
    const double back = both_ways_ || link.kind != LinkKind::OneWay ? forward : 0;
    for (std::size_t k = 0; k < own.size(); ++k) {
      leaving_[link.from][k] += forward * own[k];
      leaving_[link.to][k] += back * own[k];
      of_links_[id][k] = (forward + back) * own[k];
    }
  }
  work_ += 4 * of_demands_.size() + 40 * of_links_.size();
}

void CutSetSearch::flip(NodeId node) {
  const double sign = inside_[node] != 0 ? -1 : 1;
  inside_[node] ^= 1U;
  digest_ ^= keys_[node];
  for (std::size_t k = 0; k < crossing_.size(); ++k) crossing_[k] += sign * (leaving_[node][k] - towards_[node][k]);
  for (const auto& [other, id] : neighbours_[node]) {
    for (std::size_t k = 0; k < crossing_.size(); ++k) towards_[other][k] += sign * of_links_[id][k];
  }
  for (const auto& [other, id] : partners_[node]) towards_[other][kNeed] += sign * of_demands_[id];
  work_ += 10 + 4 * neighbours_[node].size() + partners_[node].size();
}

/// By how many modules the best rounding would be broken.
double CutSetSearch::violation(const Crossing& crossing) const {
  if (crossing[kNeed] <= kNegligible * layer_.most_traffic) return -2 + crossing[kNeed] / sizes_.back();
  double most = -kUnlimited;
  for (const double divisor : sizes_) {
    const double need = crossing[kNeed] / divisor;
    const double units = static_cast<double>(static_cast<std::int64_t>(std::min(1e15, need * (1 - kNegligible)))) + 1;
    double lacking = units;
    for (std::size_t k = 0; k < sizes_.size(); ++k) {
      if (sizes_[k] == divisor || crossing[k] == 0) {
        lacking -= crossing[k];
        continue;
      }
      const double ratio = std::min(units, sizes_[k] / divisor);
      const auto whole = static_cast<double>(static_cast<std::int64_t>(ratio));
      lacking -= crossing[k] * (whole + std::min(1.0, (ratio - whole) / (need - units + 1)));
    }
    most = std::max(most, lacking);
  }
  return most;
}

/// Tabu search. Every set on the way, and each beside it, that is broken is a find.
void CutSetSearch::walk(const NodeSet& start, std::size_t steps, std::vector<Find>& finds) {
  const std::size_t nodes = start.size();
  inside_.assign(nodes, 0);
  towards_.assign(nodes, {});
  crossing_ = {};
  digest_ = 0;
  std::size_t count = 0;
  for (NodeId node = 0; node < nodes; ++node) {
    if (start[node] != 0) flip(node);
    count += start[node];
  }
  const auto note = [&](const Crossing& crossing, double lacking, std::optional<NodeId> flipped) {
    if (lacking < kLeastViolation) return;
    const std::uint64_t digest = flipped ? digest_ ^ keys_[*flipped] : digest_;
    finds.push_back({lacking / std::sqrt(std::max(1.0, crossing[kLinks])), digest, inside_});
    if (flipped) finds.back().inside[*flipped] ^= 1U;
    work_ += 60;
  };
  note(crossing_, violation(crossing_), std::nullopt);
  std::vector<std::size_t> barred_until(nodes);
  for (std::size_t step = 0; step < steps; ++step) {
    std::optional<NodeId> best;
    double best_score = -kUnlimited;
    for (NodeId node = 0; node < nodes; ++node) {
      const bool is_inside = inside_[node] != 0;
      const bool is_beside = is_inside ? towards_[node][kLinks] < 1.99 * leaving_[node][kLinks] || has_unshared_
                                       : towards_[node][kLinks] > 0.5;
      if (barred_until[node] > step || !is_beside || count == (is_inside ? 1 : nodes - 1)) continue;
      Crossing next = crossing_;
      for (std::size_t k = 0; k < next.size(); ++k)
        next[k] += (is_inside ? -1 : 1) * (leaving_[node][k] - towards_[node][k]);
      const double lacking = violation(next);
      work_ += 6 + 4 * sizes_.size() * sizes_.size();
      note(next, lacking, node);
      if (lacking <= best_score) continue;
      best_score = lacking;
      best = node;
    }
    work_ += nodes;
    if (!best) break;
    count = inside_[*best] != 0 ? count - 1 : count + 1;
    flip(*best);
    barred_until[*best] = step + 3 + random_() % (2 + nodes / 4);
  }
}

std::optional<tree::Cut> CutSetSearch::inequality(const NodeSet& inside, std::span<const double> point) const {
  const auto crosses = [&](NodeId from, NodeId to, bool either_way) {
    return inside[from] != inside[to] && (either_way || inside[from] != 0);
  };
  tree::Cut cut;
  double traffic = 0;
  for (DemandId id = 0; id < problem_.demands.size(); ++id) {
    if (!crosses(problem_.demands[id].from, problem_.demands[id].to, both_ways_)) continue;
    layer_.traffics[id].charge(1, point, cut);
    traffic += layer_.traffics[id].at(point);
  }
  for (LinkId id = 0; id < problem_.links.size(); ++id) {
    const Link& link = problem_.links[id];
    if (link.failed || !crosses(link.from, link.to, both_ways_ || link.kind != LinkKind::OneWay)) continue;
    const tree::Cut* supply = tightest_supply(id, traffic, point);
    if (supply == nullptr) return std::nullopt;
    const double directions = both_ways_ && link.kind == LinkKind::Duplex ? 2 : 1;
    cut.least += directions * supply->least;
    for (const auto [column, size] : supply->terms) cut.terms.push_back({column, directions * size});
  }
  cut.merge_terms();
  return tree::tighten_factors(cut, variables_) ? std::optional(std::move(cut)) : std::nullopt;
}

void CutSetSearch::separate(std::span<const double> point, bool thorough, std::vector<tree::Cut>& cuts,
                            std::size_t& work) {
  constexpr std::size_t kRemembered = 200;
  if (sizes_.empty()) return;
  both_ways_ = has_shared_ && (!has_unshared_ || !both_ways_);
  measure(point);
  const std::size_t nodes = problem_.nodes.size();
  std::vector<Find> finds;
  const std::size_t walks = thorough ? std::min<std::size_t>(2 * nodes, 200) : 2 + nodes / 16;
  for (std::size_t k = 0; k < walks; ++k) {
    const bool is_known = k % 2 == 1 && !fruitful_.empty();
    NodeSet start = is_known ? fruitful_[random_() % fruitful_.size()]
                             : NodeSet(nodes, has_unshared_ && random_() % 2 == 0 ? 1 : 0);
    if (!is_known) start[thorough && nodes <= 100 ? k / 2 : random_() % nodes] ^= 1U;
    walk(start, std::min<std::size_t>(nodes, thorough ? 60 : 25), finds);
  }
  std::ranges::sort(finds, std::greater{}, [](const Find& find) { return std::pair(find.promise, find.digest); });
  std::vector<std::uint64_t> seen;
  for (Find& find : finds) {
    if (seen.size() == (thorough ? 150 : 10)) break;
    if (std::ranges::find(seen, find.digest) != seen.end()) continue;
    seen.push_back(find.digest);
    const std::size_t known = cuts.size();
    const std::optional<tree::Cut> cut = inequality(find.inside, point);
    if (cut) tree::add_roundings(*cut, variables_, point, cuts);
    work_ += 3 * problem_.demands.size() + 3 * problem_.links.size() +
             (cut ? 500 + 60 * sizes_.size() * cut->terms.size() : 0);
    if (cuts.size() == known) continue;
    (fruitful_.size() < kRemembered ? fruitful_.emplace_back() : fruitful_[random_() % kRemembered]) =
        std::move(find.inside);
  }
  work += std::exchange(work_, 0);
}

}  // namespace fairc
