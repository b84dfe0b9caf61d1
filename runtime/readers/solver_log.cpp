#include "runtime/readers/solver_log.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "runtime/readers/solution_lines.hpp"

namespace fairc {
namespace {

struct SummaryLabels {
  std::string_view objective;
  std::string_view bound;
  double rounding = 0;  ///< Absolute, for a bound with a fixed number of decimals
};

constexpr std::array<SummaryLabels, 5> kSummaryLabels{{
    {"  Primal bound", "  Dual bound"},                // HiGHS
    {"Best objective", ", best bound"},                // Gurobi
    {":  Objective =", "Current MIP best bound ="},    // CPLEX
    {"Primal Bound       :", "Dual Bound         :"},  // SCIP
    {"\nObjective value:", "\nLower bound:", 5e-4},    // CBC
}};

bool mentions_any(std::string_view log, std::initializer_list<std::string_view> phrases) {
  return std::ranges::any_of(phrases, [log](std::string_view phrase) { return mentions(log, phrase); });
}

}  // namespace

std::optional<double> number_in_log(std::string_view log, std::string_view label) {
  const std::size_t found = log.rfind(label);
  if (found == std::string_view::npos) return std::nullopt;
  const std::string_view rest = log.substr(found + label.size());
  const std::vector<std::string_view> words = words_in(rest.substr(0, rest.find_first_of(",)\n")));
  return words.empty() ? std::nullopt : finite_number(words.front());
}

std::optional<LoggedSearch> search_in_log(std::string_view log) {
  for (const SummaryLabels& labels : kSummaryLabels) {
    const std::optional<double> objective = number_in_log(log, labels.objective);
    const std::optional<double> bound = number_in_log(log, labels.bound);
    if (objective && bound) return LoggedSearch{*objective, std::abs(*objective - *bound) + labels.rounding};
  }
  return std::nullopt;
}

SolverClaim verdict_in_log(std::string_view log) {
  // The doubtful verdicts come first, since some of them contain a certain one.
  if (mentions_any(log, {"infeasible or unbounded", "unbounded or infeasible", "has no dual feasible solution",
                         "unbounded model", "model is unbounded", "has unbounded", " - unbounded:", " - unbounded.",
                         "integer unbounded"})) {
    return SolverClaim::InfeasibleOrUnbounded;
  }
  // CPLEX ends with the method and its verdict: "Presolve - Infeasible.", "Dual simplex - Infeasible:  Infeasibility
  // =".
  const bool infeasible = mentions_any(
      log, {"has no primal feasible solution", "has no integer feasible solution", "has no feasible solution",
            "model is infeasible\n", "infeasible model", "integer infeasible.", " - infeasible.", " - infeasible:"});
  return infeasible ? SolverClaim::Infeasible : SolverClaim::Nothing;
}

bool log_claims_optimum(std::string_view log, bool integer) {
  // "Optimal objective" is also said of a MIP's root.
  return mentions(log, integer ? "\noptimal solution found" : "\noptimal objective");
}

bool log_shows_limit(std::string_view log) {
  return mentions_any(log, {"time limit exceeded", "time limit reached", "node limit exceeded", "node limit reached",
                            "work limit reached", "iteration limit exceeded", "iteration limit reached",
                            "memory limit exceeded", "memory limit reached", "solve interrupted", " - aborted"});
}

}  // namespace fairc
