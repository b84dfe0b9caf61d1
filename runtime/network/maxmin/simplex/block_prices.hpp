#pragma once

#include <span>
#include <vector>

#include "runtime/network/maxmin/simplex/open_paths.hpp"

namespace fairc::maxmin {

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
  BlockPrices(const Resources& resources, const KeyPathBasis& basis, const OpenPaths& paths);

  double noise = 0;
  std::vector<double> rows;
  std::vector<double> tolls;
  bool has_negative = false;
};

}  // namespace fairc::maxmin
