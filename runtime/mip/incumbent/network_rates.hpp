// The continuous problems within single-path routing, solved without LPs.
#pragma once

#include <optional>

#include "runtime/mip/incumbent/whole_routing.hpp"

namespace fairc {

/// The optimum if traffic could split, where solve_on_network applies to that.
std::optional<Allocation> relax_on_network(const SolveContext& context);

/// Under `single`: the best rates on the routing's paths, where solve_on_network applies to that.
std::optional<Allocation> rates_on_network(const SolveContext& context, const WholeRouting& routing);

/// Rates that fit the routing's paths, found in two passes over them: each connection has its minimum, and an equal
/// share of what is left on its fullest link. Nothing if the minimums do not fit, or if there are modules or set-up
/// costs.
std::optional<Allocation> equal_share_rates(const SolveContext& context, WholeRouting routing);

}  // namespace fairc
