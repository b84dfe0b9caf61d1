#include "runtime/sweep/axis.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <optional>

#include <fmt/core.h>

#include "grammar/source/diagnostics.hpp"
#include "grammar/syntax/units.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

std::string without_margins(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t");
  return first == std::string_view::npos ? ""
                                         : std::string(text.substr(first, text.find_last_not_of(" \t") - first + 1));
}

std::vector<std::string> axis_parts(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.push_back(without_margins(text.substr(start, end - start)));
    start = end + 1;
  }
  return parts;
}

struct AxisQuantity {
  double number = 0;
  Unit unit = Unit::None;
};

std::optional<AxisQuantity> parse_axis_quantity(std::string text) {
  std::erase(text, '_');
  AxisQuantity quantity;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), quantity.number);
  if (error != std::errc{} || !std::isfinite(quantity.number)) return std::nullopt;
  const std::string suffix = without_margins(end);
  if (suffix.empty()) return quantity;
  std::optional<Unit> unit = suffix == "%" ? Unit::Percent : parse_rate_unit(suffix);
  if (!unit) unit = parse_time_unit(suffix);
  if (!unit) return std::nullopt;
  quantity.unit = *unit;
  return quantity;
}

/// Whole digits up to 1e16, and no sign on zero.
std::string axis_value_text(double number, const std::string& unit) {
  return fmt::format("{}{}{}", number + 0.0, unit.empty() || unit == "%" ? "" : " ", unit);
}

std::vector<std::string> range_values(std::string_view text) {
  const std::vector<std::string> parts = axis_parts(text, ':');
  if (parts.size() != 3) throw InputError(fmt::format("the range {} is not FROM:TO:STEP", in_quotes(text)));
  const std::vector<AxisNumber> numbers = numbers_in_one_unit(parts);
  if (numbers.empty()) {
    throw InputError(fmt::format("the range {} needs three numbers without commas, all with a unit or all without",
                                 in_quotes(text)));
  }
  const double from = numbers[0].number;
  const double to = numbers[1].number;
  const double step = numbers[2].number;
  const double steps = (to - from) / step;
  if (step == 0 || steps < 0) {
    throw InputError(fmt::format("the step of {} does not lead from {} to {}", in_quotes(text), parts[0], parts[1]));
  }
  if (steps >= kMaxVariants) throw InputError(fmt::format("{} has over {} values", in_quotes(text), kMaxVariants));

  // Rounding to 14 digits of the larger end takes 0.1 * 3 back to 0.3, and -0.3 + 0.1 * 3 to 0.
  const double size = std::max({std::abs(from), std::abs(to), std::abs(step)});
  const int decimals = std::max(0, 13 - static_cast<int>(std::floor(std::log10(size))));
  const auto clean = [&](double number) {
    return std::strtod(fmt::format("{:.{}f}", number, decimals).c_str(), nullptr);
  };
  std::vector<std::string> values;
  for (std::size_t i = 0; static_cast<double>(i) <= std::round(steps); ++i) {
    const double number = i == 0 ? from : clean(from + step * i);
    if (i > 0 && (step > 0 ? number > clean(to) : number < clean(to))) break;
    values.push_back(axis_value_text(number, numbers[0].unit));
  }
  return values;
}

std::vector<std::string> listed_values(std::string_view text) {
  std::vector<std::string> values = axis_parts(text, ',');
  for (const std::string& value : values) {
    if (value.empty()) throw InputError(fmt::format("the list {} has an empty value", in_quotes(text)));
    if (value.size() > 1 && value[0] == '0' && value[1] >= '0' && value[1] <= '9') {
      throw InputError(
          fmt::format("a comma separates values, so write the numbers in {} without one", in_quotes(text)));
    }
  }
  return values;
}

}  // namespace

std::vector<AxisNumber> numbers_in_one_unit(const std::vector<std::string>& values) {
  std::vector<AxisQuantity> quantities;
  Unit common = Unit::None;
  for (const std::string& value : values) {
    const std::optional<AxisQuantity> quantity = parse_axis_quantity(value);
    if (!quantity) return {};
    quantities.push_back(*quantity);
    if (common == Unit::None) common = quantity->unit;
  }
  std::vector<AxisNumber> numbers;
  for (const auto& [number, unit] : quantities) {
    const bool alike = unit == common || (is_rate(unit) && is_rate(common)) || (is_time(unit) && is_time(common));
    if (!alike && (number != 0 || unit != Unit::None)) return {};
    numbers.push_back({unit == common ? number : convert(number, unit, common), std::string(unit_name(common))});
    if (!std::isfinite(numbers.back().number)) return {};
  }
  return numbers;
}

Axis parse_axis(std::string_view text) {
  const std::size_t equals = text.find('=');
  std::string name = without_margins(text.substr(0, equals));
  if (equals == std::string_view::npos || name.empty()) {
    throw InputError(fmt::format("{} is neither NAME=FROM:TO:STEP nor NAME=A,B,C", in_quotes(text)));
  }
  const std::string_view values = text.substr(equals + 1);
  return {std::move(name), values.find(':') != std::string_view::npos ? range_values(values) : listed_values(values)};
}

}  // namespace fairc
