// Scenarios that share nothing, under an objective that adds up their values or takes the worst: each is solved alone.
#pragma once

#include <optional>
#include <string_view>

#include "runtime/allocation.hpp"
#include "runtime/solve_options.hpp"

namespace fairc {

/// What ties the scenarios together, if anything does.
std::string_view tie_between_scenarios(const Problem& problem);

/// A plan for tally_plan. Nothing if some scenario alone has no optimum though the whole may have one.
std::optional<Allocation> solve_apart(const Problem& problem, const SolveOptions& options, const Deadline& deadline);

}  // namespace fairc
