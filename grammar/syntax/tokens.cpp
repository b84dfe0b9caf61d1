#include "grammar/syntax/tokens.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "grammar/source/utf8.hpp"

namespace fairc::syntax {
namespace {

/// Beyond ASCII everything is a letter but for these blocks of spaces, punctuation and symbols.
bool is_foreign_letter(char32_t code) {
  constexpr auto kSigns = std::to_array<std::pair<char32_t, char32_t>>({{0x80, 0xBF},
                                                                        {0xD7, 0xD7},
                                                                        {0xF7, 0xF7},
                                                                        {0x2000, 0x2BFF},
                                                                        {0x3000, 0x3004},
                                                                        {0x3008, 0x3020},
                                                                        {0xFEFF, 0xFF0F},
                                                                        {0xFF1A, 0xFF20},
                                                                        {0x1F000, 0x1FAFF}});
  // The ordinals, the micro sign, and the joiners of Persian and Indic scripts.
  if (code == 0xAA || code == 0xB5 || code == 0xBA || code == 0x200C || code == 0x200D) return true;
  return std::ranges::none_of(kSigns,
                              [code](const auto& block) { return code >= block.first && code <= block.second; });
}

/// The length of the letter, digit or `_` at `offset`, or 0.
std::size_t word_character(std::string_view text, std::size_t offset) {
  if (offset >= text.size()) return 0;
  const char byte = text[offset];
  if ((byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || is_digit(byte) || byte == '_') return 1;
  if (static_cast<unsigned char>(byte) < 0x80) return 0;
  const Character character = first_character(text.substr(offset));
  return is_foreign_letter(character.code) ? character.bytes : 0;
}

char byte_at(std::string_view text, std::size_t offset) { return offset < text.size() ? text[offset] : '\0'; }

std::size_t name_character(std::string_view text, std::size_t offset) {
  return byte_at(text, offset) == '.' ? 1 : word_character(text, offset);
}

std::size_t after_digits(std::string_view text, std::size_t start) {
  std::size_t end = start;
  while (is_digit(byte_at(text, end)) ||
         (end > start && byte_at(text, end) == '_' && is_digit(byte_at(text, end + 1)))) {
    ++end;
  }
  return end;
}

}  // namespace

std::size_t blank_length(std::string_view text) {
  for (std::size_t end = 0;;) {
    const char byte = byte_at(text, end);
    if (byte == ' ' || byte == '\t' || byte == '\f') {
      ++end;
      continue;
    }
    if (static_cast<unsigned char>(byte) < 0x80) return end;
    const auto [code, bytes] = first_character(text.substr(end));
    if (code != 0xA0 && code != 0x202F && code != 0x3000 && code != 0xFEFF) return end;
    end += bytes;
  }
}

std::size_t plain_name_length(std::string_view text) {
  for (std::size_t end = 0;;) {
    const bool joins = end > 0 && byte_at(text, end) == '-' && name_character(text, end + 1) > 0;
    const std::size_t step = joins ? 1 : name_character(text, end);
    if (step == 0) return end;
    end += step;
  }
}

std::size_t quoted_length(std::string_view text) {
  if (!text.starts_with('"')) return 0;
  std::size_t end = 1;
  for (; end < text.size() && text[end] != '\n'; ++end) {
    if (text[end] == '"') return end + 1;
    if (text[end] == '\\' && (byte_at(text, end + 1) == '"' || byte_at(text, end + 1) == '\\')) ++end;
  }
  return end;
}

std::size_t name_length(std::string_view text) {
  return text.starts_with('"') ? quoted_length(text) : plain_name_length(text);
}

std::size_t identifier_length(std::string_view text) {
  if (is_digit(byte_at(text, 0))) return 0;
  std::size_t end = 0;
  while (const std::size_t step = word_character(text, end)) end += step;
  return end;
}

std::size_t numeral_length(std::string_view text) {
  std::size_t end = after_digits(text, 0);
  const bool has_point = byte_at(text, end) == '.' && byte_at(text, end + 1) != '.';
  if (has_point && (end > 0 || is_digit(byte_at(text, 1)))) end = after_digits(text, end + 1);
  if (end == 0 || (byte_at(text, end) != 'e' && byte_at(text, end) != 'E')) return end;
  const std::size_t exponent = end + (byte_at(text, end + 1) == '+' || byte_at(text, end + 1) == '-' ? 2 : 1);
  return is_digit(byte_at(text, exponent)) ? after_digits(text, exponent) : end;
}

std::size_t unit_length(std::string_view text) {
  if (text.starts_with('%')) return 1;
  const std::size_t end = identifier_length(text);
  if (end == 0 || byte_at(text, end) != '/') return end;
  // In `10 Mbps/s` the unit is complete, and `s` is a parameter.
  const std::string_view word = text.substr(0, end);
  const std::string_view below = text.substr(end + 1, identifier_length(text.substr(end + 1)));
  const bool complete =
      (word.ends_with('s') && !word.ends_with("bits") && !word.ends_with("ytes")) || word.ends_with('S');
  return !complete && (below == "s" || below == "S" || below == "sec") ? end + 1 + below.size() : end;
}

std::size_t quantity_length(std::string_view text) {
  const std::size_t numeral = numeral_length(text);
  if (numeral == 0) return 0;
  const std::size_t unit_start = numeral + blank_length(text.substr(numeral));
  const std::size_t unit = unit_length(text.substr(unit_start));
  const std::string_view word = text.substr(unit_start, unit);
  return unit > 0 && word != "when" && word != "then" ? unit_start + unit : numeral;
}

std::size_t any_value_length(std::string_view text) {
  std::size_t depth = 0;
  std::size_t end = 0;
  for (; end < text.size(); end += std::max<std::size_t>(1, quoted_length(text.substr(end)))) {
    const char byte = text[end];
    const bool closes = byte == ')' || byte == ']';
    if (byte == '}' || (depth == 0 && (closes || byte == ',' || byte == '\n' || byte == '#'))) break;
    if (byte == '(' || byte == '[') ++depth;
    if (closes) --depth;
  }
  return end;
}

std::string quoted_name(std::string_view name) {
  std::string text = "\"";
  for (const char byte : name) {
    if (byte == '"' || byte == '\\') text += '\\';
    text += byte;
  }
  return text + '"';
}

std::string spelled_name(std::string_view name) {
  return !name.empty() && plain_name_length(name) == name.size() ? std::string(name) : quoted_name(name);
}

}  // namespace fairc::syntax
