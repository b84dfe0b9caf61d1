// A comparison of objectives as a report, in each format.
#pragma once

#include "runtime/compare/comparison.hpp"
#include "support/output_file.hpp"

namespace fairc {

/// The rates of a big network are left out unless `full`.
void write_text(OutputFile& out, const Comparison& comparison, bool full);
void write_html(OutputFile& out, const Comparison& comparison);
void write_json(OutputFile& out, const Comparison& comparison);
/// A row for each objective.
void write_csv(OutputFile& out, const Comparison& comparison);

/// "share per group", or with scenarios "share at worst". Empty unless Comparison::has_common_outcome.
std::string common_outcome_name(const Comparison& comparison);

/// Its objective, and its routing if the contenders' differ: "maximize sum of rate, routing ecmp".
std::string contender_text(const Comparison& comparison, const Problem& problem);

}  // namespace fairc
