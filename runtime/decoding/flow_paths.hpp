#pragma once

#include <vector>

#include "compiler/routing/graph.hpp"
#include "runtime/allocation.hpp"

namespace fairc {

/// Takes loop-free paths from `source` to `target` that carry up to `amount` out of `flows`, which has an entry for
/// each arc. Cycles that it meets are cancelled.
std::vector<PathFlow> take_paths(const Graph& graph, NodeId source, NodeId target, double amount,
                                 std::vector<double>& flows);

}  // namespace fairc
