#include "grammar/syntax/units.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string>

namespace fairc {
namespace {

/// The prefixes of Bps and the units after it.
constexpr std::string_view kRatePrefixes = " kmgt";

struct PrefixedUnit {
  Unit unit = Unit::Bps;
  std::string_view written;  ///< What follows the prefix
  std::string lowered;
};

PrefixedUnit split_rate_prefix(std::string_view text) {
  PrefixedUnit split{.written = text};
  for (const char letter : text) split.lowered += letter >= 'A' && letter <= 'Z' ? char(letter - 'A' + 'a') : letter;
  const std::size_t power = text.empty() ? std::string::npos : kRatePrefixes.find(split.lowered[0], 1);
  if (power == std::string::npos) return split;
  return {static_cast<Unit>(static_cast<std::size_t>(Unit::Bps) + power), text.substr(1), split.lowered.substr(1)};
}

bool is_among(std::string_view text, std::initializer_list<std::string_view> spellings) {
  return std::ranges::find(spellings, text) != spellings.end();
}

}  // namespace

bool is_byte_rate(std::string_view text) {
  const PrefixedUnit split = split_rate_prefix(text);
  return is_among(split.written, {"Bps", "B/s", "B/S", "B/sec", "iB/s", "iBps"}) ||
         is_among(split.lowered, {"byte/s", "bytes/s"});
}

std::optional<Unit> parse_rate_unit(std::string_view text) {
  const PrefixedUnit split = split_rate_prefix(text);
  if (!is_among(split.lowered, {"bps", "b/s", "bit/s", "bits/s"}) || is_byte_rate(text)) return std::nullopt;
  return split.unit;
}

std::optional<Unit> parse_time_unit(std::string_view text) {
  if (is_among(text, {"us", "\u00B5s", "\u03BCs"})) return Unit::Microseconds;
  if (text == "ms") return Unit::Milliseconds;
  if (text == "s") return Unit::Seconds;
  return std::nullopt;
}

std::string_view unit_name(Unit unit) {
  constexpr std::array kNames = {"", "%", "km", "us", "ms", "s", "bps", "kbps", "Mbps", "Gbps", "Tbps"};
  return kNames[static_cast<std::size_t>(unit)];
}

double nearest_decimal(double value) {
  if (value == std::trunc(value)) return value;
  char digits[32];
  double rounded = value;
  std::from_chars(digits, std::to_chars(digits, std::end(digits), value, std::chars_format::scientific, 12).ptr,
                  rounded);
  return std::nextafter(value, rounded) == rounded ? rounded : value;
}

double convert(double value, Unit from, Unit to) {
  if (from == Unit::None || to == Unit::None || from == to) return value;
  constexpr std::array kPowers = {1.0, 1e3, 1e6, 1e9, 1e12};
  const int steps = static_cast<int>(from) - static_cast<int>(to);
  return nearest_decimal(steps > 0 ? value * kPowers.at(steps) : value / kPowers.at(-steps));
}

}  // namespace fairc
