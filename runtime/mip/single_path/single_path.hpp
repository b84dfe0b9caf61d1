// What the search over criteria does differently under `routing single`.
#pragma once

#include "runtime/mip/incumbent/incumbent.hpp"

namespace fairc {

/// Solves the problem with split traffic, fractional purchases and the concave `envelopes` of the goals, and leaves
/// time for rounding. If that is not enough for any rates, the incumbent is offered a plain routing instead.
ConvexResult relax_single_paths(const SolveContext& context, const Backend& backend, const Goals& envelopes,
                                Incumbent& incumbent);

/// Offers the incumbent whole routings that come close to `relaxed`.
void round_single_paths(const SolveContext& context, const Backend& backend, const Allocation& relaxed,
                        Incumbent& incumbent);

/// Looks for routings that beat the incumbent, which must exist, in one criterion and match it in those before. Returns
/// `bound`, or a smaller one that it has proved.
double search_single_paths(const SolveContext& context, const Allocation& relaxed, std::size_t criterion, double bound,
                           Incumbent& incumbent);

/// Whether a MIP has no hope of improving on that search.
bool too_many_routings(const SolveContext& context);

}  // namespace fairc
