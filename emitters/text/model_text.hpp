#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "emitters/text/model_format.hpp"
#include "support/output_file.hpp"

namespace fairc {

/// The text of a model file: words, exact numbers, comments and wrapped lines.
class ModelText {
 public:
  ModelText(OutputFile& out, ModelFormat format) : out_(out), format_(format) {}

  /// Writes each part, which is text or a double.
  template <typename... Parts>
  void put(const Parts&... parts) {
    (put_part(parts), ...);
  }
  /// The same, and ends the line.
  template <typename... Parts>
  void line(const Parts&... parts) {
    put(parts...);
    out_.write('\n');
    width_ = 0;
  }
  /// Goes on in a new, indented line if this one is full.
  void wrap() {
    if (width_ < kFullLine) return;
    line();
    put("  ");
  }
  /// Whole lines of ASCII, narrow enough for fixed MPS.
  void comment(std::string_view sentence);

  /// The shortest text that reads back as `value`; never "-0". Valid until the next call.
  std::string_view number(double value);

 private:
  // With one more term of at most 130 characters, a line stays within the 255 that every reader takes.
  static constexpr std::size_t kFullLine = 90;

  /// Most numbers in a model recur, and converting them takes longer than writing them.
  struct KnownNumber {
    double value = 0;
    std::uint8_t size = 0;
    std::array<char, 31> text{};
  };
  static constexpr int kKnownNumberBits = 10;

  void put_part(std::string_view part) {
    out_.write(part);
    width_ += part.size();
  }
  void put_part(double value) { put_part(number(value)); }

  OutputFile& out_;
  ModelFormat format_;
  std::size_t width_ = 0;
  std::vector<KnownNumber> known_numbers_{std::size_t{1} << kKnownNumberBits};
};

}  // namespace fairc
