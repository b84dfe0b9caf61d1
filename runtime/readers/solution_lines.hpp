#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

namespace fairc {

/// A cursor over the lines of a solution file that are not blank. Its errors are InputErrors that name the line.
class SolutionLines {
 public:
  SolutionLines(std::string_view text, std::string_view file_name);

  [[nodiscard]] bool at_end() const { return line_.empty(); }
  /// The current line, without trailing space; empty at the end.
  [[nodiscard]] std::string_view line() const { return line_; }
  [[nodiscard]] std::string_view text() const { return text_; }
  /// The current line's words. The file is truncated if there is no line, and damaged unless it has `fewest` or more.
  [[nodiscard]] std::vector<std::string_view> words(std::size_t fewest) const;
  /// What follows `prefix` in the current line, without leading space; nothing if the line begins otherwise.
  [[nodiscard]] std::optional<std::string_view> after(std::string_view prefix) const;

  void next();
  /// Moves on to the first line that begins with `prefix`, or to the end. Returns whether there is one.
  bool seek(std::string_view prefix);

  /// `word` must be a finite number.
  [[nodiscard]] double number(std::string_view word) const;
  [[nodiscard]] std::size_t count(std::string_view word) const;

  /// For formats without an end mark, where a number that was cut would pass for a shorter one.
  void require_whole_last_line() const;
  [[noreturn]] void truncated(std::string_view sign) const;
  [[noreturn]] void damaged(std::string_view expected) const;

 private:
  std::string_view text_;
  std::string_view file_name_;
  std::string_view rest_;
  std::string_view line_;
  std::size_t line_number_ = 0;
};

std::vector<std::string_view> words_in(std::string_view text);
/// The finite number that is the whole of `word`.
std::optional<double> finite_number(std::string_view word);
/// Whether `phrase`, which is in lower case, occurs in `text` in any case.
bool mentions(std::string_view text, std::string_view phrase);

}  // namespace fairc
