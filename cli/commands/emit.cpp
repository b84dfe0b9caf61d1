#include "runtime/exchange/emit.hpp"

#include <algorithm>
#include <cstdio>

#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/idle_options.hpp"
#include "cli/progress_line.hpp"
#include "cli/report_output.hpp"
#include "cli/solver_options.hpp"
#include "cli/spec_input.hpp"
#include "grammar/limits.hpp"
#include "support/deadline.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

class EmitCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"emit",
            "Write the model for another solver, with a name map",
            "A file holds one objective. Where the spec has several (`then`, `leximin`), --stage N solves and\n"
            "fixes those before the Nth. `fairc read` brings the solution back.",
            {{"fairc emit net.fair -o net.lp", "Write net.lp and net.lp.map"},
             {"fairc emit net.fair -o net.mps --segments 256", "Follow a curved outcome more closely"},
             {"fairc emit net.fair -o net.mod --stage 2", "The second objective, in MathProg"}}};
  }

  void declare(Arguments& arguments) override {
    spec_.declare(arguments);
    std::vector<std::pair<std::string, ModelFormat>> formats;
    formats.reserve(kModelFormats.size());
    for (const ModelFormatName& known : kModelFormats) formats.emplace_back(known.name, known.format);
    arguments.choice("--format", "By default the suffix of -o decides (.lp, .mps, .mod), and else it is lp",
                     std::move(formats), format_);
    arguments.option("-o,--output", "FILE", "Write the model to FILE, and the name map to FILE.map", request_.path);
    arguments.option("--map", "FILE", "Write the name map to this file instead", request_.map_path);
    arguments.option(
        "--segments", "N", fmt::format("Pieces for each curved outcome (default: {})", request_.what.segments),
        [this](const std::string& text) { request_.what.segments = parse_count_argument(text, 1, limits::kPieces); });
    arguments.option("--stage", "N", "The objective to write, from 1",
                     [this](const std::string& text) { request_.what.stage = parse_count_argument(text); });
    solver_.declare(arguments);
  }

  ExitCode run() override {
    request_.format = format_.value_or(model_format_of_path(request_.path).value_or(ModelFormat::Lp));
    SolveOptions options = solver_.options();
    const Compilation compilation = spec_.load();
    for (const std::string& path : {request_.path, request_.map_path}) {
      if (!path.empty()) ReportDestination{.path = path}.check(compilation.problem.files);
    }
    warn_of_idle_options(compilation.problem, options);
    const Interruptible interruptible;
    try {
      for (const std::string& warning : emit(compilation.problem, std::move(options))) print_warning(warning);
    } catch (const EarlierStageUnsolved& unsolved) {
      fmt::print(stderr, "fairc: error: {}\n", unsolved.what());
      return exit_code_for(unsolved.status);
    } catch (const Failure&) {
      if (!interrupt_requested()) throw;
      std::fputs("fairc: interrupted; no file was replaced\n", stderr);
      return ExitCode::Stopped;
    }
    return ExitCode::Done;
  }

 private:
  void warn_of_idle_options(const Problem& problem, const SolveOptions& options) const {
    if (request_.what.stage.value_or(1) == 1) {
      constexpr std::string_view kReason = "nothing is solved for the first stage";
      if (options.backend) warn_of_idle("the choice of solver", kReason);
      if (options.time_limit) warn_of_idle("--time-limit", kReason);
      if (options.gap != SolveOptions{}.gap) warn_of_idle("--gap", kReason);
    } else if (is_gap_idle(problem, options)) {
      warn_of_idle_gap();
    }
    if (request_.what.segments == ExportOptions{}.segments) return;
    const auto is_curved = [](const Goal& goal) { return !goal.curves.empty() && goal.curves.front().smooth(); };
    if (std::ranges::none_of(goals_of(problem).stages, is_curved)) warn_of_idle("--segments", "no outcome is curved");
  }

  [[nodiscard]] std::vector<std::string> emit(const Problem& problem, SolveOptions options) const {
    ProgressLine progress;
    progress.follow(options);
    return emit_model(problem, request_, options);
  }

  SpecInput spec_;
  SolverOptions solver_;
  EmitRequest request_;
  std::optional<ModelFormat> format_;
};

}  // namespace

std::unique_ptr<Command> emit_command() { return std::make_unique<EmitCommand>(); }

}  // namespace fairc
