// What to say of the links' utilization where a stage minimises it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runtime/allocation.hpp"

namespace fairc {

/// Those whose utilization is the highest. The allocation must have rates, and no scenarios.
std::vector<LinkId> peak_links(const Problem& problem, const Allocation& allocation);

/// The link's size as a part of its stated capacity, in the period in which that is largest.
double fullness(const Problem& problem, const Allocation& allocation, LinkId link);

/// is_bottleneck, or at the capacity that a design gives it in some period.
bool is_ever_bottleneck(const Problem& problem, const Allocation& allocation, LinkId id);

/// A sentence without its full stop, if the allocation has links above their ceilings.
std::optional<std::string> ceiling_warning(const Problem& problem, const Allocation& allocation);

}  // namespace fairc
