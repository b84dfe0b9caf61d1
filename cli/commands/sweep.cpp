#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/design_option.hpp"
#include "cli/idle_options.hpp"
#include "cli/link_failures.hpp"
#include "cli/progress_line.hpp"
#include "cli/report_output.hpp"
#include "cli/solver_options.hpp"
#include "cli/spec_input.hpp"
#include "cli/sweep_output.hpp"
#include "report/sweep/sweep_report.hpp"
#include "runtime/sweep/checkpoint.hpp"
#include "runtime/sweep/shard_file.hpp"
#include "runtime/sweep/sweeper.hpp"
#include "support/deadline.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

constexpr std::uint32_t kMostSweepJobs = 1024;

Shard parse_shard_argument(std::string_view text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos) throw InputError("expected I/N, such as 1/4");
  const std::uint32_t count = parse_count_argument(text.substr(slash + 1), 1, kMaxVariants);
  return {parse_count_argument(text.substr(0, slash), 1, count), count};
}

std::string rows_finished(const Sweep& sweep) {
  return fmt::format("{} of {} variants", sweep.rows.size(), sweep.expected_rows());
}

class SweepCommand : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {
        .name = "sweep",
        .summary = "Solve many variants of a spec, a row each",
        .details =
            "An infeasible variant is a row like any other. The time limit is for each variant.\n"
            "With -o FILE, finished rows are kept beside it, and the same command resumes an\n"
            "interrupted sweep.",
        .examples = {{"fairc sweep net.fair --over B=90000:150000:10000", "What each budget buys"},
                     {"fairc sweep net.fair --over C=1Gbps,10Gbps --over a=0:2:0.5 -o grid.csv", "A grid"},
                     {"fairc sweep net.fair --failures -o failures.html", "Every single-link failure"},
                     {"fairc sweep net.fair --scenarios --design plan.json", "Where a plan meets the minimums"},
                     {"fairc sweep net.fair --failures --shard 1/4 -o part-1.shard", "A quarter, for 'fairc merge'"}}};
  }

  void declare(Arguments& arguments) override {
    spec_.declare(arguments);
    arguments.add({.name = "--over",
                   .value_name = "NAME=VALUES",
                   .help = "Vary a parameter over FROM:TO:STEP or A,B,C; several make a grid",
                   .count = Argument::Count::Several,
                   .take = [this](const std::string& text) { request_.axes.push_back(parse_axis(text)); }});
    arguments.flag("--failures", "Let each link fail in turn", request_.failures);
    arguments.flag("--baseline", "With --failures, add a row in which no link fails", request_.baseline);
    arguments.flag("--scenarios", "Solve each of the spec's scenarios alone, as a rule with --design",
                   request_.scenarios);
    arguments.flag("--rates", fmt::format("List each demand's rate even if there are over {}", kFewDemands),
                   request_.all_rates);
    arguments.flag("--price-of-fairness", "Find the throughput that each variant gives up, even where that is slow",
                   request_.price_of_fairness);
    arguments.option("-j,--jobs", "N", "Variants to solve at once (default: one for each core)",
                     [this](const std::string& text) { jobs_ = parse_count_argument(text, 1, kMostSweepJobs); });
    arguments.option("--shard", "I/N", "Solve only part I of N, from 1, and write it for 'fairc merge'",
                     [this](const std::string& text) { shard_ = parse_shard_argument(text); });
    always_failed_.declare(arguments);
    design_.declare(arguments);
    destination_.declare(arguments);
    solver_.declare(arguments);
  }

  ExitCode run() override {
    request_.definitions = spec_.options().definitions;
    request_.solving = solver_.options();
    request_.design = design_.design();
    request_.version = FAIRC_VERSION;
    const Sweeper sweeper(spec_.read(), request_);
    Problem sample = accepted(sweeper.sample()).problem;
    design_.apply(sample);
    always_failed_.apply(sample);
    destination_.check(sample.files);
    // With --over, another variant may have a set-up cost or a utility that is not concave.
    if (request_.axes.empty() && is_gap_idle(sample, request_.solving)) warn_of_idle_gap();
    Sweep sweep{.plan = sweeper.plan(sample),
                .shard = shard_.value_or(Shard{}),
                .report_format = stored_format_name(destination_.format())};

    // A pipe can be opened only once. A file is opened again later, so that a kill leaves no temporary file.
    std::optional<OutputFile> out(std::in_place, destination_.path);
    std::optional<Checkpoint> checkpoint;
    if (out->is_regular()) {
      out.reset();
      checkpoint.emplace(destination_.path, sweep);
      if (!sweep.rows.empty()) print_notes({fmt::format("resuming after {}", rows_finished(sweep))});
    }

    const Interruptible interruptible;
    solve_rows(sweeper, sweep, checkpoint);
    if (!out) out.emplace(destination_.path);
    write(*out, sweep);
    if (!sweep.complete()) {
      print_notes({fmt::format("interrupted after {}; {}", rows_finished(sweep),
                               checkpoint ? "the same command resumes from " + checkpoint->path()
                                          : "only a sweep with -o FILE can be resumed")});
    }
    const ExitCode code = conclude_sweep(sweep);
    if (checkpoint && sweep.complete() && code != ExitCode::Failed) checkpoint->remove();
    return code;
  }

 private:
  void solve_rows(const Sweeper& sweeper, Sweep& sweep, std::optional<Checkpoint>& checkpoint) const {
    ProgressLine progress;
    sweeper.run(sweep, jobs_, [&](const SweepRow& row) {
      // A solver's failure may pass, so the next run tries that variant again.
      if (checkpoint && row.status != kFailedVariant) checkpoint->add(row);
      progress.show(rows_finished(sweep));
    });
  }

  void write(OutputFile& out, const Sweep& sweep) const {
    if (shard_) {
      out.write(shard_header_line(sweep));
      for (const SweepRow& row : sweep.rows) out.write(shard_row_line(row));
    } else {
      write_sweep(out, sweep, destination_.format());
    }
    out.commit();
  }

  SpecInput spec_;
  DesignOption design_;
  LinkFailures always_failed_;
  SweepRequest request_;
  unsigned jobs_ = 0;
  std::optional<Shard> shard_;
  ReportDestination destination_;
  SolverOptions solver_;
};

}  // namespace

std::unique_ptr<Command> sweep_command() { return std::make_unique<SweepCommand>(); }

}  // namespace fairc
