#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace fairc {

/// What may follow a number. Within times and within rates, each is 1000 of the one before.
enum class Unit : std::uint8_t {
  None,
  Percent,
  Kilometres,
  Microseconds,
  Milliseconds,
  Seconds,
  Bps,
  Kbps,
  Mbps,
  Gbps,
  Tbps
};

constexpr bool is_rate(Unit unit) { return unit >= Unit::Bps; }
constexpr bool is_time(Unit unit) { return unit >= Unit::Microseconds && unit <= Unit::Seconds; }

/// "Mbps", "mbps", "MBPS", "Mbit/s", "Mb/s" and the like. Nothing for bytes.
std::optional<Unit> parse_rate_unit(std::string_view text);
/// "us", "µs", "ms" or "s".
std::optional<Unit> parse_time_unit(std::string_view text);
/// "MB/s", "MBps", "Mbyte/s" and the like.
bool is_byte_rate(std::string_view text);

/// "kbps", "ms", "%"; empty for None.
std::string_view unit_name(Unit unit);

/// Undoes the last bit's error in a product of decimals, so that 1.1 * 1000 is 1100.
double nearest_decimal(double value);

/// Between two rates or two times. Where either is None the value stays as it is.
double convert(double value, Unit from, Unit to);

}  // namespace fairc
