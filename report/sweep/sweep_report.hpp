#pragma once

#include "report/report_format.hpp"
#include "runtime/sweep/sweep.hpp"
#include "support/output_file.hpp"

namespace fairc {

/// A row for each finished variant. The bytes depend on the plan and the rows alone.
void write_sweep(OutputFile& out, const Sweep& sweep, ReportFormat format);

}  // namespace fairc
