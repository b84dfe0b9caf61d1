// Where every stage takes a demand's worst outcome, a plan needs only one number for each demand: its guaranteed rate
// θ. In a scenario the demand then has factor * θ, or its minimum if that is more.
#pragma once

#include <optional>
#include <string_view>

#include "compiler/goals/goals.hpp"
#include "compiler/scenarios/scenarios.hpp"

namespace fairc {

struct Guarantee {
  Problem master;  ///< The demands, on one link that nothing limits
  Goals goals;     ///< Of the guaranteed rates, each of which has a finite upper bound
  /// For each period and traffic, in the order of their scenarios, and each demand. 0 where no stage covers it.
  std::vector<std::vector<double>> factors;
};

/// Nothing if the Problem is not of that kind, and `obstacle` then says what it has.
std::optional<Guarantee> guarantee_of(const Problem& problem, std::string_view& obstacle);

}  // namespace fairc
