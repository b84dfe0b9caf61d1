#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/design_option.hpp"
#include "cli/spec_input.hpp"
#include "grammar/source/source.hpp"
#include "report/writers/escape.hpp"
#include "report/writers/numbers.hpp"
#include "runtime/phrases.hpp"
#include "runtime/verify/result_file.hpp"
#include "support/errors.hpp"
#include "support/output_file.hpp"

namespace fairc {
namespace {

std::string verdict_text(const Problem& problem, const ResultCheck& check) {
  std::string text;
  if (!check.failed_links.empty()) {
    text +=
        printable(fmt::format("Checked without {}, marked as failed.", link_list(problem, check.failed_links))) + "\n";
  }
  for (const Violation& violation : check.violations) {
    text += fmt::format("{}: {}\n", violation.code, printable(violation.message));
  }
  if (!check.violations.empty()) {
    return text + fmt::format("The result does not pass: {}.\n", format_count(check.violations.size(), "violation"));
  }
  text += fmt::format("The result passes: {} and {} keep to the spec{}, to a relative tolerance of {}.\n",
                      format_count(problem.demands.size(), "demand"), format_count(problem.links.size(), "link"),
                      check.scenarios > 0 ? " in " + format_count(check.scenarios, "scenario") : "",
                      format_number(check.tolerance));
  if (check.bound_proved) return text + "Its prices prove the bound of the first objective.\n";
  return check.claims_optimal ? text + "That it is optimal rests on the solver's word: it holds no proof.\n" : text;
}

class VerifyCommand : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {.name = "verify",
            .summary = "Check a JSON result against a spec, with no solver",
            .details =
                "Exits with 0 if the result passes, and with 1 after naming each violation.\n"
                "Give the same -D values and --design as when it was solved.",
            .examples = {{"fairc verify net.fair result.json", "Check paths, limits, costs, values and bounds"},
                         {"fairc verify net.fair typed.json --tolerance 1e-4", "Allow for rounded numbers"}}};
  }

  void declare(Arguments& arguments) override {
    spec_.declare(arguments);
    arguments.positional("RESULT", "The JSON result; - is standard input", result_path_);
    design_.declare(arguments);
    arguments.option("--tolerance", "T", "Relative error to forgive (default: 1e-6, or the result's own up to 1e-3)",
                     [this](const std::string& text) {
                       options_.tolerance = parse_number_argument(text, kLeastTolerance);
                       if (*options_.tolerance >= 1) throw InputError("must be below 1");
                     });
    arguments.option("--gap", "G", "Gap that 'optimal' allows with integer choices (default: the result's, or 1e-4)",
                     [this](const std::string& text) { options_.integer_gap = parse_number_argument(text); });
  }

  ExitCode run() override {
    if (spec_.path() == "-" && result_path_ == "-") throw InputError("only one of the two files can be standard input");
    Problem problem = spec_.load().problem;
    design_.apply(problem);
    ResultCheck check;
    try {
      check = check_result(problem, decode_text(read_result_bytes(result_path_)).text, options_);
    } catch (const InputError& error) {
      throw InputError(fmt::format("cannot read {} as a result: {}", result_path_, error.what()));
    }
    write_file("-", verdict_text(problem, check));
    return check.violations.empty() ? ExitCode::Done : ExitCode::Failed;
  }

 private:
  static constexpr double kLeastTolerance = 1e-14;  ///< Below this, the check's own sums would fail it

  SpecInput spec_;
  DesignOption design_;
  std::string result_path_;
  ResultCheckOptions options_;
};

}  // namespace

std::unique_ptr<Command> verify_command() { return std::make_unique<VerifyCommand>(); }

}  // namespace fairc
