// One run of the interior-point method, to the point where its answer has been checked demand by demand.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "runtime/network/concave/appetite.hpp"
#include "runtime/network/concave/columns/lanes.hpp"
#include "runtime/network/network_methods.hpp"

namespace fairc::concave {

struct Tier {
  Allocation allocation;       ///< Feasible and tallied
  std::vector<double> prices;  ///< For each lane
  /// The demands, other than held ones, whose rates are now known. Empty if the deadline passed first.
  std::vector<DemandId> settled;
  double resolution = 0;  ///< See InteriorPoint::resolution
};

/// Optimises the flows of the demands with these appetites, of which some are not held. `demands` has the others'
/// flows, and if `resumed`, flows for these to start from. Nothing if the method fails, or the minimums cannot be met.
std::optional<Tier> solve_tier(const SolveContext& context, const Lanes& lanes, std::span<const Appetite> appetites,
                               const std::vector<DemandAllocation>& demands, bool resumed);

}  // namespace fairc::concave
