#pragma once

#include "runtime/mip/incumbent/incumbent.hpp"

namespace fairc {

/// Whether branch and bound is likely to settle the purchases before any heuristic pays off.
bool is_small_design(const Problem& problem);

/// With thousands of demands, the relaxation may not end in time. Where cost comes first, this offers a design that
/// does not wait for it, and returns a bound on the cost.
std::optional<double> design_without_relaxation(const SolveContext& context, Incumbent& incumbent);

/// Offers the incumbent whole modules and set-ups near those of `relaxed`. Traffic must be free to split.
void round_purchases(const SolveContext& context, const Allocation& relaxed, Incumbent& incumbent);

/// Under `single`, where cost comes first: offers the incumbent its own rates on paths that need cheaper purchases.
void cheapen_single_paths(const SolveContext& context, const Allocation& relaxed, Incumbent& incumbent);

}  // namespace fairc
