// Numbers as text, the same in every locale.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

namespace fairc {

/// For people: rounded to `digits` significant digits but never within the whole part, with thousands marked and no
/// trailing zeros. "130,000", "0.84685", "1.4427e-5"; "inf", "-inf", and "-" for not a number.
std::string format_number(double value, int digits = 6);
/// To the five digits that a rate is right to, with the unit if there is one: "300 kbps".
std::string format_rate(double rate, std::string_view unit = "");
/// 0.829 as "82.9%".
std::string format_percent(double fraction);
/// Jain's index or a Gini coefficient: "0.599", or "-" if it is undefined.
std::string format_index(double index);
/// "1 link", "1,556 demands".
std::string format_count(std::size_t count, std::string_view noun);
/// A column's or an axis's title: "rate (kbps)", or "rate" with no unit.
std::string with_unit(std::string_view title, std::string_view unit);

/// For programs: the shortest text that reads back as the same finite number.
class ExactNumber {
 public:
  explicit ExactNumber(double value);
  [[nodiscard]] std::string_view text() const { return {letters_.data(), size_}; }

 private:
  std::array<char, 32> letters_;
  std::size_t size_;
};

}  // namespace fairc
