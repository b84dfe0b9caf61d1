#pragma once

#include <cstdint>

namespace fairc {

enum class ReportFormat : std::uint8_t { Text, Json, Csv, Html };

}  // namespace fairc
