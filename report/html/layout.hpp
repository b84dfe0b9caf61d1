#pragma once

#include <vector>

#include "compiler/problem/problem.hpp"

namespace fairc {

/// A place for each node, with y upward and in no particular unit. If most nodes have coordinates they keep them, and
/// the others go among their neighbours; otherwise distances follow hop counts. The same Problem gives the same places.
std::vector<Point> lay_out_nodes(const Problem& problem);

}  // namespace fairc
