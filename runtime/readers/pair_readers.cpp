// The formats that are little more than a name and a value on each line: SCIP's, MIPLIB's, Gurobi's and lp_solve's.
#include "runtime/readers/solution_formats.hpp"

namespace fairc {
namespace {

SolutionFile::Listing name_and_value(const SolutionLines& lines) {
  const auto words = lines.words(2);
  return {std::string(words[0]), lines.number(words[1])};
}

bool is_name_and_value(std::string_view line) {
  const auto words = words_in(line);
  return words.size() == 2 && !finite_number(words[0]) && finite_number(words[1]);
}

SolverClaim scip_claim(std::string_view status, bool has_solution) {
  if (status == "infeasible or unbounded") return SolverClaim::InfeasibleOrUnbounded;
  if (status == "infeasible") return SolverClaim::Infeasible;
  if (status == "unbounded") return SolverClaim::Unbounded;
  if (!has_solution) return SolverClaim::Nothing;
  return status == "optimal solution found" ? SolverClaim::Optimal : SolverClaim::Feasible;
}

/// The list under the current title, up to the next title.
std::vector<SolutionFile::Listing> lp_solve_list(SolutionLines& lines) {
  std::vector<SolutionFile::Listing> list;
  for (lines.next(); words_in(lines.line()).size() == 2; lines.next()) list.push_back(name_and_value(lines));
  return list;
}

}  // namespace

std::optional<SolutionFile> read_scip(SolutionLines lines) {
  SolutionFile solution{.solver = "SCIP", .omits_zeros = true};
  if (const auto status = lines.after("solution status:")) {
    solution.status = *status;
    lines.next();
  } else if (!lines.after("objective value:")) {
    return std::nullopt;
  }
  solution.claim = scip_claim(solution.status, !lines.after("no solution available"));
  if (!solution.has_solution()) return solution;
  const std::string_view objective = lines.words(3)[2];
  if (!lines.after("objective value:")) lines.damaged("the objective value");
  solution.objective = lines.number(objective);
  lines.require_whole_last_line();
  for (lines.next(); !lines.at_end(); lines.next()) solution.columns.push_back(name_and_value(lines));
  return solution;
}

// `=obj= VALUE` and the columns that are not 0, or `=infeas=` alone. Comments begin with `#`.
std::optional<SolutionFile> read_miplib(SolutionLines lines) {
  while (lines.after("#")) lines.next();
  SolutionFile solution{.solver = "MIPLIB", .hides_gap = true, .omits_zeros = true};
  if (lines.after("=infeas=")) {
    solution.claim = SolverClaim::Infeasible;
    return solution;
  }
  if (!lines.after("=obj=")) return std::nullopt;
  lines.require_whole_last_line();
  solution.claim = SolverClaim::Feasible;
  solution.objective = lines.number(*lines.after("=obj="));
  for (lines.next(); !lines.at_end(); lines.next()) {
    if (!lines.after("#")) solution.columns.push_back(name_and_value(lines));
  }
  return solution;
}

std::optional<SolutionFile> read_gurobi(SolutionLines lines) {
  SolutionFile solution{.solver = "Gurobi", .claim = SolverClaim::Feasible, .hides_gap = true};
  for (; lines.after("#"); lines.next()) {
    if (const auto objective = lines.after("# Objective value =")) solution.objective = lines.number(*objective);
  }
  if (!solution.objective && !is_name_and_value(lines.line())) return std::nullopt;
  lines.require_whole_last_line();
  for (; !lines.at_end(); lines.next()) {
    if (!lines.after("#")) solution.columns.push_back(name_and_value(lines));
  }
  return solution;
}

// Its standard output. Other text may come first, and under -i the last of several solutions counts.
std::optional<SolutionFile> read_lp_solve(SolutionLines lines) {
  SolutionFile solution{.solver = "lp_solve", .hides_gap = true, .digits = 6};
  bool suboptimal = false;
  while (!lines.at_end()) {
    if (lines.after("Actual values of the variables:")) {
      solution.columns = lp_solve_list(lines);
      continue;
    }
    if (lines.after("Actual values of the constraints:")) {
      solution.rows = lp_solve_list(lines);
      if (solution.rows.empty()) lines.truncated("it lists no constraints under their title");
      continue;
    }
    if (const auto verdict = lines.after("This problem is ")) {
      solution.status = lines.line();
      solution.claim = *verdict == "unbounded"    ? SolverClaim::Unbounded
                       : *verdict == "infeasible" ? SolverClaim::Infeasible
                                                  : SolverClaim::Nothing;
    } else if (lines.line() == "Suboptimal solution" || lines.line() == "Timeout" || lines.after("Improved solution")) {
      solution.status = lines.line();
      suboptimal = true;
    } else if (const auto objective = lines.after("Value of objective function:")) {
      solution.objective = lines.number(*objective);
    }
    lines.next();
  }
  if (!solution.objective) return solution.status.empty() ? std::nullopt : std::optional(solution);
  lines.require_whole_last_line();
  if (solution.columns.empty()) lines.truncated("it lists no variables, which lp_solve prints from -S2 up");
  solution.claim = suboptimal ? SolverClaim::Feasible : SolverClaim::Optimal;
  return solution;
}

}  // namespace fairc
