#pragma once

#include <span>
#include <vector>

#include "runtime/network/concave/lanes.hpp"

namespace fairc::concave {

struct UsedPath {
  std::span<const ArcId> arcs;
  Column column;
  double flow = 0;
  double reach = 0;  ///< See Route
};

/// One demand's paths.
using Split = std::vector<UsedPath>;

/// An interior-point method spreads each demand over all its equally cheap paths. This gathers them onto few, with the
/// same total flows, and loads that rise by at most `slacks`, one for each lane.
void merge_paths(std::span<Split> splits, std::vector<double> slacks);

}  // namespace fairc::concave
