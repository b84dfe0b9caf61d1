#pragma once

#include <span>
#include <vector>

#include "runtime/interior_point/path_store.hpp"

namespace fairc::ipm {

struct UsedPath {
  StoredPath path;
  double flow = 0;
};

/// A demand with several paths.
struct Split {
  DemandId demand = 0;
  const PathStore* store = nullptr;
  std::vector<UsedPath> paths;
};

/// An interior-point method spreads each demand over all its equally cheap paths. This gathers them onto few, with the
/// same total flows, and loads that rise by at most `slacks`, one for each row.
void merge_paths(std::span<Split> splits, std::vector<double> slacks);

}  // namespace fairc::ipm
