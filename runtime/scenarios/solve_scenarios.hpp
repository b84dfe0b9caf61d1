// The table of methods for a Problem with scenarios. See docs/methods-scenarios.md.
#pragma once

#include "runtime/allocation.hpp"
#include "runtime/solve_options.hpp"

namespace fairc {

/// As solve, without the verifier.
Allocation solve_scenarios(const Problem& problem, const SolveOptions& options);

}  // namespace fairc
