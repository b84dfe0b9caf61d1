#pragma once

#include "runtime/context.hpp"

namespace fairc {

struct ReroutingEffort {
  double moves = 0;
  double arc_visits = 0;  ///< A measure of work that, unlike time, is the same on every run
  Deadline deadline;
  double enough = 0;  ///< A cost at which to stop
};

/// Looks for the cheapest purchases that carry the rates of `start`, which follows the routing rules and fits the
/// capacities. The result is tallied, and costs no more than rounding `start` up.
Allocation reroute_for_purchases(const SolveContext& context, Allocation start, const ReroutingEffort& effort);

}  // namespace fairc
