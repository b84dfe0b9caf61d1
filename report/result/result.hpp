// One allocation as a report, in each format.
#pragma once

#include <optional>

#include "report/report_format.hpp"
#include "report/writers/json_writer.hpp"
#include "runtime/explain/findings.hpp"
#include "support/output_file.hpp"

namespace fairc {

struct Result {
  const Problem& problem;
  const Allocation& allocation;
  const Findings& findings;
  double gap_limit = 0;             ///< The gap within which integer choices counted as optimal
  std::optional<double> tolerance;  ///< Of the check, where it was not kVerifyTolerance
};

/// Long tables are cut to their most telling rows unless `full`.
void write_text(OutputFile& out, const Result& result, bool full);
void write_json(OutputFile& out, const Result& result);
/// With no rates there is only the header.
void write_csv(OutputFile& out, const Result& result, ResultTable table);
void write_html(OutputFile& out, const Result& result);

/// The `objectives` field of the JSON result. With scenarios, `goals` are not used.
void write_objectives(JsonWriter& json, const Problem& problem, const Goals& goals, const Allocation& allocation);

}  // namespace fairc
