// What a solver wrote, before anything in it is believed.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fairc {

/// What the solver says of its result.
enum class SolverClaim : std::uint8_t {
  Optimal,
  Feasible,  ///< It has a solution, and does not call it optimal
  Infeasible,
  Unbounded,
  InfeasibleOrUnbounded,
  Relaxation,  ///< The values ignore that some columns are integers
  Nothing,     ///< It stopped or failed without a solution
};

struct SolutionFile {
  struct Listing {
    std::string name;  ///< Empty in a file that goes by position
    double value = 0;
    std::optional<double> dual;
  };

  std::string solver;  ///< "CBC"
  SolverClaim claim = SolverClaim::Nothing;
  std::string status;  ///< In the solver's words; empty if the format has none
  /// For a MIP, "optimal" means only that the gap is within what the user set, which the file does not state.
  bool hides_gap = false;
  std::optional<double> objective;
  int digits = 15;           ///< Significant digits of the values
  bool omits_zeros = false;  ///< A column that is not listed is 0
  std::vector<Listing> columns;
  std::vector<Listing> rows;  ///< May be empty

  [[nodiscard]] bool has_solution() const { return claim == SolverClaim::Optimal || claim == SolverClaim::Feasible; }
};

/// Tells the format from the text, which is UTF-8. Throws InputError if it has none of the known formats, breaks its
/// format or is truncated.
SolutionFile parse_solution(std::string_view text, std::string_view file_name);

}  // namespace fairc
