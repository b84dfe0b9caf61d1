#pragma once

#include <vector>

#include "runtime/network/concave/barrier/market.hpp"

namespace fairc::concave {

/// Where the method starts: positive prices of about the right size, the lanes' loads, and a barrier to match.
struct Guess {
  std::vector<double> prices;
  std::vector<double> loads;
  double barrier = 0;
};

/// Raises the prices of overloaded lanes and lowers the others for a few rounds, each far cheaper than a Newton step.
/// It leaves every stream with the paths that were cheapest on the way.
Guess first_guess(Market& market);

/// Starts the streams from an earlier answer, with prices of the size that those which are not held would pay.
Guess guess_from(Market& market, std::span<const DemandAllocation> demands);

}  // namespace fairc::concave
