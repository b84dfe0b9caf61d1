#include "runtime/readers/solution_lines.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

#include <fmt/core.h>

#include "emitters/text/safe_labels.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

constexpr std::string_view kSolutionSpace = " \t\r\n";

std::string_view without_leading_space(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(kSolutionSpace), text.size()));
}

}  // namespace

SolutionLines::SolutionLines(std::string_view text, std::string_view file_name)
    : text_(text), file_name_(file_name), rest_(text) {
  next();
}

void SolutionLines::next() {
  line_ = {};
  while (line_.empty() && !rest_.empty()) {
    const std::string_view whole = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(whole.size() + 1, rest_.size()));
    line_ = whole.substr(0, whole.find_last_not_of(kSolutionSpace) + 1);
    ++line_number_;
  }
}

bool SolutionLines::seek(std::string_view prefix) {
  while (!at_end() && !line_.starts_with(prefix)) next();
  return !at_end();
}

std::vector<std::string_view> SolutionLines::words(std::size_t fewest) const {
  if (at_end()) truncated("it ends before its lists do");
  std::vector<std::string_view> found = words_in(line_);
  if (found.size() < fewest) damaged(fmt::format("{} fields", fewest));
  return found;
}

std::optional<std::string_view> SolutionLines::after(std::string_view prefix) const {
  if (!line_.starts_with(prefix)) return std::nullopt;
  return without_leading_space(line_.substr(prefix.size()));
}

double SolutionLines::number(std::string_view word) const {
  const std::optional<double> value = finite_number(word);
  if (!value) damaged("a finite number");
  return *value;
}

std::size_t SolutionLines::count(std::string_view word) const {
  std::size_t value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error != std::errc{} || end != word.data() + word.size()) damaged("a whole number");
  return value;
}

void SolutionLines::require_whole_last_line() const {
  if (!text_.ends_with('\n')) truncated("its last line is cut short");
}

void SolutionLines::truncated(std::string_view sign) const {
  throw InputError(fmt::format("'{}' is truncated: {}", file_name_, sign));
}

void SolutionLines::damaged(std::string_view expected) const {
  constexpr std::size_t kShownLetters = 80;
  if (rest_.empty()) require_whole_last_line();
  throw InputError(fmt::format("{}:{}: expected {} in '{}'", file_name_, line_number_, expected,
                               ascii_text(without_leading_space(line_).substr(0, kShownLetters))));
}

std::vector<std::string_view> words_in(std::string_view text) {
  std::vector<std::string_view> words;
  for (text = without_leading_space(text); !text.empty(); text = without_leading_space(text)) {
    words.push_back(text.substr(0, text.find_first_of(kSolutionSpace)));
    text.remove_prefix(words.back().size());
  }
  return words;
}

std::optional<double> finite_number(std::string_view word) {
  if (word.starts_with('+')) word.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error != std::errc{} || end != word.data() + word.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

bool mentions(std::string_view text, std::string_view phrase) {
  const auto lower_case = [](unsigned char letter) { return static_cast<char>(std::tolower(letter)); };
  return !std::ranges::search(text, phrase, {}, lower_case).empty();
}

}  // namespace fairc
