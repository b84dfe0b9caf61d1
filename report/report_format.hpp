#pragma once

#include <cstdint>

namespace fairc {

enum class ReportFormat : std::uint8_t { Text, Json, Csv, Html };

/// The part of a result that a CSV file holds.
enum class ResultTable : std::uint8_t {
  Demands,
  Links,
  Paths,
  Parties,
  Limits,
  Scenarios,
  Periods,
  Rates,
  Reservations
};

}  // namespace fairc
