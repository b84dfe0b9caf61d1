// Whether an objective can grow for ever is a matter of routes, and is settled before any solver sees it.
#pragma once

#include <vector>

#include "compiler/formulation/reach.hpp"

namespace fairc {

/// For each party that counts and gains from any rate however high, a demand whose route nothing limits. Empty unless
/// they are enough to raise the goal's value, or its `rank`-th worst outcome, for ever.
std::vector<DemandId> endless_demands(const Goal& goal, const Reach& reach, std::size_t rank = 0);

/// How many demands must grow together for the goal's value to do so, or for its `rank`-th worst outcome.
std::size_t endless_needed(const Goal& goal, std::size_t rank = 0);

}  // namespace fairc
