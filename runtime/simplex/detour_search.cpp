#include "runtime/simplex/detour_search.hpp"

#include <algorithm>
#include <cmath>

namespace fairc::simplex {

std::optional<Candidate> DetourSearch::next() {
  if (std::optional<Candidate> known = take_known()) return known;
  constexpr std::ptrdiff_t kMostKnown = 512;
  if (std::ssize(known_) > kMostKnown) known_.erase(known_.begin(), known_.end() - kMostKnown);
  return search_groups() ? take_known() : std::nullopt;
}

std::optional<Candidate> DetourSearch::best(double least_merit) {
  const BlockPrices prices(master_, basis_, paths_);
  next_group_ = (next_group_ + 1) % paths_.groups().size();
  search_group(paths_.groups()[next_group_], prices, guided_tolls(prices));
  const std::vector<double> tolls = master_.tolls(basis_.prices().values);
  const auto saving_of = [&](const Candidate& known) {
    return path_length(basis_.key_path(known.commodity), tolls) - path_length(known.path, tolls);
  };
  for (Candidate& known : known_)
    known.merit =
        saving_of(known) / std::sqrt(static_cast<double>(basis_.key_path(known.commodity).size() + known.path.size()));
  constexpr std::ptrdiff_t kKept = 100;
  if (std::ssize(known_) > kKept) {
    std::ranges::nth_element(known_, known_.end() - kKept, {}, &Candidate::merit);
    known_.erase(known_.begin(), known_.end() - kKept);
  }
  // Steepest edge, among the few that look best.
  constexpr std::ptrdiff_t kCompared = 16;
  const auto compared = known_.end() - std::min(kCompared, std::ssize(known_));
  std::ranges::nth_element(known_, compared, {}, &Candidate::merit);
  auto top = known_.end();
  double steepest = 0;
  bool beats_slack = false;
  for (auto known = compared; known != known_.end(); ++known) {
    if (known->merit <= prices.noise) continue;
    beats_slack |= known->merit > least_merit;
    const double slope = saving_of(*known) / basis_.edge_length(known->commodity, known->path);
    if (slope <= steepest) continue;
    steepest = slope;
    top = known;
  }
  if (!beats_slack) return std::nullopt;
  Candidate taken = std::move(*top);
  known_.erase(top);
  return taken;
}

std::optional<Candidate> DetourSearch::take_known() {
  const double noise = least_saving(basis_);
  const std::vector<double>& prices = basis_.prices().values;
  const auto found = std::find_if(known_.rbegin(), known_.rend(), [&](const Candidate& known) {
    return charge(master_, basis_.key_path(known.commodity), prices) - charge(master_, known.path, prices) > noise;
  });
  if (found == known_.rend()) return std::nullopt;
  Candidate taken = std::move(*found);
  known_.erase(std::prev(found.base()));
  return taken;
}

bool DetourSearch::search_groups() {
  const BlockPrices prices(master_, basis_, paths_);
  const std::vector<double> guided = guided_tolls(prices);
  const std::span<const std::vector<CommodityId>> groups = paths_.groups();
  for (std::size_t turn = 0; turn < groups.size(); ++turn) {
    next_group_ = (next_group_ + 1) % groups.size();
    if (search_group(groups[next_group_], prices, guided)) return true;
  }
  return false;
}

bool DetourSearch::search_group(std::span<const CommodityId> group, const BlockPrices& prices,
                                std::span<const double> guided) {
  std::vector<CommodityId> paying;
  paying.reserve(group.size());
  for (const CommodityId id : group) {
    if (!paths_.may_choose(id) || !basis_.traffic(id).flows()) continue;
    paid_[id] = prices.key_toll(basis_, id);
    if (paid_[id] > 0 || prices.has_negative || paths_.is_surplus(id)) paying.push_back(id);
  }
  std::vector<std::pair<double, Candidate>> found;  // With the saving on all the commodity's traffic
  paths_.visit_cheapest(paying, guided, [&](CommodityId id, double length) {
    const double saving = paid_[id] - length;
    if (saving <= prices.noise) return;
    found.push_back({saving * basis_.traffic(id).at(basis_.level()), {id, paths_.visited_path()}});
  });
  std::ranges::stable_sort(found, {}, &std::pair<double, Candidate>::first);
  for (auto& [saving, candidate] : found) known_.push_back(std::move(candidate));
  return !found.empty();
}

std::vector<double> DetourSearch::guided_tolls(const BlockPrices& prices) const {
  // A hop costs far less than a real price. A row counts as 5 hops more when empty, and 100 when full.
  const double hop = 1000 * prices.noise;
  const auto crowding = [](double spare) { return 5 / (spare + 0.05); };
  std::vector<double> guided = prices.rows;
  for (Row row = 0; row < guided.size(); ++row) {
    const double spare = master_.rows[row].bound > 0 ? basis_.slack(row) / master_.rows[row].bound : 0;
    if (!master_.rows[row].has_credit) guided[row] += hop * crowding(spare);
  }
  std::vector<double> tolls = master_.tolls(guided);
  for (double& toll : tolls) toll += hop;
  return tolls;
}

}  // namespace fairc::simplex
