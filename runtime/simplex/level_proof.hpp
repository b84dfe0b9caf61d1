#pragma once

#include <vector>

#include "runtime/simplex/block_prices.hpp"

namespace fairc::simplex {

/// What a block's prices say when every commodity is charged for its cheapest open path.
///
/// Whatever the routing, those charges cannot exceed the worth of the rows' limits. If they already reach it, no
/// demand that pays can gain traffic unless another that pays loses some.
struct LevelProof {
  double level = 0;  ///< At which the traffic was charged
  std::vector<double> row_prices;
  double noise = 0;
  /// For each of the master's commodities, the charge for a unit more of its traffic. Those with one are the *payers*.
  std::vector<double> prices;
  SizedSum unspent;   ///< The worth less the charges
  double growth = 0;  ///< Of the charges, for each unit of level
  /// The paths that cost less than their key paths. If there are any, the block is not a bottleneck.
  std::vector<Candidate> cheaper;

  /// How far above `level` the prices let the payers rise together. It needs a positive growth.
  [[nodiscard]] double headroom() const;
};

/// Any prices give a true bound, so the proof does not rest on the basis being right.
LevelProof prove_level(const Master& master, const KeyPathBasis& basis, OpenPaths& paths, double level);

}  // namespace fairc::simplex
