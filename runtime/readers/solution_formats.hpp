// The readers behind parse_solution. Each returns nothing if the text is not in its format.
#pragma once

#include <array>
#include <optional>

#include "runtime/readers/solution_file.hpp"
#include "runtime/readers/solution_lines.hpp"

namespace fairc {

std::optional<SolutionFile> read_cplex_xml(SolutionLines lines);
std::optional<SolutionFile> read_glpsol_raw(SolutionLines lines);
std::optional<SolutionFile> read_glpsol_report(SolutionLines lines);
std::optional<SolutionFile> read_highs_raw(SolutionLines lines);
std::optional<SolutionFile> read_highs_pretty(SolutionLines lines);
std::optional<SolutionFile> read_cbc(SolutionLines lines);
std::optional<SolutionFile> read_scip(SolutionLines lines);
std::optional<SolutionFile> read_lp_solve(SolutionLines lines);
std::optional<SolutionFile> read_miplib(SolutionLines lines);
std::optional<SolutionFile> read_gurobi(SolutionLines lines);

/// In the order in which they are tried: Gurobi's format has the fewest marks.
inline constexpr std::array kSolutionReaders{read_cplex_xml,    read_glpsol_raw, read_glpsol_report, read_highs_raw,
                                             read_highs_pretty, read_cbc,        read_scip,          read_miplib,
                                             read_lp_solve,     read_gurobi};

}  // namespace fairc
