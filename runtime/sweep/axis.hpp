#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace fairc {

/// The most variants that one sweep may have.
inline constexpr std::size_t kMaxVariants = 1'000'000;

/// One parameter and the values that it takes.
struct Axis {
  std::string name;
  std::vector<std::string> values;  ///< As they would follow "-D NAME="
  bool operator==(const Axis&) const = default;
};

/// "NAME=FROM:TO:STEP" or "NAME=A,B,C". A range includes TO if a step lands on it. Throws InputError.
Axis parse_axis(std::string_view text);

/// A value that is a number, and perhaps a unit.
struct AxisNumber {
  double number = 0;
  std::string unit;
};

/// All the values as numbers in one unit; empty if there is no such reading, as for an expression.
std::vector<AxisNumber> numbers_in_one_unit(const std::vector<std::string>& values);

}  // namespace fairc
