// What follows from the rates, paths and reservations of all scenarios: sizes, purchases, costs and objectives.
#pragma once

#include "runtime/allocation.hpp"

namespace fairc {

/// As tally, for a Problem with scenarios. It reads `scenarios`, and the periods' reservations and purchases. Size that
/// is needed and was not bought is bought where it is cheapest, and what is never needed is given back. The modules
/// must suffice.
void tally_plan(const Problem& problem, Allocation& allocation, unsigned threads = 0);

/// The value and the parties' numbers of each of the Problem's stages, for a tallied plan. The plan may have been
/// found for other stages.
std::vector<StageResult> plan_objectives(const Problem& problem, const Allocation& allocation, unsigned threads = 0);

}  // namespace fairc
