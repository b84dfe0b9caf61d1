#include "runtime/readers/solution_file.hpp"

#include <fmt/core.h>

#include "runtime/readers/solution_formats.hpp"
#include "support/errors.hpp"

namespace fairc {

SolutionFile parse_solution(std::string_view text, std::string_view file_name) {
  const SolutionLines lines(text, file_name);
  if (lines.at_end()) throw InputError(fmt::format("'{}' is empty: the solver wrote no solution", file_name));
  for (const auto read : kSolutionReaders) {
    if (std::optional<SolutionFile> solution = read(lines)) return std::move(*solution);
  }
  throw InputError(fmt::format(
      "'{}' is not a solution file that fairc recognises, or is truncated near its start; fairc reads those "
      "of glpsol, CBC, Clp, HiGHS, SCIP, Gurobi, CPLEX (XML) and lp_solve, and MIPLIB's layout",
      file_name));
}

}  // namespace fairc
