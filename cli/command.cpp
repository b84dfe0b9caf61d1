#include "cli/command.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include <fmt/core.h>

#include "grammar/source/diagnostics.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

template <typename Number>
std::optional<Number> whole_argument_as(std::string_view text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return number;
}

}  // namespace

std::string did_you_mean(std::string_view word, const std::vector<std::string>& names) {
  const std::string hint = Suggestion(word, names).hint();
  return hint.empty() ? "" : fmt::format("; {}", hint);
}

std::size_t parse_choice(std::string_view word, const std::vector<std::string>& choices) {
  const auto found = std::ranges::find(choices, word);
  if (found != choices.end()) return static_cast<std::size_t>(found - choices.begin());
  std::string list;
  for (const std::string& choice : choices) list += (list.empty() ? "" : ", ") + choice;
  throw InputError(fmt::format("'{}' is not one of {}", word, list));
}

double parse_number_argument(std::string_view text, double least) {
  const std::optional<double> number = whole_argument_as<double>(text);
  if (!number || !std::isfinite(*number)) throw InputError(fmt::format("'{}' is not a number", text));
  if (*number < least) throw InputError(fmt::format("{} is less than {}", text, least));
  return *number;
}

std::uint32_t parse_count_argument(std::string_view text, std::uint32_t least, std::uint32_t most) {
  const std::optional<std::uint32_t> count = whole_argument_as<std::uint32_t>(text);
  if (!count || *count < least || *count > most) {
    throw InputError(fmt::format("'{}' is not a whole number from {} to {}", text, least, most));
  }
  return *count;
}

Argument& Arguments::add(Argument argument) { return arguments_.emplace_back(std::move(argument)); }

Argument& Arguments::positional(std::string name, std::string help, std::string& target) {
  Argument& argument = option(std::move(name), "", std::move(help), target);
  argument.required = true;
  return argument;
}

Argument& Arguments::positionals(std::string name, std::string help, std::vector<std::string>& target) {
  Argument& argument = repeated(std::move(name), "", std::move(help), target);
  argument.required = true;
  return argument;
}

Argument& Arguments::flag(std::string name, std::string help, bool& target) {
  return add({std::move(name), "", std::move(help), Argument::Count::Flag,
              [&target](const std::string& /*value*/) { target = true; }});
}

Argument& Arguments::option(std::string name, std::string value_name, std::string help,
                            std::function<void(const std::string&)> take) {
  return add({std::move(name), std::move(value_name), std::move(help), Argument::Count::One, std::move(take)});
}

Argument& Arguments::option(std::string name, std::string value_name, std::string help, std::string& target) {
  return option(std::move(name), std::move(value_name), std::move(help),
                [&target](const std::string& value) { target = value; });
}

Argument& Arguments::repeated(std::string name, std::string value_name, std::string help,
                              std::vector<std::string>& target) {
  return add({std::move(name), std::move(value_name), std::move(help), Argument::Count::Several,
              [&target](const std::string& value) { target.push_back(value); }});
}

}  // namespace fairc
