#pragma once

#include <cmath>
#include <initializer_list>
#include <optional>
#include <string_view>
#include <utility>

#include "report/writers/escape.hpp"
#include "report/writers/numbers.hpp"
#include "support/output_file.hpp"

namespace fairc {

/// Streams comma-separated rows in which names stay text (see csv_text) and numbers keep every digit.
class CsvWriter {
 public:
  explicit CsvWriter(OutputFile& out) : out_(out) {}

  CsvWriter& text(std::string_view text) { return cell(csv_text(text)); }
  /// The cell is empty if the number is absent or not finite.
  CsvWriter& number(std::optional<double> number) {
    return number && std::isfinite(*number) ? cell(ExactNumber(*number).text()) : cell("");
  }
  void end_row() {
    out_.write('\n');
    row_started_ = false;
  }
  void header(std::initializer_list<std::string_view> titles) { header(titles, false, {}); }
  /// With more columns at the end, if `has_more`.
  void header(std::initializer_list<std::string_view> titles, bool has_more,
              std::initializer_list<std::string_view> more) {
    for (const std::string_view title : titles) text(title);
    for (const std::string_view title : more) {
      if (has_more) text(title);
    }
    end_row();
  }

 private:
  CsvWriter& cell(std::string_view content) {
    if (std::exchange(row_started_, true)) out_.write(',');
    out_.write(content);
    return *this;
  }

  OutputFile& out_;
  bool row_started_ = false;
};

}  // namespace fairc
