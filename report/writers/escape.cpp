#include "report/writers/escape.hpp"

#include <algorithm>
#include <clocale>
#include <cwchar>

#include <fmt/core.h>

namespace fairc {
namespace {

constexpr char32_t kReplacementCode = 0xFFFD;
constexpr std::string_view kReplacementBytes = "\xEF\xBF\xBD";

struct Character {
  char32_t code = kReplacementCode;
  std::string_view bytes = kReplacementBytes;
};

/// Takes the first character off `text`, which is not empty.
Character take_character(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const std::size_t length = lead < 0x80 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  char32_t code = length == 1 ? lead : lead & (0x7FU >> length);
  bool valid = length == 1 || (lead >= 0xC2 && lead <= 0xF4 && length <= text.size());
  for (std::size_t i = 1; valid && i < length; ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    valid = (byte & 0xC0U) == 0x80;
    code = (code << 6U) | (byte & 0x3FU);
  }
  const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  valid = valid && !overlong && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
  const Character character = valid ? Character{code, text.substr(0, length)} : Character{};
  text.remove_prefix(valid ? length : 1);
  return character;
}

bool disturbs_layout(char32_t code) {
  const bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
  const bool breaks_or_turns_line = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return control || breaks_or_turns_line;
}

void append_printable(std::string& result, const Character& character) {
  if (disturbs_layout(character.code)) {
    result += fmt::format("\\u{:04x}", static_cast<unsigned>(character.code));
  } else {
    result += character.bytes;
  }
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) append_printable(result, take_character(text));
  return result;
}

std::size_t display_width(std::string_view text) {
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) return text.size();
  // wcwidth knows wide and combining characters only in a Unicode locale. Where there is none, each counts as 1.
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  const locale_t previous = uselocale(unicode);
  std::size_t width = 0;
  while (!text.empty()) {
    const int columns = wcwidth(static_cast<wchar_t>(take_character(text).code));
    width += columns < 0 ? 1 : static_cast<std::size_t>(columns);
  }
  uselocale(previous);
  return width;
}

std::string html_text(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const Character character = take_character(text);
    switch (character.code) {
      case '&': result += "&amp;"; break;
      case '<': result += "&lt;"; break;
      case '>': result += "&gt;"; break;
      case '"': result += "&quot;"; break;
      case '\'': result += "&#39;"; break;
      default: append_printable(result, character);
    }
  }
  return result;
}

std::string json_string(std::string_view text, bool in_script) {
  std::string result = "\"";
  while (!text.empty()) {
    const Character character = take_character(text);
    if (character.code == '"' || character.code == '\\') result += '\\';
    if (character.code == '<' && in_script) {
      result += "\\u003c";
    } else {
      append_printable(result, character);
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
    const Character character = take_character(text);
    if (character.code == '"') result += '"';
    result += character.bytes;
  }
  return quoted ? result + '"' : result;
}

}  // namespace fairc
