#include "report/writers/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include <fmt/core.h>

namespace fairc {
namespace {

constexpr int kRateDigits = 5;

bool reads_well_without_exponent(double value) { return std::abs(value) >= 1e-4 && std::abs(value) < 1e15; }

std::string without_trailing_zeros(std::string text) {
  if (text.find('.') == std::string::npos) return text;
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text;
}

std::string with_thousands_marked(std::string text) {
  const std::size_t first_digit = text.front() == '-' ? 1 : 0;
  for (std::size_t end = std::min(text.find('.'), text.size()); end > first_digit + 3; end -= 3) {
    text.insert(end - 3, 1, ',');
  }
  return text;
}

}  // namespace

std::string format_number(double value, int digits) {
  if (std::isnan(value)) return "-";
  if (std::isinf(value)) return value > 0 ? "inf" : "-inf";
  if (value == 0) return "0";
  if (!reads_well_without_exponent(value)) {
    const std::string text = fmt::format("{:.{}e}", value, digits - 1);
    const std::size_t mark = text.find('e');
    return fmt::format("{}e{}", without_trailing_zeros(text.substr(0, mark)), std::stoi(text.substr(mark + 1)));
  }
  const int decimals = std::max(0, digits - 1 - static_cast<int>(std::floor(std::log10(std::abs(value)))));
  return with_thousands_marked(without_trailing_zeros(fmt::format("{:.{}f}", value, decimals)));
}

std::string format_rate(double rate, std::string_view unit) {
  const std::string number = format_number(rate, kRateDigits);
  return unit.empty() ? number : fmt::format("{} {}", number, unit);
}

std::string format_percent(double fraction) {
  if (!std::isfinite(fraction)) return "-";
  const double percent = 100 * fraction;
  return format_number(percent, std::abs(percent) < 1 ? 2 : 3) + "%";
}

std::string format_index(double index) { return std::isnan(index) ? "-" : fmt::format("{:.3f}", index); }

std::string format_count(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", format_number(static_cast<double>(count)), noun, count == 1 ? "" : "s");
}

std::string with_unit(std::string_view title, std::string_view unit) {
  return unit.empty() ? std::string(title) : fmt::format("{} ({})", title, unit);
}

ExactNumber::ExactNumber(double value) {
  char* const first = letters_.data();
  char* const last = first + letters_.size();
  const bool plain = reads_well_without_exponent(value);
  std::to_chars_result result{};
  if (value == 0 || (plain && value == std::trunc(value))) {
    result = std::to_chars(first, last, static_cast<long long>(value));
  } else {
    result = std::to_chars(first, last, value, plain ? std::chars_format::fixed : std::chars_format::scientific);
  }
  size_ = static_cast<std::size_t>(result.ptr - first);
}

}  // namespace fairc
