// Good single-path routings for problems of any size, without a proof.
#pragma once

#include "runtime/mip/incumbent/incumbent.hpp"

namespace fairc {

/// Offers the incumbent whole routings whose loads are close to those of `relaxed`, in which traffic splits.
void round_by_congestion(const SolveContext& context, const Allocation& relaxed, Incumbent& incumbent);

/// Moves connections of the incumbent for as long as that helps, or until `criterion` is within the gap of `bound`.
/// `patience` is the number of attempts in a row that may fail.
void reroute_incumbent(const SolveContext& context, const Allocation& relaxed, std::size_t criterion, double bound,
                       std::size_t patience, Incumbent& incumbent);

}  // namespace fairc
