#pragma once

#include <vector>

#include "runtime/network/maxmin/resources.hpp"
#include "runtime/network/network_methods.hpp"

namespace fairc::maxmin {

/// Moves whole flows to paths with fewer hops where there is room. `flows` has the paths of each demand, and then those
/// of each purchase.
void shorten_paths(const SolveContext& context, const Resources& resources, std::vector<std::vector<PathFlow>>& flows);

}  // namespace fairc::maxmin
