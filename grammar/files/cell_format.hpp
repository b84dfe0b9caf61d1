// What a workbook's number format says about a number, beyond its looks.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace fairc {

class CellFormat {
 public:
  CellFormat() = default;
  /// From a format code, such as `0.0 "Gbps"`.
  explicit CellFormat(std::string_view code);
  /// One of those that a workbook names only by number.
  static CellFormat built_in(unsigned id);

  /// The number with all its digits, and with its unit, percent sign or leading zeros. A date is written as a date.
  /// No text has just three decimals, which could pass for thousands.
  [[nodiscard]] std::string text_of(double number) const;

 private:
  bool is_date_ = false;
  bool is_percent_ = false;
  std::size_t least_digits_ = 0;
  double divisor_ = 1;
  std::string unit_;
};

}  // namespace fairc
