#include "grammar/import/values/risks.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "grammar/import/values/text.hpp"

namespace fairc::importing {
namespace {

std::string_view without_enclosing(std::string_view text, std::string_view pairs) {
  text = trimmed(text);
  for (std::size_t i = 0; i < pairs.size(); i += 2) {
    if (text.size() >= 2 && text.front() == pairs[i] && text.back() == pairs[i + 1])
      return trimmed(text.substr(1, text.size() - 2));
  }
  return text;
}

/// Spaces part "duct1 duct2", and not "Duct 7".
std::vector<std::string_view> spaced_risks(const syntax::Name& cell, std::string_view header, Reading& reading) {
  std::vector<std::string_view> words;
  for (std::string_view rest = cell.text; !rest.empty();) words.push_back(without_enclosing(take_word(rest), "''\"\""));
  const auto has_digit = [](std::string_view word) { return std::ranges::any_of(word, is_digit); };
  if (words.size() < 2 || std::ranges::all_of(words, has_digit)) return words;
  const bool is_numbered = words.size() == 2 && std::ranges::all_of(words.back(), is_digit);
  if (!is_numbered && reading.is_first_mention(fmt::format("risks in {}", header))) {
    reading.diagnostics.add(
        Code::DoubtfulData, cell.where,
        fmt::format("{} is read as the name of one risk, and so are others like it", in_quotes(cell.text)),
        "put ';' between several risks; a ';' after a name with spaces ends this warning");
  }
  return {without_enclosing(cell.text, "''\"\"")};
}

}  // namespace

syntax::Value risks_in(const syntax::Name& cell, std::string_view header, Reading& reading) {
  constexpr std::string_view kMarks = ";,|\n";
  std::string_view text = without_enclosing(cell.text, "[](){}");
  if (text == "...") {
    reject(Code::MalformedData, cell.where, fmt::format("{} holds more than names", in_quotes(header)),
           "write the risks as one text, with ';' between them");
  }
  std::vector<std::string_view> names;
  if (text.find_first_of(kMarks) == std::string_view::npos) {
    names = spaced_risks({std::exchange(text, {}), cell.where}, header, reading);
  }
  while (!text.empty()) {
    const std::size_t end = text.find_first_of(kMarks);
    names.push_back(without_enclosing(text.substr(0, end), "''\"\""));
    text = end == std::string_view::npos ? std::string_view() : text.substr(end + 1);
  }
  syntax::Value list = syntax::list_value({}, cell.where);
  for (const std::string_view name : names) {
    if (!name.empty()) list.items.push_back(syntax::name_value(name, cell.where));
  }
  return list;
}

}  // namespace fairc::importing
