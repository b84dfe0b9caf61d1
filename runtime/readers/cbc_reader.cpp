// The text solutions of CBC and Clp.
#include "runtime/readers/solution_formats.hpp"

namespace fairc {
namespace {

SolverClaim cbc_claim(std::string_view status) {
  if (mentions(status, "no integer solution")) return SolverClaim::Relaxation;
  if (mentions(status, "infeasible")) return SolverClaim::Infeasible;
  if (status == "Unbounded") return SolverClaim::Unbounded;
  if (status == "Optimal") return SolverClaim::Optimal;
  return status.starts_with("Optimal") || status.starts_with("Stopped") ? SolverClaim::Feasible : SolverClaim::Nothing;
}

}  // namespace

std::optional<SolutionFile> read_cbc(SolutionLines lines) {
  const std::size_t status_end = lines.line().find(" - objective value");
  if (status_end == std::string_view::npos) return std::nullopt;
  lines.require_whole_last_line();
  SolutionFile solution{.solver = "CBC", .digits = 8, .omits_zeros = true};
  solution.status = lines.line().substr(0, status_end);
  solution.claim = cbc_claim(solution.status);
  if (solution.has_solution()) solution.objective = lines.number(lines.words(1).back());

  // Lines of `[**] INDEX NAME VALUE DUAL`. Under `printingOptions all` the rows come first, and the index starts anew.
  std::optional<std::size_t> previous;
  for (lines.next(); !lines.at_end(); lines.next()) {
    const auto words = words_in(lines.after("**").value_or(lines.line()));
    if (words.size() < 3) lines.damaged("an index, a name and a value");
    const std::size_t index = lines.count(words[0]);
    if (previous && index <= *previous) {
      if (!solution.rows.empty()) lines.damaged("the end of the solution");
      solution.rows.swap(solution.columns);
    }
    previous = index;
    solution.columns.push_back({std::string(words[1]), lines.number(words[2]), finite_number(words.back())});
  }
  return solution;
}

}  // namespace fairc
