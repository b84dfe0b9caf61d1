#pragma once

#include "runtime/stage.hpp"

namespace fairc {

/// Narrows the ranges to the rates that an optimum of the goal can have, by complementary slackness with its
/// traffic prices (see StageSolution). A rate that is dearer than it is worth stays at its lower bound, and a broken
/// line in a sum is left with the piece whose slope matches its price. With `is_held`, the goal's own rates are at
/// their lower bounds already.
void narrow_to_face(const Program& program, const Goal& goal, bool is_held, std::span<const double> rates,
                    std::span<const double> traffic_prices, std::vector<RateRange>& ranges);

}  // namespace fairc
