// Where a command's report goes and in which format, and the exit code that goes with a result.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "report/report_format.hpp"
#include "runtime/allocation.hpp"
#include "runtime/solve_options.hpp"

namespace fairc {

/// `--format` and `-o`.
struct ReportDestination {
  std::optional<ReportFormat> chosen_format;
  std::string path = "-";

  void declare(Arguments& arguments);
  /// `--format`, else what the suffix of `-o` says, else text.
  [[nodiscard]] ReportFormat format() const;
  /// Refuses a file that cannot be written, or that is one of `inputs`. Call it before long work.
  void check(const std::vector<std::string>& inputs) const;
};

/// The options of the commands that report one allocation: a ReportDestination, `--table`, `--full` and
/// `--probe-prices`.
class AllocationOutput {
 public:
  void declare(Arguments& arguments);
  /// For a command whose allocations have prices.
  void declare_probing(Arguments& arguments);
  /// ReportDestination::check, and refuses options that contradict each other.
  void check(const std::vector<std::string>& inputs = {}) const;
  /// Explains the allocation, which may take further solves, writes the report, and prints the notes on standard error.
  /// Returns the exit code for its status.
  [[nodiscard]] ExitCode write(const Problem& problem, const Allocation& allocation,
                               const SolveOptions& explaining = {}) const;

 private:
  [[nodiscard]] ReportFormat format() const;

  ReportDestination destination_;
  std::optional<ResultTable> table_;
  bool full_ = false;
  bool probe_prices_ = false;
};

void print_notes(const std::vector<std::string>& notes);

ExitCode exit_code_for(Status status);

}  // namespace fairc
