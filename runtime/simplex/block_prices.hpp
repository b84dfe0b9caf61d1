#pragma once

#include <span>
#include <vector>

#include "runtime/simplex/key_path_basis.hpp"
#include "runtime/simplex/open_paths.hpp"

namespace fairc::simplex {

/// A path that costs less than its commodity's key path.
struct Candidate {
  CommodityId commodity = 0;
  Path path;
  double merit = 0;  ///< Its saving over the norm of its column, when last compared
};

/// The least saving, under the basis's prices, that is not rounding.
double least_saving(const KeyPathBasis& basis);

/// A block's prices, without those that are rounding or that are negative on a row that is not locked.
struct BlockPrices {
  BlockPrices(const Master& master, const KeyPathBasis& basis, const OpenPaths& paths);

  /// On the key path of a commodity that has traffic.
  [[nodiscard]] double key_toll(const KeyPathBasis& basis, CommodityId id) const {
    return (basis.key_mask(id) & tolled).any() ? path_length(basis.key_path(id), tolls) : 0;
  }

  double noise = 0;
  std::vector<double> rows;
  std::vector<double> tolls;
  ColumnMask tolled;
  bool has_negative = false;
};

}  // namespace fairc::simplex
