// The few rates that a master needs in place of all those of all scenarios.
#pragma once

#include <optional>
#include <string_view>

#include "compiler/goals/goals.hpp"
#include "compiler/scenarios/scenarios.hpp"

namespace fairc {

/// Where every stage takes a demand's worst outcome, one guaranteed rate θ for each demand will do: in a scenario the
/// demand has factor * θ, or its minimum if that is more. Where all stages are fair between the same sets of demands,
/// each set has a guaranteed total in each scenario, which its members make up as they can.
struct Guarantee {
  Problem master;  ///< Its demands stand for the parties, on one link that nothing limits
  Goals goals;     ///< Of the guaranteed rates
  /// Those with finite upper bounds: for demands once, and for sets in each scenario.
  std::vector<Goals> blocks;
  /// For each period and traffic, in the order of their scenarios, and each demand. 0 where it has no θ.
  std::vector<std::vector<double>> factors;
  std::vector<Party> sets;
};

/// Nothing if the Problem is of neither kind, and `obstacle` then says what it has.
std::optional<Guarantee> guarantee_of(const Problem& problem, std::string_view& obstacle);

}  // namespace fairc
