// HiGHS's own styles: raw (0), pretty (1) and sparse (4).
#include <algorithm>
#include <cctype>

#include "runtime/readers/solution_formats.hpp"

namespace fairc {
namespace {

SolverClaim highs_claim(std::string_view status, bool has_solution) {
  if (mentions(status, "infeasible or unbounded")) return SolverClaim::InfeasibleOrUnbounded;
  if (status == "Infeasible") return SolverClaim::Infeasible;
  if (status == "Unbounded") return SolverClaim::Unbounded;
  if (!has_solution) return SolverClaim::Nothing;
  return status == "Optimal" ? SolverClaim::Optimal : SolverClaim::Feasible;
}

/// `# Columns N` or `# Rows N`, then N lines of `NAME VALUE`. N is negative in the sparse style.
std::vector<SolutionFile::Listing> highs_raw_list(SolutionLines& lines, std::string_view title) {
  const std::string_view stated = lines.words(3)[2];
  if (!lines.after(title)) lines.damaged(title);
  const std::size_t size = lines.count(stated.substr(stated.starts_with('-') ? 1 : 0));
  std::vector<SolutionFile::Listing> list;
  for (lines.next(); list.size() < size; lines.next()) {
    const auto words = lines.words(2);
    list.push_back({std::string(words[0]), lines.number(words[1])});
  }
  return list;
}

/// The same names recur among the duals and in the basis.
void read_highs_duals(SolutionLines& lines, SolutionFile& solution) {
  if (!lines.seek("# Dual solution values")) return;
  lines.next();
  if (lines.words(1).front() != "Feasible") return;
  lines.next();
  highs_raw_list(lines, "# Columns");
  const std::vector<SolutionFile::Listing> duals = highs_raw_list(lines, "# Rows");
  for (std::size_t row = 0; row < std::min(duals.size(), solution.rows.size()); ++row) {
    solution.rows[row].dual = duals[row].value;
  }
}

/// Lines of `INDEX [STATUS] LOWER UPPER [PRIMAL [DUAL]] [TYPE] NAME`. Returns nothing if they have no values.
std::vector<SolutionFile::Listing> highs_pretty_table(SolutionLines& lines, std::string_view next_title) {
  std::vector<SolutionFile::Listing> list;
  lines.next();
  for (lines.next(); !lines.after(next_title); lines.next()) {
    auto words = lines.words(4);
    const std::string name(words.back());
    words.pop_back();
    std::erase_if(words, [](std::string_view word) { return std::isupper(static_cast<unsigned char>(word.front())); });
    if (words.size() > 3) list.push_back({name, lines.number(words[3])});
    if (words.size() > 4) list.back().dual = lines.number(words[4]);
  }
  return list;
}

}  // namespace

std::optional<SolutionFile> read_highs_raw(SolutionLines lines) {
  if (lines.line() != "Model status") return std::nullopt;
  lines.require_whole_last_line();
  lines.next();
  // It writes 13 decimals, whatever the magnitude.
  SolutionFile solution{.solver = "HiGHS", .status = std::string(lines.line()), .hides_gap = true, .digits = 12};
  lines.seek("# Primal solution values");
  lines.next();
  solution.claim = highs_claim(solution.status, lines.words(1).front() == "Feasible");
  if (!solution.has_solution()) return solution;

  lines.next();
  solution.objective = lines.number(lines.words(2)[1]);
  lines.next();
  solution.omits_zeros = lines.after("# Columns -").has_value();
  solution.columns = highs_raw_list(lines, "# Columns");
  if (solution.omits_zeros) return solution;
  solution.rows = highs_raw_list(lines, "# Rows");
  read_highs_duals(lines, solution);
  return solution;
}

std::optional<SolutionFile> read_highs_pretty(SolutionLines lines) {
  if (lines.line() != "Columns") return std::nullopt;
  lines.require_whole_last_line();
  SolutionFile solution{.solver = "HiGHS", .hides_gap = true, .digits = 6};
  solution.columns = highs_pretty_table(lines, "Rows");
  solution.rows = highs_pretty_table(lines, "Model status:");
  solution.status = *lines.after("Model status:");
  solution.claim = highs_claim(solution.status, !solution.columns.empty());
  if (solution.has_solution() && lines.seek("Objective value:")) solution.objective = lines.number(lines.words(3)[2]);
  return solution;
}

}  // namespace fairc
