#include "runtime/network/maxmin/simplex/level_proof.hpp"

#include <cmath>

namespace fairc::maxmin {

double LevelProof::headroom() const {
  constexpr double kRounding = 1e-12;
  return unspent.value > kRounding * unspent.size ? unspent.value / growth : 0;
}

LevelProof prove_level(const Resources& resources, const KeyPathBasis& basis, OpenPaths& paths, double level) {
  const BlockPrices prices(resources, basis, paths);
  LevelProof proof{.level = level, .row_prices = prices.rows, .noise = prices.noise};
  ExactSum unspent;
  for (Row row = 0; row < resources.size(); ++row) {
    unspent.add(prices.rows[row] * resources.limit(row));
    proof.unspent.size += std::abs(prices.rows[row]) * resources.limit(row);
  }
  for (const std::vector<CommodityId>& group : paths.groups()) {
    paths.visit_cheapest(group, prices.tolls, [&](CommodityId id, double length) {
      const Traffic& traffic = basis.traffic(id);
      if (!traffic.flows()) return;
      unspent.add(-length * traffic.at(level));
      proof.growth += length * traffic.slope;
      if (length > 0) proof.payers.push_back(id);
      const double saving = path_length(basis.key_path(id), prices.tolls) - length;
      if (saving > prices.noise) proof.cheaper.push_back({id, paths.visited_path()});
    });
  }
  proof.unspent.value = unspent.value();
  return proof;
}

}  // namespace fairc::maxmin
