#include "grammar/import/values/text.hpp"

#include <algorithm>
#include <array>

namespace fairc::importing {

constexpr std::array<std::string_view, 5> kWideSpaces{"\u00A0", "\u202F", "\u200B", "\u3000", "\uFEFF"};

std::size_t wide_space_size(std::string_view text) {
  for (const std::string_view space : kWideSpaces) {
    if (text.starts_with(space)) return space.size();
  }
  return 0;
}

std::string_view trimmed(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    before = text.size();
    for (const std::string_view space : kWideSpaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = is_upper(c) ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::string squashed(std::string_view text) {
  std::string letters = lower_case(text);
  std::erase_if(letters, [](char c) { return static_cast<unsigned char>(c) < 0x80 && !is_lower(c) && !is_digit(c); });
  return letters;
}

bool is_one_of(std::string_view word, std::string_view words) {
  while (!words.empty()) {
    if (take_word(words) == word) return true;
  }
  return false;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::string_view take_word(std::string_view& text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  const std::string_view word(text.begin(), std::ranges::find_if(text, is_blank));
  text.remove_prefix(word.size());
  return word;
}

std::string_view after_comments(std::string_view text) {
  while (!text.empty() && (is_blank(text.front()) || text.front() == '#')) {
    if (text.front() == '#') {
      take_line(text);
    } else {
      text.remove_prefix(1);
    }
  }
  return text;
}

}  // namespace fairc::importing
