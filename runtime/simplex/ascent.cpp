#include "runtime/simplex/ascent.hpp"

#include <algorithm>

namespace fairc::simplex {

Ascent::Ascent(const SolveContext& context, Master& master, const Allocation& start)
    : context_(context),
      master_(master),
      paths_(context, master),
      basis_(master, paths_.first_paths(start)),
      search_(master, basis_, paths_),
      swaps_(context.problem, master, basis_, paths_) {
  for (CommodityId id = 0; id < master.commodities.size(); ++id) {
    if (paths_.surplus_of(id)) set_traffic(id, {});
  }
}

double Ascent::most_traffic(CommodityId id) const {
  const Master::Commodity& commodity = master_.commodities[id];
  if (!commodity.gives_credit) return kUnlimited;
  return std::min(commodity.upper, commodity.reach > 0 ? 2 * commodity.reach : 1);
}

void Ascent::set_traffic(CommodityId id, Traffic traffic) {
  basis_.set_traffic(id, traffic);
  if (const auto surplus = paths_.surplus_of(id)) basis_.set_traffic(*surplus, rest_of(id, traffic));
}

void Ascent::bend_traffic(CommodityId id, Traffic traffic) {
  basis_.bend_traffic(id, traffic);
  if (const auto surplus = paths_.surplus_of(id)) basis_.bend_traffic(*surplus, rest_of(id, traffic));
}

Ascent::End Ascent::rise_to(double target) {
  // Far more exchanges than any ascent has been seen to need.
  const std::size_t patience = 1000 * (paths_.commodity_count() + master_.rows.size()) + 1;
  for (std::size_t exchanges = 0; exchanges < patience; ++exchanges) {
    if (basis_.raise_to(target) == KeyPathBasis::Stop::Reached) return End::Reached;
    constexpr std::size_t kBlocksPerGlance = 16;  // At the clock
    if (blocks_ % kBlocksPerGlance == 0 && context_.deadline.passed()) return End::OutOfTime;
    constexpr std::size_t kBlocksPerReport = 1024;
    if (blocks_++ % kBlocksPerReport == 0) on_work();
    if (!lift_block()) return End::Blocked;
  }
  return End::Stalled;
}

/// If nothing can lift it, leaves the proof in `proof_`.
bool Ascent::lift_block() {
  if (std::optional<Candidate> next = swaps_.successor()) {
    basis_.reverse_detour(next->commodity, std::move(next->path));
    return true;
  }
  const IndexedVector& prices = basis_.prices();
  const auto price_of_slack = [&](Row row) { return paths_.is_locked(row) ? 0 : prices.values[row]; };
  const Row cheapest = std::ranges::min(prices.support, {}, price_of_slack);
  // With many priced rows, as in a mesh, the first choice that helps is often a poor one, and so are most slacks:
  // choosing with care takes up to thirty times fewer exchanges.
  constexpr std::size_t kManyPrices = 20;
  constexpr double kMeritOfSlack = 0.1;
  std::optional<Candidate> detour;
  if (prices.support.size() > kManyPrices) detour = search_.best(-kMeritOfSlack * price_of_slack(cheapest));
  if (!detour && price_of_slack(cheapest) < -least_saving(basis_)) {
    basis_.add_slack(cheapest);
    return true;
  }
  if (!detour) detour = search_.next();
  if (!detour) {
    proof_ = prove_level(master_, basis_, paths_, basis_.settle_block());
    if (proof_.cheaper.empty()) return false;
    detour = std::move(proof_.cheaper.back());
    proof_.cheaper.pop_back();
    search_.remember(std::move(proof_.cheaper));
  }
  swaps_.simplify(*detour);
  basis_.add_detour(detour->commodity, std::move(detour->path));
  return true;
}

void Ascent::keep_to_face() {
  paths_.narrow(proof_.row_prices, proof_.noise);
  search_.remember({});
}

std::vector<std::vector<PathFlow>> Ascent::flows() {
  std::vector<std::vector<PathFlow>> flows = basis_.flows();
  for (CommodityId id = 0; id < master_.commodities.size(); ++id) {
    const std::optional<CommodityId> surplus = paths_.surplus_of(id);
    if (!surplus) continue;
    for (PathFlow& route : flows[*surplus]) {
      if (!route.path.empty() && route.flow > kPathRounding * most_traffic(id)) flows[id].push_back(std::move(route));
    }
  }
  flows.resize(master_.commodities.size());
  return flows;
}

}  // namespace fairc::simplex
