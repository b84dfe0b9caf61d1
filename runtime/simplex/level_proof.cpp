#include "runtime/simplex/level_proof.hpp"

#include <cmath>

namespace fairc::simplex {

double LevelProof::headroom() const { return unspent.value > kSumRounding * unspent.size ? unspent.value / growth : 0; }

LevelProof prove_level(const Master& master, const KeyPathBasis& basis, OpenPaths& paths, double level) {
  const BlockPrices prices(master, basis, paths);
  LevelProof proof{.level = level, .row_prices = prices.rows, .noise = prices.noise};
  ExactSum unspent;
  for (Row row = 0; row < master.rows.size(); ++row) {
    unspent.add(prices.rows[row] * master.rows[row].bound);
    proof.unspent.size += std::abs(prices.rows[row]) * basis.size_of(row);
  }
  proof.prices.resize(paths.commodity_count());
  for (const std::vector<CommodityId>& group : paths.groups()) {
    paths.visit_cheapest(group, prices.tolls, [&](CommodityId id, double length) {
      const Traffic& traffic = basis.traffic(id);
      proof.prices[id] = length;
      if (!traffic.flows()) return;
      if (length != 0) unspent.add(-length * traffic.at(level));
      proof.growth += length * traffic.slope;
      const double saving = prices.key_toll(basis, id) - length;
      if (saving > prices.noise) proof.cheaper.push_back({id, paths.visited_path()});
    });
  }
  for (CommodityId id = 0; id < master.commodities.size(); ++id) {
    double& price = proof.prices[id];
    if (const auto surplus = paths.surplus_of(id)) price -= proof.prices[*surplus];
    if (price <= prices.noise) price = 0;
  }
  proof.unspent.value = unspent.value();
  return proof;
}

}  // namespace fairc::simplex
