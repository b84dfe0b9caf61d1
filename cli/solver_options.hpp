#pragma once

#include <optional>
#include <string>

#include "cli/command.hpp"
#include "runtime/solve_options.hpp"

namespace fairc {

/// `--solver`, `--solver-command`, `--time-limit`, `--gap` and `--verbose`, for every command that solves.
class SolverOptions {
 public:
  void declare(Arguments& arguments);
  /// `--gap` alone, for a command that judges a solution and solves nothing.
  void declare_gap(Arguments& arguments);

  /// Throws InputError if the options contradict each other, and Failure if the solver is not installed.
  [[nodiscard]] SolveOptions options() const;

 private:
  std::string solver_;  ///< Empty for "auto"
  std::optional<std::string> command_;
  SolveOptions limits_;
  bool verbose_ = false;
};

}  // namespace fairc
