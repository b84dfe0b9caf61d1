#include "runtime/solve/integer/heuristics.hpp"

namespace fairc {

void round_relaxation(const SolveContext& /*context*/, const Backend& /*backend*/, const Allocation& relaxed,
                      Incumbent& incumbent) {
  incumbent.offer(relaxed);
}

}  // namespace fairc
