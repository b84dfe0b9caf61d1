#include "cli/solver_options.hpp"

#include <utility>
#include <vector>

#include "cli/progress_line.hpp"
#include "runtime/backend/external/known_solvers.hpp"
#include "support/errors.hpp"

namespace fairc {

void SolverOptions::declare(Arguments& arguments) {
  std::vector<std::pair<std::string, std::string>> solvers{{"auto", ""}};
  for (const KnownSolver& known : kKnownSolvers) solvers.emplace_back(known.name, known.name);
  arguments.choice("--solver", "auto (the default) uses a network method where one fits, and GLPK otherwise",
                   std::move(solvers), solver_);
  arguments.option("--solver-command", "COMMAND", "Any other solver, as 'PROGRAM {model} {solution}'",
                   [this](const std::string& line) { command_ = line; });
  arguments.option("--time-limit", "SECONDS", "Stop with the best so far (default: 60 with integer choices, else none)",
                   [this](const std::string& text) { limits_.time_limit = parse_number_argument(text); });
  declare_gap(arguments);
  arguments.flag("--verbose", "Log which methods are tried and why, and their progress, on standard error", verbose_);
}

void SolverOptions::declare_gap(Arguments& arguments) {
  arguments.option("--gap", "GAP", "With integer choices, the gap that counts as optimal (default: 1e-4)",
                   [this](const std::string& text) { limits_.gap = parse_number_argument(text); });
}

SolveOptions SolverOptions::options() const {
  if (command_ && !solver_.empty()) throw InputError("give either --solver or --solver-command, not both");
  SolveOptions options = limits_;
  if (verbose_) log_to_standard_error(options);
  if (command_) options.backend = make_command_backend(*command_);
  for (const KnownSolver& known : kKnownSolvers) {
    if (known.name == solver_) options.backend = known.make();
  }
  return options;
}

}  // namespace fairc
