#pragma once

#include <optional>
#include <vector>

#include "runtime/allocation.hpp"

namespace fairc::concave {

/// A tallied, Feasible allocation of these flows, with rates lowered towards their minimums, on the same paths, until
/// the capacities and the budget hold to rounding. Nothing if even the minimums do not fit on those paths.
std::optional<Allocation> fitted_allocation(const Problem& problem, const Goals& goals,
                                            std::vector<DemandAllocation> demands);

}  // namespace fairc::concave
