#include "compiler/frontend/words.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace fairc {

std::optional<std::size_t> choose_word(const syntax::Name& word, std::string_view what,
                                       std::span<const std::string_view> choices, Diagnostics& diagnostics) {
  const auto found = std::ranges::find(choices, word.text);
  if (found != choices.end()) return found - choices.begin();
  std::string all;
  for (const std::string_view choice : choices) all += fmt::format("{}{}", all.empty() ? "" : ", ", choice);
  diagnostics.add(Code::UnknownWord, word.where, fmt::format("unknown {} {}", what, in_quotes(word.text)),
                  Suggestion(word.text, choices).hint("choose from: " + all));
  return std::nullopt;
}

void report_stated_twice(std::string_view what, Location first, Location second, Diagnostics& diagnostics) {
  diagnostics.add(
      {Code::StatedTwice, second, fmt::format("{} is stated twice", what), {}, {{first, "first stated here"}}});
}

void report_shape(Key key, Location where, std::string_view example, Diagnostics& diagnostics) {
  diagnostics.add(Code::WrongShape, where, fmt::format("'{0}' is written as: {0} = {1}", key_name(key), example));
}

std::optional<std::span<const syntax::Value>> names_in(Key key, const syntax::Value& value, Diagnostics& diagnostics) {
  const auto is_name = [](const syntax::Value& item) { return item.kind == syntax::Value::Kind::Name; };
  if (is_name(value)) return std::span(&value, 1);
  if (value.kind == syntax::Value::Kind::List && std::ranges::all_of(value.items, is_name)) return value.items;
  report_shape(key, value.where, "[NAME, ...]", diagnostics);
  return std::nullopt;
}

}  // namespace fairc
