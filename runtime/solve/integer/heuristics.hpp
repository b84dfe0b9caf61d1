// Good integer choices without a proof, found from the relaxation.
#pragma once

#include "runtime/solve/integer/incumbent.hpp"

namespace fairc {

/// Offers the incumbent choices that come close to `relaxed`, in which traffic splits and purchases are fractional.
void round_relaxation(const SolveContext& context, const Backend& backend, const Allocation& relaxed,
                      Incumbent& incumbent);

}  // namespace fairc
