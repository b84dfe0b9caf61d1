// The real solver programs that tests send models through.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fairc::testing {

/// Whether the program is on PATH, where tests/highs stands in for `highs` once it is installed. If not, the test gets
/// a warning and should skip it; with CI=true in the environment the test fails.
bool has_solver(std::string_view program);

/// One way to solve a model file.
struct SolverRecipe {
  std::string format;  ///< As for `fairc emit`
  /// "MODEL" and "SOLUTION" stand for the files. Without the latter, the solution is the program's output.
  std::vector<std::string> command;
  int digits = 15;  ///< Of the solution

  [[nodiscard]] std::string model_name() const;
  [[nodiscard]] std::string description() const;
  /// Returns the text of the solution.
  [[nodiscard]] std::string solve(const std::string& model_path) const;
};

/// Every pair of a model format and a solution format, as far as the programs are there. HiGHS takes half a second to
/// start, so it is left out unless asked for.
std::vector<SolverRecipe> solver_recipes(bool with_highs);

}  // namespace fairc::testing
