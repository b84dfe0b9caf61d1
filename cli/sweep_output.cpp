#include "cli/sweep_output.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "cli/idle_options.hpp"
#include "cli/report_output.hpp"
#include "report/sweep/sweep_columns.hpp"
#include "report/writers/numbers.hpp"
#include "runtime/allocation.hpp"

namespace fairc {
namespace {

/// In the order of ReportFormat.
constexpr std::array<std::string_view, 4> kStoredFormatNames{"text", "json", "csv", "html"};

/// Returns whether there are any.
bool tell_of_rows(const Sweep& sweep, std::string_view status) {
  const auto first = std::ranges::find(sweep.rows, status, &SweepRow::status);
  if (first == sweep.rows.end()) return false;
  const auto count = static_cast<std::size_t>(std::ranges::count(sweep.rows, status, &SweepRow::status));
  print_notes({fmt::format("{} with the status '{}', the first in row {}: {}", format_count(count, "variant"), status,
                           first->index + 1, first->message)});
  return true;
}

}  // namespace

std::string stored_format_name(ReportFormat format) {
  return std::string(kStoredFormatNames.at(static_cast<std::size_t>(format)));
}

ReportFormat stored_format(const std::string& name) {
  const auto* found = std::ranges::find(kStoredFormatNames, name);
  return found == kStoredFormatNames.end() ? ReportFormat::Text
                                           : static_cast<ReportFormat>(found - kStoredFormatNames.begin());
}

ExitCode conclude_sweep(const Sweep& sweep) {
  if (is_bought_anew(sweep)) print_warning(bought_anew_warning(sweep.plan));
  const bool failed = tell_of_rows(sweep, kFailedVariant);
  const bool invalid = tell_of_rows(sweep, kInvalidVariant);
  if (!sweep.complete()) return ExitCode::Stopped;
  if (failed) return ExitCode::Failed;
  if (invalid) return ExitCode::Mistake;
  const auto stopped = [](const SweepRow& row) {
    return row.status == status_name(Status::Feasible) || row.status == status_name(Status::NoSolution);
  };
  return std::ranges::any_of(sweep.rows, stopped) ? ExitCode::Stopped : ExitCode::Done;
}

}  // namespace fairc
