// glpsol's two formats, which HiGHS imitates in its styles 2 and 3.
#include <algorithm>

#include "runtime/readers/solution_formats.hpp"

namespace fairc {
namespace {

/// From the line `s bas ROWS COLUMNS PRIMAL DUAL OBJECTIVE`, or `s mip|ipt ROWS COLUMNS STATUS OBJECTIVE`.
SolverClaim glpsol_raw_claim(bool basic, std::string_view primal, std::string_view dual) {
  if (primal == "n") return SolverClaim::Infeasible;
  if (primal == "o" || (basic && primal == "f" && dual == "f")) return SolverClaim::Optimal;
  if (basic && dual == "n") return primal == "f" ? SolverClaim::Unbounded : SolverClaim::InfeasibleOrUnbounded;
  return primal == "f" ? SolverClaim::Feasible : SolverClaim::Nothing;
}

SolverClaim glpsol_report_claim(std::string_view status) {
  if (status == "OPTIMAL" || status == "INTEGER OPTIMAL") return SolverClaim::Optimal;
  if (status == "FEASIBLE" || status == "INTEGER NON-OPTIMAL") return SolverClaim::Feasible;
  if (status == "INFEASIBLE (FINAL)" || status == "INTEGER EMPTY") return SolverClaim::Infeasible;
  return status == "UNBOUNDED" ? SolverClaim::Unbounded : SolverClaim::Nothing;
}

/// Lines of `MARK NUMBER [BASIS] VALUE [DUAL]`.
std::vector<SolutionFile::Listing> glpsol_raw_list(SolutionLines& lines, std::string_view mark, std::size_t size,
                                                   std::string_view kind) {
  const std::size_t value_at = kind == "bas" ? 3 : 2;
  const bool has_dual = kind != "mip";
  std::vector<SolutionFile::Listing> list;
  for (; list.size() < size; lines.next()) {
    const auto words = lines.words(value_at + (has_dual ? 2 : 1));
    if (words[0] != mark || lines.count(words[1]) != list.size() + 1) lines.damaged("the next row or column");
    list.push_back({.value = lines.number(words[value_at])});
    if (has_dual) list.back().dual = lines.number(words[value_at + 1]);
  }
  return list;
}

std::string_view glpsol_cell(std::string_view line, std::size_t start, std::size_t width) {
  const std::string_view cell = line.substr(std::min(start, line.size()), width);
  const std::size_t first = cell.find_first_not_of(' ');
  return first == std::string_view::npos ? "" : cell.substr(first, cell.find_last_not_of(' ') + 1 - first);
}

/// A table of fixed width. A long name, which may hold spaces, pushes its numbers to the next line.
std::vector<SolutionFile::Listing> glpsol_report_table(SolutionLines& lines, std::size_t size) {
  constexpr std::size_t kNameWidth = 12;
  constexpr std::size_t kNumberWidth = 13;
  constexpr std::string_view kPushedDown = "                    ";
  if (!lines.seek("   No.")) lines.truncated("a table is missing");
  const bool has_duals = lines.line().ends_with("Marginal");
  lines.next();
  lines.next();
  std::vector<SolutionFile::Listing> list;
  for (; list.size() < size; lines.next()) {
    const std::string_view number = lines.words(2).front();
    if (lines.count(number) != list.size() + 1) lines.damaged("the next row or column");
    const std::string_view first = lines.line();
    const std::size_t name_at = first.find(number) + number.size() + 1;
    SolutionLines following = lines;
    following.next();
    if (following.at_end()) lines.truncated("it ends within a table");
    const bool pushed = following.line().starts_with(kPushedDown);
    if (pushed) lines = following;

    // Two letters of status, then activity, lower bound, upper bound and marginal.
    const std::size_t value_at = (pushed ? kPushedDown.size() : name_at + kNameWidth + 1) + 3;
    list.push_back({std::string(glpsol_cell(first, name_at, pushed ? first.size() : kNameWidth)),
                    lines.number(glpsol_cell(lines.line(), value_at, kNumberWidth))});
    const std::string_view dual = glpsol_cell(lines.line(), value_at + 3 * (kNumberWidth + 1), kNumberWidth);
    if (has_duals) list.back().dual = dual.empty() || dual == "< eps" ? 0 : lines.number(dual);
  }
  return list;
}

std::string_view glpsol_header_field(SolutionLines& lines, std::string_view label) {
  if (!lines.seek(label) || lines.after(label)->empty()) lines.truncated("its header is incomplete");
  return *lines.after(label);
}

}  // namespace

std::optional<SolutionFile> read_glpsol_raw(SolutionLines lines) {
  const bool has_header = lines.after("c Problem:").has_value();
  SolutionFile solution{.solver = "glpsol"};
  for (; lines.line() == "c" || lines.after("c "); lines.next()) {
    if (const auto status = lines.after("c Status:")) solution.status = *status;
  }
  if (!has_header && !lines.after("s bas ") && !lines.after("s mip ") && !lines.after("s ipt ")) return std::nullopt;

  const bool basic = lines.after("s bas ").has_value();
  const auto words = lines.words(basic ? 7 : 6);
  const std::size_t rows = lines.count(words[2]);
  const std::size_t columns = lines.count(words[3]);
  solution.claim = glpsol_raw_claim(basic, words[4], words[5]);
  solution.objective = lines.number(words.back());
  lines.next();
  solution.rows = glpsol_raw_list(lines, "i", rows, words[1]);
  solution.columns = glpsol_raw_list(lines, "j", columns, words[1]);
  if (lines.line() != "e o f") lines.truncated("the closing 'e o f' is missing");
  return solution;
}

std::optional<SolutionFile> read_glpsol_report(SolutionLines lines) {
  if (!lines.after("Problem:")) return std::nullopt;
  SolutionFile solution{.solver = "glpsol", .digits = 6};
  const std::size_t rows = lines.count(glpsol_header_field(lines, "Rows:"));
  const std::size_t columns = lines.count(words_in(glpsol_header_field(lines, "Columns:")).front());
  solution.status = glpsol_header_field(lines, "Status:");
  solution.claim = glpsol_report_claim(solution.status);
  glpsol_header_field(lines, "Objective:");
  const auto objective = lines.words(3);  // Objective: [NAME =] VALUE (MAXimum)
  solution.objective = lines.number(objective[objective.size() - 2]);
  solution.rows = glpsol_report_table(lines, rows);
  solution.columns = glpsol_report_table(lines, columns);
  if (!lines.seek("End of output")) lines.truncated("the closing 'End of output' is missing");
  return solution;
}

}  // namespace fairc
