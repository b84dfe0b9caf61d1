// A price of 1e9 beside prices of 1, or a utility that starts at -1e9, says "avoid this". A solver's tolerances are
// relative to the largest number, so it then loses sight of the rest. A milder penalty gives a relaxation, whose
// optimum is the true one if it pays none.
#pragma once

#include <functional>

#include "runtime/context.hpp"

namespace fairc {

using Optimizer = std::function<Allocation(const SolveContext&)>;

/// What `optimize` gives, with milder penalties where those are huge and can be avoided.
Allocation optimize_around_penalties(const SolveContext& context, const Optimizer& optimize);

}  // namespace fairc
