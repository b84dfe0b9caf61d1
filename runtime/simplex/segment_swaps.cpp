#include "runtime/simplex/segment_swaps.hpp"

#include <algorithm>
#include <utility>

namespace fairc::simplex {

SegmentSwaps::SegmentSwaps(const Problem& problem, const Master& master, const KeyPathBasis& basis,
                           const OpenPaths& paths)
    : problem_(problem), master_(master), basis_(basis), paths_(paths), visits_(problem.nodes.size()) {}

SegmentSwaps::Segment SegmentSwaps::arcs_of(const Path& path) const {
  return Segment(path).first(path.size() - (!path.empty() && path.back() >= master_.arc_count ? 1 : 0));
}

Path SegmentSwaps::swapped(CommodityId id, Segment from, Segment to) {
  const Path& key = basis_.key_path(id);
  const auto found = std::ranges::search(key, from);
  if (found.empty()) return {};
  Path path;
  path.reserve(key.size() - from.size() + to.size());
  path.assign(key.begin(), found.begin());
  path.insert(path.end(), to.begin(), to.end());
  path.insert(path.end(), found.end(), key.end());
  ++visit_;
  for (const ArcId arc : arcs_of(path)) {
    if (std::exchange(visits_[problem_.tail(arc)], visit_) == visit_) return {};
  }
  return visits_[problem_.head(arcs_of(path).back())] == visit_ ? Path{} : path;
}

void SegmentSwaps::list_users() {
  users_.resize(master_.arc_count);
  turns_.resize(master_.arc_count);
  std::vector<std::size_t> counts(master_.arc_count);
  for (CommodityId id = 0; id < master_.demand_count; ++id) {
    for (const ArcId arc : arcs_of(basis_.key_path(id))) ++counts[arc];
  }
  for (ArcId arc = 0; arc < counts.size(); ++arc) users_[arc].reserve(counts[arc]);
  for (CommodityId id = 0; id < master_.demand_count; ++id) {
    if (!paths_.takes_any_path(id)) continue;
    for (const ArcId arc : arcs_of(basis_.key_path(id))) users_[arc].push_back(id);
  }
}

std::optional<Candidate> SegmentSwaps::successor() {
  const KeyPathBasis::Detour* spent = basis_.blocking_detour();
  if (spent == nullptr || !paths_.takes_any_path(spent->commodity)) return std::nullopt;
  Segment from = arcs_of(spent->path);
  Segment to = arcs_of(basis_.key_path(spent->commodity));
  for (; !from.empty() && !to.empty() && from.front() == to.front(); to = to.subspan(1)) from = from.subspan(1);
  for (; !from.empty() && !to.empty() && from.back() == to.back(); to = to.first(to.size() - 1))
    from = from.first(from.size() - 1);
  if (from.empty() || to.empty()) return std::nullopt;
  if (users_.empty()) {
    list_users();
  } else if (basis_.has_new_key()) {
    for (const ArcId arc : to) users_[arc].push_back(spent->commodity);
  }

  const ArcId rarest = std::ranges::min(from, {}, [&](ArcId arc) { return users_[arc].size(); });
  std::vector<CommodityId>& users = users_[rarest];
  std::size_t& turn = turns_[rarest];
  ColumnMask needed;
  for (const ArcId arc : from) needed.set(arc % needed.size());
  constexpr std::size_t kCompared = 4;  // The most traffic lasts longest
  std::optional<Candidate> best;
  for (std::size_t left = users.size(), found = 0; left > 0 && found < kCompared; --left) {
    turn = (turn + 1) % users.size();
    const CommodityId id = users[turn];
    const ColumnMask& has = basis_.key_mask(id);
    if (!basis_.traffic(id).flows()) continue;
    if (!has.test(rarest % has.size())) {
      users[turn] = users.back();
      users.pop_back();
      continue;
    }
    if ((has & needed) != needed || basis_.is_split(id)) continue;
    const double traffic = basis_.traffic(id).at(basis_.level());
    if (best && traffic <= best->merit) {
      ++found;
    } else if (Path path = swapped(id, from, to); !path.empty()) {
      best = {id, std::move(path), traffic};
      ++found;
    }
  }
  return best;
}

void SegmentSwaps::simplify(Candidate& candidate) {
  if (!paths_.takes_any_path(candidate.commodity)) return;
  const Segment key = arcs_of(basis_.key_path(candidate.commodity));
  const Segment path = arcs_of(candidate.path);
  const std::span<const double> prices = basis_.prices().values;
  Segment best_from;
  Segment best_to;
  double most = least_saving(basis_);
  // Between one node that both paths visit and the next.
  for (std::size_t first = 0, start = 0, k = 0; k < path.size(); ++k) {
    const auto meeting = std::ranges::find(key, problem_.head(path[k]), [&](ArcId arc) { return problem_.head(arc); });
    if (meeting == key.end()) continue;
    const auto end = static_cast<std::size_t>(meeting - key.begin()) + 1;
    const Segment from = key.subspan(start, end > start ? end - start : 0);
    const Segment to = path.subspan(first, k + 1 - first);
    const double saving = from.empty() ? 0 : charge(master_, from, prices) - charge(master_, to, prices);
    if (saving > most) {
      most = saving;
      best_from = from;
      best_to = to;
    }
    first = k + 1;
    start = end;
  }
  if (!best_from.empty()) candidate.path = swapped(candidate.commodity, best_from, best_to);
}

}  // namespace fairc::simplex
