// Whether an objective can grow for ever is a matter of routes, and is settled before any solver sees it.
#pragma once

#include <vector>

#include "compiler/formulation/criterion.hpp"

namespace fairc {

/// The goal's demands that count, gain from any rate however high, and have a route that nothing limits.
std::vector<DemandId> endless_demands(const Goal& goal, const Reach& reach);

/// How many demands must grow together for the goal's value to do so, or for its `rank`-th worst outcome.
std::size_t endless_needed(const Goal& goal, std::size_t rank = 0);

}  // namespace fairc
