// A starting point near the central path, where a large barrier makes every objective much like proportional fairness.
#pragma once

#include <optional>
#include <vector>

#include "runtime/interior_point/restricted_master.hpp"

namespace fairc::ipm {

/// The barrier starts at this part of each block's weight, which is what it spends, or the mean of that.
inline constexpr double kFirstBarrier = 0.1;

struct Guess {
  std::vector<double> prices;  ///< For each row; 0 where there is no guess
  double total_weight = 0;     ///< Of the blocks
  double mean_price = 0;       ///< Of a unit of the demands' traffic
};

/// Gives the blocks their first routes, from `known` where that has any, starts them and places the thresholds.
/// `typical_rates` need only be of the right order. Nothing if a demand has no route past the rows without room.
std::optional<Guess> first_guess(RestrictedMaster& restricted, std::span<const double> typical_rates,
                                 const Allocation* known);

}  // namespace fairc::ipm
