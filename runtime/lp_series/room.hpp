// Questions about the room that is left for rates, whatever the objective.
#pragma once

#include <span>
#include <vector>

#include "runtime/lp_series/convex_program.hpp"

namespace fairc {

/// A solution that meets all lower bounds, or nothing if there is none. It generates the paths that this takes.
std::optional<LpStep> meet_lower_bounds(ConvexProgram& program);

/// Those of `demands` that cannot get a positive rate.
std::vector<DemandId> starved_demands(ConvexProgram& program, std::span<const DemandId> demands);

/// Those of `demands` that cannot rise above their lower bounds while all others keep theirs. It needs no prices.
std::vector<DemandId> blocked_demands(ConvexProgram& program, std::vector<DemandId> demands);

}  // namespace fairc
