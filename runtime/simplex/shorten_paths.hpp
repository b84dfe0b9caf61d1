#pragma once

#include <vector>

#include "runtime/master/master.hpp"

namespace fairc::simplex {

/// Moves whole flows to paths with fewer hops where there is room. `flows` has the paths of each commodity.
void shorten_paths(const SolveContext& context, const Master& master, std::vector<std::vector<PathFlow>>& flows);

}  // namespace fairc::simplex
