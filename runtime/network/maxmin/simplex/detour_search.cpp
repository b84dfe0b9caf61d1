#include "runtime/network/maxmin/simplex/detour_search.hpp"

#include <algorithm>
#include <cmath>

namespace fairc::maxmin {

std::optional<Candidate> DetourSearch::next() {
  if (std::optional<Candidate> known = take_known()) return known;
  constexpr std::ptrdiff_t kMostKnown = 512;
  if (std::ssize(known_) > kMostKnown) known_.erase(known_.begin(), known_.end() - kMostKnown);
  return search_groups() ? take_known() : std::nullopt;
}

std::optional<Candidate> DetourSearch::best(double least_merit) {
  const BlockPrices prices(resources_, basis_, paths_);
  next_group_ = (next_group_ + 1) % paths_.groups().size();
  search_group(paths_.groups()[next_group_], prices, guided_tolls(prices));
  const std::vector<double> tolls = resources_.tolls(basis_.prices().values);
  for (Candidate& known : known_) {
    const Path& key = basis_.key_path(known.commodity);
    const auto hops = static_cast<double>(key.size() + known.path.size());
    known.merit = (path_length(key, tolls) - path_length(known.path, tolls)) / std::sqrt(hops);
  }
  constexpr std::ptrdiff_t kKept = 100;
  if (std::ssize(known_) > kKept) {
    std::ranges::nth_element(known_, known_.end() - kKept, {}, &Candidate::merit);
    known_.erase(known_.begin(), known_.end() - kKept);
  }
  const auto top = std::ranges::max_element(known_, {}, &Candidate::merit);
  if (top == known_.end() || top->merit <= std::max(least_merit, prices.noise)) return std::nullopt;
  Candidate taken = std::move(*top);
  known_.erase(top);
  return taken;
}

std::optional<Candidate> DetourSearch::take_known() {
  const double noise = least_saving(basis_);
  const std::vector<double>& prices = basis_.prices().values;
  const auto found = std::find_if(known_.rbegin(), known_.rend(), [&](const Candidate& known) {
    return resources_.charge(basis_.key_path(known.commodity), prices) - resources_.charge(known.path, prices) > noise;
  });
  if (found == known_.rend()) return std::nullopt;
  Candidate taken = std::move(*found);
  known_.erase(std::prev(found.base()));
  return taken;
}

bool DetourSearch::search_groups() {
  const BlockPrices prices(resources_, basis_, paths_);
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
    if (!basis_.traffic(id).flows()) continue;
    paid_[id] = path_length(basis_.key_path(id), prices.tolls);
    if (paid_[id] > 0 || prices.has_negative) paying.push_back(id);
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
  // A hop costs far less than a real price. A lane counts as 5 hops more when empty, and 100 when full.
  const double hop = 1000 * prices.noise;
  const auto crowding = [](double spare) { return 5 / (spare + 0.05); };
  std::vector<double> guided = prices.rows;
  for (Row row = 0; row < guided.size(); ++row) {
    const double spare = resources_.limit(row) > 0 ? basis_.slack(row) / resources_.limit(row) : 0;
    guided[row] += hop * crowding(spare);
  }
  std::vector<double> tolls = resources_.tolls(guided);
  for (double& toll : tolls) toll += hop;
  return tolls;
}

}  // namespace fairc::maxmin
