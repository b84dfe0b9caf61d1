#include "runtime/simplex/block_prices.hpp"

#include <algorithm>
#include <cmath>

namespace fairc::simplex {

double least_saving(const KeyPathBasis& basis) {
  double largest = 0;
  for (const Row row : basis.prices().support) largest = std::max(largest, std::abs(basis.prices().values[row]));
  return kNegligible * largest;
}

BlockPrices::BlockPrices(const Master& master, const KeyPathBasis& basis, const OpenPaths& paths)
    : noise(least_saving(basis)), rows(master.rows.size()) {
  for (const Row row : basis.prices().support) {
    const double price = basis.prices().values[row];
    if (price > noise || (price < -noise && paths.is_locked(row))) rows[row] = price;
    has_negative = has_negative || rows[row] < 0;
  }
  tolls = master.tolls(rows);
  for (std::size_t column = 0; column < tolls.size(); ++column) {
    if (tolls[column] != 0) tolled.set(column % tolled.size());
  }
}

}  // namespace fairc::simplex
