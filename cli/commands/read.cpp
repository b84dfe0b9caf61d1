#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/idle_options.hpp"
#include "cli/report_output.hpp"
#include "cli/solver_options.hpp"
#include "cli/spec_input.hpp"
#include "runtime/exchange/read_back.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

std::string exchanged_text(const std::string& path) {
  try {
    return decode_text(read_bytes(path, Pipes::Allowed)).text;
  } catch (const InputError& reason) {
    throw InputError(fmt::format("cannot read '{}': {}", path, reason.what()));
  }
}

class ReadCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"read",
            "Report another solver's solution in the spec's names",
            "Reads the solutions of glpsol (-w, -o), CBC, Clp, HiGHS, SCIP, Gurobi, CPLEX (XML) and lp_solve, and\n"
            "checks them against the spec. Give the same spec and -D values as to `fairc emit`.",
            {{"fairc read net.fair net.sol --map net.lp.map", "Check and report a solution of net.lp"},
             {"lp_solve -fmps net.mps | fairc read net.fair - --map net.mps.map", "Straight from a solver"}}};
  }

  void declare(Arguments& arguments) override {
    spec_.declare(arguments);
    arguments.positional("SOLUTION", "The solver's file, or - for standard input", solution_path_);
    arguments.option("--map", "FILE.map", "The name map that `fairc emit` wrote", map_path_).required = true;
    arguments.option("--log", "FILE", "The solver's log, for the bound that it proved with integer choices", log_path_);
    solver_.declare_gap(arguments);
    output_.declare(arguments);
  }

  ExitCode run() override {
    if ((spec_.path() == "-") + (solution_path_ == "-") + (map_path_ == "-") + (log_path_ == "-") > 1) {
      throw InputError("only one of the spec, the solution, the map and the log can be standard input");
    }
    const Compilation compilation = spec_.load();
    std::vector<std::string> inputs = compilation.problem.files;
    inputs.insert(inputs.end(), {solution_path_, map_path_, log_path_});
    output_.check(inputs);
    if (is_gap_idle(compilation.problem, solver_.options())) warn_of_idle_gap();
    const std::string map = exchanged_text(map_path_);
    const std::string solution = exchanged_text(solution_path_);
    const std::string log = log_path_.empty() ? "" : exchanged_text(log_path_);
    const Allocation allocation =
        read_back(compilation.problem, {map_path_, map}, {solution_path_, solution}, solver_.options(),
                  log_path_.empty() ? std::nullopt : std::optional(NamedText{log_path_, log}));
    const ExitCode code = output_.write(compilation.problem, allocation);
    // No limit has stopped this command, so a solution that is merely feasible is a success too.
    return allocation.has_rates() ? ExitCode::Done : code;
  }

 private:
  SpecInput spec_;
  SolverOptions solver_;
  AllocationOutput output_;
  std::string solution_path_;
  std::string map_path_;
  std::string log_path_;
};

}  // namespace

std::unique_ptr<Command> read_command() { return std::make_unique<ReadCommand>(); }

}  // namespace fairc
