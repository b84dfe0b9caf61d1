#pragma once

#include <span>
#include <vector>

#include "compiler/formulation/program.hpp"
#include "runtime/allocation.hpp"

namespace fairc {

/// The prices of a Program's rows, in the spec's terms. `tolls` has what a unit of traffic pays on each arc. A price
/// is the difference between a toll and costs and holds their rounding, so one below `accuracy` of its toll counts as
/// 0.
Prices prices_of(const Program& program, std::span<const double> row_prices, std::vector<double> tolls,
                 double utilization, double accuracy);

}  // namespace fairc
