#include "runtime/solve/solve.hpp"

#include "cli/commands.hpp"
#include "cli/design_option.hpp"
#include "cli/idle_options.hpp"
#include "cli/link_failures.hpp"
#include "cli/progress_line.hpp"
#include "cli/report_output.hpp"
#include "cli/solver_options.hpp"
#include "cli/spec_input.hpp"
#include "runtime/explain/failures.hpp"
#include "support/deadline.hpp"

namespace fairc {
namespace {

/// For when another program stopped with nothing while there is time left. The proof was that program's job, so the
/// plan comes without bounds.
Allocation own_plan(const Problem& problem, SolveOptions options, const Deadline& deadline, Allocation stopped) {
  constexpr double kSecondsForPlan = 10;
  options.backend = nullptr;
  options.time_limit = deadline.within(kSecondsForPlan).seconds_left();
  Allocation plan = solve(problem, options);
  if (!plan.has_rates()) return stopped;
  plan.status = Status::Feasible;
  plan.notes = {stopped.method + " stopped without a solution, so this is fairc's own plan"};
  plan.prices.reset();
  for (std::size_t stage = 0; stage < plan.objectives.size(); ++stage)
    plan.objectives[stage].bound = problem.stages[stage].minimizes() ? 0 : kUnlimited;
  return plan;
}

Allocation solve_showing_progress(const Problem& problem, SolveOptions options) {
  ProgressLine line;
  line.follow(options);
  const Deadline deadline = Deadline::after(options.time_limit.value_or(kUnlimited));
  Allocation allocation = solve(problem, options);
  if (options.backend && options.backend->took_word() && allocation.has_rates()) {
    allocation.notes.push_back("the bound rests on the word of " + options.backend->name() +
                               ", whose log shows none; fairc could not check it in time");
  }
  if (allocation.status != Status::NoSolution || !options.backend || options.backend->warm_starts()) return allocation;
  return deadline.passed() ? allocation : own_plan(problem, options, deadline, std::move(allocation));
}

class SolveCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"solve",
            "Find the best allocation for a spec, check it and explain it",
            "At the time limit or Ctrl-C it reports the best allocation so far, with a true bound.\n"
            "Exit codes: 0 optimal, 3 infeasible, 4 unbounded, 5 stopped early.",
            {{"fairc solve net.fair", "Print rates, paths, loads and bottlenecks"},
             {"fairc solve net.fair -o report.html", "Write a page with a map, charts and tables"},
             {"fairc solve net.fair -D B=150000 --fail e5 --format json", "Try another budget with one link down"},
             {"fairc solve net.fair --table links -o links.csv", "Write the links for a spreadsheet"}}};
  }

  void declare(Arguments& arguments) override {
    spec_.declare(arguments);
    output_.declare(arguments);
    failures_.declare(arguments);
    design_.declare(arguments);
    solver_.declare(arguments);
    output_.declare_probing(arguments);
  }

  ExitCode run() override {
    const SolveOptions options = solver_.options();
    Problem problem = spec_.load().problem;
    design_.apply(problem);
    failures_.apply(problem);
    output_.check(problem.files);
    if (is_gap_idle(problem, options)) warn_of_idle_gap();
    if (buys_around_failures(problem)) print_warning(kBoughtAnewWarning);
    const Interruptible interruptible;
    return output_.write(problem, solve_showing_progress(problem, options), options);
  }

 private:
  SpecInput spec_;
  DesignOption design_;
  AllocationOutput output_;
  LinkFailures failures_;
  SolverOptions solver_;
};

}  // namespace

std::unique_ptr<Command> solve_command() { return std::make_unique<SolveCommand>(); }

}  // namespace fairc
