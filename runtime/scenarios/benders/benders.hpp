// Benders' decomposition: a master of guaranteed rates and purchases, and metric inequalities from the scenarios.
#pragma once

#include "runtime/scenarios/benders/separator.hpp"

namespace fairc {

// Both return a plan for tally_plan. If it is only Feasible, its routings may not fit. They throw RoutingStalled.

/// The master is a series of LPs or MIPs. See PlanSeries::run.
Allocation solve_with_purchases(const Problem& problem, const Guarantee& guarantee, bool buys_cheapest,
                                const SolveOptions& options, const Deadline& deadline);

/// For demands as parties, where purchases limit nothing and no stage minimises. The master is a Problem of rates and
/// limits, for the network methods.
Allocation solve_for_rates(const Problem& problem, const Guarantee& guarantee, const SolveOptions& options,
                           const Deadline& deadline);

}  // namespace fairc
