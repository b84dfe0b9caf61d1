#pragma once

#include <vector>

#include "tests/harness/policy_spec.hpp"

namespace fairc::testing {

struct PlainRoute {
  std::vector<int> nodes;
  std::vector<int> links;
  int metric = 0;
  double share = 1;  ///< Under `ecmp`
};

/// The demand's admissible paths under the spec's routing, by brute force.
std::vector<PlainRoute> plain_routes(const PolicySpec& spec, const PolicySpec::Demand& demand);

}  // namespace fairc::testing
