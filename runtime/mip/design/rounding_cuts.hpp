// Inequalities over counts that are whole and not negative, and the ways to round them into stronger ones.
#pragma once

#include <span>
#include <vector>

#include "compiler/model/model_builder.hpp"

namespace fairc {

/// Σ coefficient * count >= least. The coefficients are positive, and the columns ascend.
struct CountCut {
  std::vector<Expression::Term> terms;
  double least = 0;
  bool has_flows = false;  ///< Then not all columns are counts, and the cut must not be rounded

  /// Negative if the point breaks the cut.
  [[nodiscard]] double slack(std::span<const double> point) const;
};

/// The mixed-integer rounding of cut / divisor. Its right-hand side is whole. So much of `least` as `doubt` may be
/// rounding, and does not call for another unit.
CountCut round_cut(const CountCut& cut, double divisor, double doubt);

/// With each coefficient raised to a whole number. The right-hand side must be whole.
CountCut with_whole_coefficients(CountCut cut);

/// Cuts that the point breaks, each half the sum of some of `cuts`, rounded up (Caprara and Fischetti's {0, 1/2}-cuts).
/// From the cuts around the parts of a partition of the nodes, these are the partition inequalities. All numbers in
/// `cuts` must be whole.
std::vector<CountCut> half_sum_cuts(std::vector<CountCut> cuts, std::span<const double> point);

}  // namespace fairc
