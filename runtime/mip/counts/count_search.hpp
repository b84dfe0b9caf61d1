#pragma once

#include <optional>

#include "runtime/mip/incumbent/incumbent.hpp"

namespace fairc {

/// Whether there are no modules, no set-up costs, and no outcomes that are not concave.
bool has_only_paths_to_choose(const SolveContext& context);

/// Branch and bound on the numbers of connections on each arc, for small problems. Offers the incumbent routings that
/// beat it in one criterion and match it in those before, of which `bound` is known. Returns a bound that is no larger,
/// or nothing if the problem is not of its kind.
std::optional<double> search_counts(const SolveContext& context, const Allocation& relaxed, Incumbent& incumbent,
                                    std::size_t criterion, double bound);

}  // namespace fairc
