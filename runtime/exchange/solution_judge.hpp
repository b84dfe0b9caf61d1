// Whether another solver's solution is optimal, and what that rests on.
#pragma once

#include <optional>
#include <span>

#include "emitters/name_map.hpp"
#include "runtime/allocation.hpp"
#include "runtime/readers/solution_values.hpp"
#include "runtime/readers/solver_log.hpp"

namespace fairc {

/// How long fairc searches by itself to confirm a solver's verdict.
inline constexpr double kSecondsToConfirm = 10;

/// What the solver has to show for its solution.
struct SolverEvidence {
  const NameMap& map;
  const SolutionFile& solution;
  const SolutionValues& values;  ///< The solver's own, before any mending
  int digits = 15;
  std::optional<LoggedSearch> log;
};

/// Sets the bounds and the status of a verified allocation, and notes what keeps it from being optimal, or that its
/// bound rests on the solver's word. `integer_gap` counts as optimal where there are integer choices.
void judge_solution(const Problem& problem, const Goals& goals, const SolverEvidence& evidence, double integer_gap,
                    Allocation& allocation);

/// " ('Optimal')", or nothing if the file has no status.
std::string quoted_status(const SolutionFile& solution);

}  // namespace fairc
