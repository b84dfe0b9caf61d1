// Scenarios that share no limit, each solved alone.
#pragma once

#include <optional>
#include <string_view>

#include "runtime/allocation.hpp"
#include "runtime/solve_options.hpp"

namespace fairc {

/// What ties the scenarios together, if anything does.
std::string_view tie_between_scenarios(const Problem& problem);

/// Whether the objective adds up the scenarios' values or takes the worst, so that one round proves its optimum.
/// Otherwise it is a sum of smooth outcomes in the worst part of the time, and the rounds only approach it.
bool solves_apart_at_once(const Problem& problem);

/// A plan for tally_plan. Nothing if some scenario alone has no optimum though the whole may have one.
std::optional<Allocation> solve_apart(const Problem& problem, const SolveOptions& options, const Deadline& deadline);

}  // namespace fairc
