// Scenarios that share no limit, each solved alone.
#pragma once

#include <optional>
#include <string_view>

#include "runtime/allocation.hpp"
#include "runtime/solve_options.hpp"

namespace fairc {

/// What ties the scenarios together, if anything does.
std::string_view tie_between_scenarios(const Problem& problem);

/// What solving the scenarios apart does for the objective.
enum class Separation : std::uint8_t {
  Proves,      ///< It adds up the scenarios' values, or takes the worst
  Approaches,  ///< It is a sum of smooth outcomes in the worst part of the time
  StandsIn,    ///< Each scenario's own optimum is a fair plan, but no more
};

Separation separation_of(const Stage& stage);

/// A plan for tally_plan. Nothing if some scenario alone has no optimum though the whole may have one.
std::optional<Allocation> solve_apart(const Problem& problem, const SolveOptions& options, const Deadline& deadline);

}  // namespace fairc
