// CPLEX's XML solutions.
#include <fmt/core.h>
#include <pugixml.hpp>

#include "runtime/readers/solution_formats.hpp"

namespace fairc {
namespace {

/// From solutionStatusValue. 102, "integer optimal, tolerance", is within a gap that the file does not state.
SolverClaim cplex_claim(int status, bool has_solution) {
  switch (status) {
    case 1:
    case 101:
    case 102: return SolverClaim::Optimal;
    case 2:
    case 118: return SolverClaim::Unbounded;
    case 3:
    case 103: return SolverClaim::Infeasible;
    case 4:
    case 119: return SolverClaim::InfeasibleOrUnbounded;
    default: return has_solution ? SolverClaim::Feasible : SolverClaim::Nothing;
  }
}

}  // namespace

std::optional<SolutionFile> read_cplex_xml(SolutionLines lines) {
  const std::string_view text = lines.text();
  if (!lines.words(1).front().starts_with('<') || text.find("<CPLEXSolution") == std::string_view::npos) {
    return std::nullopt;
  }
  pugi::xml_document document;
  if (const auto parsed = document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
      !parsed) {
    lines.truncated(fmt::format("its XML is incomplete or damaged ({})", parsed.description()));
  }
  // A pool begins with the incumbent.
  const pugi::xml_node pool = document.child("CPLEXSolutions");
  const pugi::xml_node root = (pool ? pool : document).child("CPLEXSolution");
  const pugi::xml_node header = root.child("header");
  const int status = header.attribute("solutionStatusValue").as_int();

  SolutionFile solution{.solver = "CPLEX", .status = header.attribute("solutionStatusString").value()};
  solution.hides_gap = status == 102;
  solution.objective = finite_number(header.attribute("objectiveValue").value());
  const int write_level = header.attribute("writeLevel").as_int();
  solution.omits_zeros = write_level == 3;
  if (write_level == 2 || write_level == 4) lines.truncated("it lists the integer variables only; set writelevel to 1");

  for (const pugi::xml_node variable : root.child("variables").children("variable")) {
    const std::optional<double> value = finite_number(variable.attribute("value").value());
    const std::string name = variable.attribute("name").value();
    if (!value || name.empty()) lines.truncated("a variable has no name or no value");
    solution.columns.push_back({name, *value});
  }
  // Their values are slacks, so only the duals are of use.
  for (const pugi::xml_node row : root.child("linearConstraints").children("constraint")) {
    if (const std::optional<double> dual = finite_number(row.attribute("dual").value())) {
      solution.rows.push_back({.name = row.attribute("name").value(), .dual = dual});
    }
  }
  solution.claim = cplex_claim(status, !solution.columns.empty());
  return solution;
}

}  // namespace fairc
