// What `sweep` and `merge` share, so that they end alike.
#pragma once

#include <string>

#include "cli/exit_code.hpp"
#include "report/report_format.hpp"
#include "runtime/sweep/sweep.hpp"

namespace fairc {

/// For Sweep::report_format, and back. A word that is no format stands for text.
std::string stored_format_name(ReportFormat format);
ReportFormat stored_format(const std::string& name);

/// Says on standard error which variants have no answer for a fault, and returns the exit code. An infeasible or
/// unbounded variant is an answer.
ExitCode conclude_sweep(const Sweep& sweep);

}  // namespace fairc
