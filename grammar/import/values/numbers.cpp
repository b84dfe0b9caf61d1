#include "grammar/import/values/numbers.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include <fmt/core.h>

#include "grammar/import/reading.hpp"
#include "grammar/import/values/text.hpp"

namespace fairc::importing {
namespace {

std::string_view take_digit_run(std::string_view& text) {
  std::size_t length = 0;
  while (length < text.size() && is_digit(text[length])) ++length;
  const std::string_view digits = text.substr(0, length);
  text.remove_prefix(length);
  return digits;
}

/// The length of a mark that only ever groups digits, if `text` starts with one.
std::size_t grouping_mark_length(std::string_view text) {
  static constexpr std::array<std::string_view, 7> kMarks{" ", "'", "_", "\u00A0", "\u202F", "\u2009", "\u2019"};
  for (const std::string_view mark : kMarks) {
    if (text.starts_with(mark)) return mark.size();
  }
  return 0;
}

/// Signs, digits, marks between digits and an exponent: all that could belong to the number.
std::size_t spelt_number_length(std::string_view text) {
  const auto digit_at = [&](std::size_t i) { return i < text.size() && is_digit(text[i]); };
  std::size_t end = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
  while (end < text.size()) {
    if (digit_at(end) || text[end] == '.' || text[end] == ',') {
      ++end;
    } else if (const std::size_t mark = grouping_mark_length(text.substr(end)); mark > 0 && digit_at(end + mark)) {
      end += mark;
    } else {
      break;
    }
  }
  if (end < text.size() && (text[end] == 'e' || text[end] == 'E')) {
    std::size_t exponent = end + 1;
    if (exponent < text.size() && (text[exponent] == '+' || text[exponent] == '-')) ++exponent;
    while (digit_at(exponent)) end = ++exponent;
  }
  return end;
}

std::optional<double> read_by_convention(std::string_view text, char decimal, char grouping) {
  std::string plain;
  if (text.starts_with('-') || text.starts_with('+')) {
    plain = text.front();
    text.remove_prefix(1);
  }
  const std::string_view lead = take_digit_run(text);
  plain += lead;
  while (const std::size_t mark = text.starts_with(grouping) ? 1 : grouping_mark_length(text)) {
    text.remove_prefix(mark);
    const std::string_view group = take_digit_run(text);
    if (lead.empty() || lead.size() > 3 || lead.front() == '0' || group.size() != 3) return {};
    if (text.find_first_of("eE") != std::string_view::npos) return {};  // Nobody groups the digits of 1.234E+03
    plain += group;
  }
  if (text.starts_with(decimal)) {
    plain += '.';
    text.remove_prefix(1);
  }
  if (text.find_first_of(".,") != std::string_view::npos) return {};
  return plain_number(plain.append(text));
}

}  // namespace

std::optional<double> plain_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(number)) return {};
  return number;
}

double require_number(const syntax::Name& word, std::string_view what) {
  if (const auto number = plain_number(word.text)) return *number;
  reject(
      Code::MalformedData, word.where,
      fmt::format("expected a number for {}, found {}", what, word.text.empty() ? "nothing" : in_quotes(word.text)),
      word.text.find(',') == std::string_view::npos ? "" : "this format has a decimal point, and no comma in numbers");
}

SpeltNumber read_spelt_number(std::string_view text) {
  const std::string_view digits = text.substr(0, spelt_number_length(text));
  return {read_by_convention(digits, '.', ','), read_by_convention(digits, ',', '.'),
          trimmed(text.substr(digits.size())), digits};
}

std::string_view take_currency(std::string_view& text) {
  for (const std::string_view sign : {"$", "\u20AC", "\u00A3", "\u00A5", "EUR", "USD", "GBP", "CHF"}) {
    if (!text.starts_with(sign) && !text.ends_with(sign)) continue;
    text = trimmed(text.starts_with(sign) ? text.substr(sign.size()) : text.substr(0, text.size() - sign.size()));
    return sign;
  }
  return {};
}

void DecimalMark::learn_from(std::string_view text) {
  if (text.find_first_of(source_ == Source::Workbook ? "," : ".,") == std::string_view::npos) return;
  take_currency(text);
  const SpeltNumber number = read_spelt_number(text);
  saw_point_ = saw_point_ || (number.with_point && !number.with_comma);
  saw_comma_ = saw_comma_ || (number.with_comma && !number.with_point);
}

std::optional<double> DecimalMark::settled(const SpeltNumber& number) const {
  const auto& [with_point, with_comma, suffix, digits] = number;
  if (with_point == with_comma || (source_ == Source::Workbook && !with_comma && plain_number(digits)))
    return with_point;
  if (stated_) return stated_ == Decimal::Point ? with_point : with_comma;
  if (!with_point || !with_comma) return with_point ? with_point : with_comma;
  if (saw_point_ != saw_comma_) return saw_point_ ? with_point : with_comma;
  const bool point_by_default = source_ == Source::Graph || source_ == Source::CommaTable;
  return digits.find(',') == std::string_view::npos && !saw_comma_ && point_by_default ? with_point : std::nullopt;
}

double DecimalMark::value(const SpeltNumber& number, const syntax::Name& cell) const {
  if (const auto known = settled(number)) return *known;
  if (stated_) {
    reject(Code::MalformedData, cell.where,
           fmt::format("{} is not a number with a decimal {}", in_quotes(cell.text),
                       stated_ == Decimal::Point ? "point" : "comma"),
           "correct it, or the import's 'decimal'");
  }
  const bool has_comma = number.digits.find(',') != std::string_view::npos;
  const double thousands = has_comma ? *number.with_point : *number.with_comma;
  reject(Code::AmbiguousData, cell.where,
         fmt::format("{} is ambiguous: its {} could mark decimals or thousands, and {}", in_quotes(cell.text),
                     has_comma ? "comma" : "point",
                     saw_point_ ? "the file has numbers of both kinds" : "no other number in the file settles it"),
         source_ == Source::Graph
             ? fmt::format("write {} for thousands, or {}0 for decimals", thousands, number.digits)
             : fmt::format("add 'decimal = {}' to the import if it is {}, or 'decimal = {}' if it is {}",
                           has_comma ? "point" : "comma", thousands, has_comma ? "comma" : "point", thousands / 1000));
}

}  // namespace fairc::importing
