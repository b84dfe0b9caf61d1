#include "cli/commands.hpp"
#include "cli/report_output.hpp"
#include "cli/spec_input.hpp"
#include "compiler/frontend/spec_text.hpp"
#include "support/output_file.hpp"

namespace fairc {
namespace {

class ExpandCommand : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"expand",
            "Print one self-contained spec, with imports and parameters resolved",
            "Every link and demand is written out under its name, with all that it takes from classes, imports\n"
            "and amendments, in the spec's unit. The result has the same optimum.",
            {{"fairc expand net.fair", "See what an import brought in"},
             {"fairc expand net.fair -D B=150000 -o case.fair", "Freeze one case in one file"}}};
  }

  void declare(Arguments& arguments) override {
    spec_.declare(arguments);
    arguments.option("-o,--output", "FILE", "Write to this file, not to standard output", output_);
  }

  ExitCode run() override {
    const Compilation compilation = accepted(spec_.load_draft());
    ReportDestination{.path = output_}.check(compilation.problem.files);
    write_file(output_, spec_text(compilation.problem));
    return ExitCode::Done;
  }

 private:
  SpecInput spec_;
  std::string output_ = "-";
};

}  // namespace

std::unique_ptr<Command> expand_command() { return std::make_unique<ExpandCommand>(); }

}  // namespace fairc
