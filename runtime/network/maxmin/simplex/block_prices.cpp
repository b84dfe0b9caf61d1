#include "runtime/network/maxmin/simplex/block_prices.hpp"

#include <algorithm>
#include <cmath>

namespace fairc::maxmin {

double least_saving(const KeyPathBasis& basis) {
  constexpr double kRounding = 1e-9;
  double largest = 0;
  for (const Row row : basis.prices().support) largest = std::max(largest, std::abs(basis.prices().values[row]));
  return kRounding * largest;
}

BlockPrices::BlockPrices(const Resources& resources, const KeyPathBasis& basis, const OpenPaths& paths)
    : noise(least_saving(basis)), rows(resources.size()) {
  for (const Row row : basis.prices().support) {
    const double price = basis.prices().values[row];
    if (price > noise || (price < -noise && paths.is_locked(row))) rows[row] = price;
    has_negative = has_negative || rows[row] < 0;
  }
  tolls = resources.tolls(rows);
}

}  // namespace fairc::maxmin
