#include "grammar/files/cell_format.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>

#include <fmt/core.h>

#include "grammar/syntax/units.hpp"

namespace fairc {
namespace {

/// Workbooks count days from the end of 1899.
std::string serial_date_text(double serial) {
  using namespace std::chrono;
  constexpr double kLastSerial = 2'958'465;
  const seconds passed(std::llround(std::clamp(serial, 0.0, kLastSerial) * 86'400));
  const days whole = floor<days>(passed);
  const year_month_day date(sys_days(1899y / December / 30) + whole);
  const hh_mm_ss time(passed - whole);
  std::string text = fmt::format("{}-{:02}-{:02}", int(date.year()), unsigned(date.month()), unsigned(date.day()));
  if (passed != whole) text += fmt::format(" {:02}:{:02}", time.hours().count(), time.minutes().count());
  if (time.seconds().count() != 0) text += fmt::format(":{:02}", time.seconds().count());
  return text;
}

}  // namespace

CellFormat::CellFormat(std::string_view code) {
  std::string symbols;
  std::string literal;
  // The first section is that of positive numbers.
  for (std::size_t i = 0; i < code.size() && code[i] != ';'; ++i) {
    if (code[i] == '"' || code[i] == '[') {
      const std::size_t end = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
      if (code[i] == '"') literal += code.substr(i + 1, end - i - 1);
      i = end;
    } else if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      if (code[i] == '\\') literal += code.substr(i + 1, 1);
      ++i;
    } else if (code[i] != ' ') {
      symbols += code[i];
    }
  }
  is_date_ = symbols.find_first_of("dmyhsDMYHS") != std::string::npos && symbols.find('0') == std::string::npos;
  is_percent_ = symbols.find('%') != std::string::npos;
  if (symbols.find_first_not_of('0') == std::string::npos) least_digits_ = std::min<std::size_t>(symbols.size(), 20);
  std::erase(literal, ' ');
  constexpr std::array<std::string_view, 7> kLineSpeeds{"G", "GE", "GbE", "Gb", "Gbit", "Mb", "Mbit"};
  const bool is_unit = parse_rate_unit(literal) || parse_time_unit(literal) || is_byte_rate(literal) ||
                       std::ranges::count(kLineSpeeds, literal) > 0;
  if (!is_unit) return;
  // Each comma after the digits shows the number divided by 1000, and the unit is that of what is shown.
  for (; symbols.ends_with(','); symbols.pop_back()) divisor_ *= 1000;
  unit_ = ' ' + literal;
}

CellFormat CellFormat::built_in(unsigned id) {
  if (id == 9 || id == 10) return CellFormat("0%");
  const bool is_date =
      (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
  return CellFormat(is_date ? "d" : "");
}

std::string CellFormat::text_of(double number) const {
  if (is_date_) return serial_date_text(number);
  // Spreadsheets work to 15 digits, and store the noise of further ones.
  std::string text = fmt::format("{:.15g}", is_percent_ ? number * 100 : number / divisor_);
  if (text.size() > 4 && text[text.size() - 4] == '.') text += '0';
  if (text.size() < least_digits_ && text.find_first_not_of("0123456789") == std::string::npos)
    text.insert(0, least_digits_ - text.size(), '0');
  return text + (is_percent_ ? "%" : unit_);
}

}  // namespace fairc
