#pragma once

#include <set>
#include <vector>

#include "tests/harness/policy_spec.hpp"

namespace fairc::testing {

struct PlainScenario {
  int period = 0;
  double time = 1;
  std::set<int> down;           ///< Links; none if it is intact
  std::vector<double> volumes;  ///< For each demand; 0 if it is absent
  std::vector<bool> cut_off;
  /// What each demand's and each group's rates are multiplied by.
  std::vector<double> demand_factors, group_factors;
  std::vector<double> whole_group_factors;  ///< With the demands that are cut off

  [[nodiscard]] bool serves(int demand) const { return volumes[demand] > 0 && !cut_off[demand]; }
};

/// By period. A spec without failures, traffics or periods has one.
std::vector<PlainScenario> plain_scenarios(const PolicySpec& spec);

}  // namespace fairc::testing
