#pragma once

#include "runtime/allocation.hpp"
#include "runtime/solve_options.hpp"

namespace fairc {

/// Raises rates in the first scenario of a tallied plan under `recovery reroute`, by its last objective, until none can
/// rise without another purchase. Returns whether any rose; the plan must then be tallied again.
bool hand_out_room(const Problem& problem, const SolveOptions& options, const Deadline& deadline, Allocation& plan);

}  // namespace fairc
