#include "emitters/text/safe_labels.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include <fmt/core.h>

#include "grammar/source/utf8.hpp"

namespace fairc {
namespace {

// The base letters of U+00C0 to U+017F. iconv's transliteration depends on the locale, and output must not.
constexpr char32_t kFirstAccented = 0xC0;
constexpr std::string_view kUnaccented =
    "AAAAAAACEEEEIIIIDNOOOOOxOUUUUYTsaaaaaaaceeeeiiiidnooooo_ouuuuytyAaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGg"
    "GgGgHhHhIiIiIiIiIiIiJjKkkLlLlLlLlLlNnNnNnnNnOoOoOoOoRrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs";

bool is_control_byte(char byte) { return static_cast<unsigned char>(byte) < ' ' || byte == '\x7f'; }
bool starts_identifier(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') || letter == '_';
}
bool is_label_letter(char letter) {
  return starts_identifier(letter) || (letter >= '0' && letter <= '9') || letter == '.';
}

/// The longest run of whole characters within `limit` bytes. A quote counts twice, as MathProg doubles it.
std::string label_prefix(const std::string& text, std::size_t limit) {
  std::size_t end = 0;
  for (std::size_t used = 0; end < text.size(); ++end) {
    used += text[end] == '\'' ? 2 : 1;
    if (used > limit) break;
  }
  while (end > 0 && continues_character(text[end])) --end;
  return text.substr(0, end);
}

/// Repairs and shortens each name. Names that this leaves unchanged keep their label; the others give way, and take
/// ".2", ".3" where they would collide.
template <typename Repair>
std::vector<std::string> distinct_labels(const std::vector<std::string>& names, std::size_t limit, Repair repair) {
  std::vector<std::string> labels;
  labels.reserve(names.size());
  std::unordered_set<std::string_view> taken(names.size());
  std::vector<std::size_t> changed;
  for (const std::string& name : names) {
    labels.push_back(name.empty() ? "_" : label_prefix(repair(name), limit));
    if (labels.back() != name || !taken.insert(name).second) changed.push_back(labels.size() - 1);
  }
  std::unordered_map<std::string, std::size_t> repeats;
  for (const std::size_t id : changed) {
    const std::string stem = labels[id];
    while (taken.contains(labels[id])) {
      const std::string suffix = fmt::format(".{}", ++repeats[stem] + 1);
      labels[id] = label_prefix(stem, limit - std::min(limit, suffix.size())) + suffix;
    }
    taken.insert(labels[id]);
  }
  return labels;
}

}  // namespace

std::string ascii_text(std::string_view utf8) {
  std::string ascii;
  while (!utf8.empty()) {
    const auto [code, bytes] = first_character(utf8);
    utf8.remove_prefix(std::max<std::size_t>(bytes, 1));
    if (code < 0x80) {
      ascii += is_control_byte(static_cast<char>(code)) ? ' ' : static_cast<char>(code);
    } else if (code >= kFirstAccented && code - kFirstAccented < kUnaccented.size()) {
      ascii += kUnaccented[code - kFirstAccented];
    } else {
      ascii += fmt::format("u{:04X}", static_cast<std::uint32_t>(code));
    }
  }
  return ascii;
}

std::vector<std::string> plain_labels(const std::vector<std::string>& names, std::size_t limit) {
  return distinct_labels(names, limit, [](const std::string& name) {
    std::string label = ascii_text(name);
    std::ranges::replace_if(label, [](char letter) { return !is_label_letter(letter); }, '_');
    return label;
  });
}

std::vector<std::string> string_labels(const std::vector<std::string>& names, std::size_t limit) {
  return distinct_labels(names, limit, [](std::string name) {
    std::ranges::replace_if(name, is_control_byte, '_');
    return name;
  });
}

std::string mathprog_symbol(std::string_view label) {
  const auto needs_no_quotes = [](char letter) { return is_label_letter(letter) || letter == '+' || letter == '-'; };
  if (!label.empty() && starts_identifier(label.front()) && std::ranges::all_of(label, needs_no_quotes)) {
    return std::string(label);
  }
  std::string quoted = "'";
  for (const char letter : label) quoted.append(letter == '\'' ? 2 : 1, letter);
  return quoted + "'";
}

}  // namespace fairc
