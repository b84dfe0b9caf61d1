#pragma once

#include <optional>
#include <span>
#include <vector>

#include "compiler/routing/graph.hpp"
#include "compiler/routing/path_limits.hpp"

namespace fairc {

/// The loop-free paths within the limits, in the order of their link names. Nothing if there are more than `most`, or
/// if the search takes much longer than that many should.
std::optional<std::vector<Path>> all_paths(const Graph& graph, std::span<const double> arc_delays, NodeId source,
                                           NodeId target, PathLimits limits, std::size_t most);

}  // namespace fairc
