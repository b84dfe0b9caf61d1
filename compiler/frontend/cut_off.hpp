#pragma once

#include <vector>

#include "compiler/problem/problem.hpp"

namespace fairc {

/// Finds the demands that outages leave no admissible path, without making a Problem for each scenario.
class CutOffSearch {
 public:
  CutOffSearch(const Problem& problem, std::vector<DemandId> demands);

  /// Those of its demands that have no path in the outage.
  std::vector<DemandId> in(const Outage& outage);

 private:
  Problem network_;  ///< With only those demands
  std::vector<DemandId> demands_;
};

}  // namespace fairc
