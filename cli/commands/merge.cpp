#include "runtime/sweep/merge.hpp"

#include "cli/commands.hpp"
#include "cli/report_output.hpp"
#include "cli/sweep_output.hpp"
#include "report/sweep/sweep_report.hpp"

namespace fairc {
namespace {

class MergeCommand : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {.name = "merge",
            .summary = "Join a sweep's shards",
            .details =
                "Writes, byte for byte, what the sweep would have written without --shard. --format, or a\n"
                "suffix .json, .csv or .html after -o, chooses another format. Shards that are missing,\n"
                "repeated, unfinished or from another sweep are refused.",
            .examples = {{"fairc merge part-*.shard", "Print the whole sweep"},
                         {"fairc merge part-*.shard -o sweep.html", "Make a page with charts"}}};
  }

  void declare(Arguments& arguments) override {
    arguments.positionals("SHARD", "What 'fairc sweep --shard I/N' wrote, in any order", paths_);
    destination_.declare(arguments);
  }

  ExitCode run() override {
    destination_.check(paths_);
    const Sweep sweep = merge_shards(paths_);
    const bool format_is_given = destination_.chosen_format || destination_.format() != ReportFormat::Text;
    OutputFile out(destination_.path);
    write_sweep(out, sweep, format_is_given ? destination_.format() : stored_format(sweep.report_format));
    out.commit();
    return conclude_sweep(sweep);
  }

 private:
  std::vector<std::string> paths_;
  ReportDestination destination_;
};

}  // namespace

std::unique_ptr<Command> merge_command() { return std::make_unique<MergeCommand>(); }

}  // namespace fairc
