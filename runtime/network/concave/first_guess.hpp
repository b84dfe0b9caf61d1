#pragma once

#include <vector>

#include "runtime/network/concave/market.hpp"

namespace fairc::concave {

/// Positive prices of about the right size, and the lanes' loads at those prices.
struct Guess {
  std::vector<double> prices;
  std::vector<double> loads;
};

/// Raises the prices of overloaded lanes and lowers the others for a few rounds, each far cheaper than a Newton step.
/// It leaves every stream with the paths that were cheapest on the way.
Guess first_guess(Market& market, const Deadline& deadline);

}  // namespace fairc::concave
