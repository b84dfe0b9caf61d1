// What a solver's log says that its solution file does not.
#pragma once

#include <optional>
#include <string_view>

#include "runtime/readers/solution_file.hpp"

namespace fairc {

/// The number after the last `label` in a log, if there is one and it is finite.
std::optional<double> number_in_log(std::string_view log, std::string_view label);

/// The end of a branch and bound, in the terms of the model file.
struct LoggedSearch {
  double objective = 0;
  double gap = 0;  ///< Absolute, with room for the log's rounding
};

/// From the summary of HiGHS, Gurobi, CPLEX, SCIP or CBC. Nothing unless it has both a solution and a bound.
std::optional<LoggedSearch> search_in_log(std::string_view log);

/// Infeasible, InfeasibleOrUnbounded or Nothing. glpsol's presolver leaves the status in its file undefined, and Gurobi
/// and CPLEX write no file without a solution.
SolverClaim verdict_in_log(std::string_view log);

/// Whether Gurobi, whose file has no status, says that it solved an LP, or a MIP if `integer`.
bool log_claims_optimum(std::string_view log, bool integer);

/// Whether the solver stopped at one of its own limits on time or work.
bool log_shows_limit(std::string_view log);

}  // namespace fairc
