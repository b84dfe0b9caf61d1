// From the interior-point method's state to an Allocation in the spec's terms.
#pragma once

#include <span>
#include <vector>

#include "runtime/network/concave/barrier/interior_point.hpp"

namespace fairc::concave {

/// Sends `rate` over one path, or over the demand's fixed paths if that is empty.
DemandAllocation routed_whole(const SolveContext& context, DemandId demand, double rate, std::span<const ArcId> path);

/// `demands`, with the streams' rates and paths written over their entries.
std::vector<DemandAllocation> with_flows(const SolveContext& context, const Market& market, const InteriorPoint& method,
                                         std::vector<DemandAllocation> demands);

/// The lanes' prices without what is left of the barrier: 0 where there is room to spare.
std::vector<double> prices_without_barrier(const Lanes& lanes, const InteriorPoint& method);

/// The same prices in terms of links.
Prices link_prices(const SolveContext& context, const Lanes& lanes, std::span<const double> lane_prices);

}  // namespace fairc::concave
