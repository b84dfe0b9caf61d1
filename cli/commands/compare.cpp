#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/design_option.hpp"
#include "cli/idle_options.hpp"
#include "cli/link_failures.hpp"
#include "cli/progress_line.hpp"
#include "cli/report_output.hpp"
#include "cli/solver_options.hpp"
#include "cli/spec_input.hpp"
#include "report/compare/comparison_report.hpp"
#include "report/writers/escape.hpp"
#include "runtime/explain/failures.hpp"
#include "runtime/explain/utilization.hpp"
#include "support/deadline.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

Comparison compare_showing_progress(std::vector<Problem> problems, SolveOptions options) {
  ProgressLine line;
  line.follow(options);
  return compare_objectives(std::move(problems), options);
}

/// An infeasible or unbounded objective is a row like any other, unless all are.
ExitCode comparison_exit_code(const Comparison& comparison) {
  std::set<ExitCode> codes;
  for (const Contender& contender : comparison.contenders) codes.insert(exit_code_for(contender.allocation.status));
  return codes.contains(ExitCode::Stopped) ? ExitCode::Stopped : *codes.begin();
}

/// With none given, one that is absent stands for the spec's own.
std::vector<std::optional<std::string>> choices_or_own(const std::vector<std::string>& given) {
  std::vector<std::optional<std::string>> choices(given.begin(), given.end());
  if (choices.empty()) choices.emplace_back();
  return choices;
}

class CompareCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {
        "compare",
        "Solve one network under several objectives or routings, side by side",
        "Shows the throughput that each objective gives up, how even its rates are, and which allocations\n"
        "Lorenz-dominate or majorize which. The time limit holds for each objective.",
        {{R"x(fairc compare net.fair "leximin of rate" "sum of log(rate)")x", "Max-min against proportional fairness"},
         {R"x(fairc compare net.fair "min of share" "sum of share" -o choice.html)x", "The same with charts"},
         {"fairc compare net.fair --routing split --routing ecmp", "The spec's own objective under two routings"}}};
  }

  void declare(Arguments& arguments) override {
    spec_.declare(arguments);
    arguments.positionals("OBJECTIVE", "As in a spec, in quotes; a first \"maximize\" may be left out", objectives_)
        .required = false;
    arguments.repeated("--routing", "ROUTING",
                       "Try each objective, or the spec's own, under this: ecmp, \"split paths 3\"", routings_);
    destination_.declare(arguments);
    arguments.flag("--full", "Print every demand's rates as text, however many there are", full_);
    failures_.declare(arguments);
    design_.declare(arguments);
    solver_.declare(arguments);
  }

  ExitCode run() override {
    if (objectives_.empty() && routings_.empty())
      throw InputError("OBJECTIVE is required, unless there is a --routing");
    const SolveOptions options = solver_.options();
    std::vector<Problem> problems = compile_all();
    destination_.check(problems.front().files);
    if (std::ranges::all_of(problems, [&](const Problem& problem) { return is_gap_idle(problem, options); }))
      warn_of_idle_gap();
    if (full_ && destination_.format() != ReportFormat::Text) warn_of_idle("--full", "only text is ever shortened");
    if (buys_around_failures(problems.front())) print_warning(kBoughtAnewWarning);
    const Interruptible interruptible;
    const Comparison comparison = compare_showing_progress(std::move(problems), options);
    for (const Contender& contender : comparison.contenders) {
      const std::string name = contender_text(comparison, contender.problem);
      for (const std::string& note : contender.allocation.notes) print_notes({fmt::format("{}: {}", name, note)});
      if (const auto warning = ceiling_warning(contender.problem, contender.allocation))
        print_warning(printable(fmt::format("{}: {}", name, *warning)));
    }
    OutputFile out(destination_.path);
    switch (destination_.format()) {
      case ReportFormat::Text: write_text(out, comparison, full_); break;
      case ReportFormat::Json: write_json(out, comparison); break;
      case ReportFormat::Csv: write_csv(out, comparison); break;
      case ReportFormat::Html: write_html(out, comparison); break;
    }
    out.commit();
    return comparison_exit_code(comparison);
  }

 private:
  /// All before any solving, so that a mistake in the last objective costs no time.
  [[nodiscard]] std::vector<Problem> compile_all() const {
    const auto mentions_groups = [](const std::string& text) { return text.find("group") != std::string::npos; };
    const Spec spec =
        std::ranges::any_of(objectives_, mentions_groups) ? Spec::from_file_with_groups(spec_.path()) : spec_.read();
    std::vector<Problem> problems;
    std::set<std::string> warnings_shown;
    for (const std::optional<std::string>& objective : choices_or_own(objectives_)) {
      for (const std::optional<std::string>& routing : choices_or_own(routings_)) {
        CompileOptions options = spec_.options();
        options.objective = objective;
        options.routing = routing;
        Compilation compilation = spec.compile(options);
        const bool news = warnings_shown.insert(compilation.diagnostics_text()).second;
        problems.push_back(news ? accepted(std::move(compilation)).problem : std::move(compilation.problem));
        design_.apply(problems.back());
        failures_.apply(problems.back());
      }
    }
    return problems;
  }

  SpecInput spec_;
  DesignOption design_;
  std::vector<std::string> objectives_;
  std::vector<std::string> routings_;
  ReportDestination destination_;
  bool full_ = false;
  LinkFailures failures_;
  SolverOptions solver_;
};

}  // namespace

std::unique_ptr<Command> compare_command() { return std::make_unique<CompareCommand>(); }

}  // namespace fairc
