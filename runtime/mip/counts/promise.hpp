// What an allocation must look like to be as good as the incumbent. The less that leaves, the smaller the tree's LP.
#pragma once

#include <optional>

#include "runtime/context.hpp"

namespace fairc::counts {

struct Promise {
  std::vector<RateRange> ranges;
  std::vector<double> tolls;       ///< For each arc; empty if no path is ruled out
  std::vector<double> most_tolls;  ///< For each demand: none of its connections has a dearer path
};

/// For the allocations that reach `least` in the first criteria. The ceilings must be finite. `relaxed` lends its
/// prices, if it has any.
Promise promise_of(const SolveContext& context, const Allocation& relaxed, std::vector<double> ceilings,
                   std::span<const double> least);

}  // namespace fairc::counts
