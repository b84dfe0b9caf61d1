// One run of the interior-point method, to the point where its answer has been checked.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runtime/interior_point/restricted_master.hpp"

namespace fairc::ipm {

struct Run {
  Status status = Status::NoSolution;  ///< As in StageSolution
  std::string failure;
  Allocation allocation;
  double bound = kUnlimited;  ///< Of the master's objective

  std::vector<double> row_prices;   ///< 0 where a row has room
  std::vector<double> firm_prices;  ///< The same, but 0 wherever it has any room that counts
  // For each commodity.
  std::vector<double> traffic_prices;
  std::vector<double> multipliers;
  /// The smooth outcomes whose prices lie so far below the highest that their rates are not yet known. Ascending.
  std::vector<CommodityId> unresolved;
  std::size_t unsettled = 0;  ///< As in StageSolution
  double resolution = 0;      ///< The price below which that is so
};

/// Starts from the paths of `known`, if it is given. With a `rough` barrier it stops there, unchecked and Feasible.
Run run_interior_point(const StageTask& task, const Master& master, const OrderedObjective& objective,
                       const Allocation* known, double rough = 0);

}  // namespace fairc::ipm
