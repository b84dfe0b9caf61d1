#include "report/writers/escape.hpp"

#include <algorithm>
#include <clocale>
#include <cwchar>

#include <fmt/core.h>

#include "grammar/source/utf8.hpp"

namespace fairc {
namespace {

struct Letter {
  char32_t code = 0xFFFD;
  std::string_view bytes = "\xEF\xBF\xBD";
};

/// Takes the first character off `text`, which is not empty.
Letter take_letter(std::string_view& text) {
  const Character first = first_character(text);
  const Letter letter = first.bytes > 0 ? Letter{first.code, text.substr(0, first.bytes)} : Letter{};
  text.remove_prefix(std::max<std::size_t>(first.bytes, 1));
  return letter;
}

bool disturbs_layout(char32_t code) {
  const bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
  const bool breaks_or_turns_line = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return control || breaks_or_turns_line;
}

void append_printable(std::string& result, const Letter& letter) {
  if (disturbs_layout(letter.code)) {
    result += fmt::format("\\u{:04x}", static_cast<unsigned>(letter.code));
  } else {
    result += letter.bytes;
  }
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) append_printable(result, take_letter(text));
  return result;
}

std::size_t display_width(std::string_view text) {
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) return text.size();
  // wcwidth knows wide and combining characters only in a Unicode locale. Where there is none, each counts as 1.
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  const locale_t previous = uselocale(unicode);
  std::size_t width = 0;
  while (!text.empty()) {
    const int columns = wcwidth(static_cast<wchar_t>(take_letter(text).code));
    width += columns < 0 ? 1 : static_cast<std::size_t>(columns);
  }
  uselocale(previous);
  return width;
}

std::string abridged(std::string_view text, std::size_t most) {
  if (character_count(text) <= most) return std::string(text);
  std::string result;
  for (std::size_t kept = 1; kept < most; ++kept) result += take_letter(text).bytes;
  return result + "\u2026";
}

std::string html_text(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const Letter letter = take_letter(text);
    switch (letter.code) {
      case '&': result += "&amp;"; break;
      case '<': result += "&lt;"; break;
      case '>': result += "&gt;"; break;
      case '"': result += "&quot;"; break;
      case '\'': result += "&#39;"; break;
      default: append_printable(result, letter);
    }
  }
  return result;
}

std::string json_string(std::string_view text, bool in_script) {
  std::string result = "\"";
  while (!text.empty()) {
    const Letter letter = take_letter(text);
    if (letter.code == '"' || letter.code == '\\') result += '\\';
    if (letter.code == '<' && in_script) {
      result += "\\u003c";
    } else {
      append_printable(result, letter);
    }
  }
  return result + '"';
}

std::string csv_text(std::string_view text) {
  // Spreadsheets skip blanks before they look for a formula.
  const std::size_t first = text.find_first_not_of(' ');
  const bool formula = first != std::string_view::npos && std::string_view("=+-@\t\r\n").find(text[first]) != text.npos;
  // Some split at semicolons or tabs, which would start a new cell in the middle of a name.
  const bool quoted = text.find_first_of(",;\"\t\r\n") != std::string_view::npos;
  std::string result = quoted ? "\"" : "";
  if (formula) result += '\'';
  while (!text.empty()) {
    const Letter letter = take_letter(text);
    if (letter.code == '"') result += '"';
    result += letter.bytes;
  }
  return quoted ? result + '"' : result;
}

}  // namespace fairc
