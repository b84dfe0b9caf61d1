#pragma once

#include "runtime/allocation.hpp"

namespace fairc::concave {

/// Tallies the allocation, and lowers rates towards their minimums, on the same paths, until the capacities and the
/// budget hold to rounding. False if even the minimums do not fit on those paths.
bool fit_within_limits(const Problem& problem, const Goals& goals, Allocation& allocation);

}  // namespace fairc::concave
