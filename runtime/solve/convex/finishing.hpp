// What follows the last stage.
#pragma once

#include "runtime/solve/convex/convex_program.hpp"

namespace fairc {

/// Whether an optimum of the goal may have rates that could rise at nobody's expense.
bool leaves_room(const Goal& goal);

/// Raises the goal's rates, the worst outcomes first, until none can rise unless another falls. A demand that nothing
/// limits keeps the rate that the goal needs, and is added to `endless`.
LpStep hand_out_room(ConvexProgram& program, const Goal& goal, const LpStep& optimum, std::vector<DemandId>& endless);

/// The same rates on the cheapest paths; where links cost nothing, on the shortest.
LpStep route_cheapest(ConvexProgram& program, std::span<const double> rates);

/// Gives the demands that nothing limits upper bounds, beyond their ceilings and their present `rates`, and returns
/// them.
std::vector<DemandId> cap_unlimited_rates(ConvexProgram& program, const Reach& reach, std::span<const double> rates);

}  // namespace fairc
