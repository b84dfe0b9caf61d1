#pragma once

#include <set>
#include <vector>

#include "tests/harness/policy_spec.hpp"

namespace fairc::testing {

struct PlainRoute {
  std::vector<int> nodes;
  std::vector<int> links;
  int metric = 0;
  double share = 1;  ///< Under `ecmp`
};

/// The demand's admissible paths under the spec's routing and without the links that are `down`, by brute force.
std::vector<PlainRoute> plain_routes(const PolicySpec& spec, const PolicySpec::Demand& demand,
                                     const std::set<int>& down);

}  // namespace fairc::testing
