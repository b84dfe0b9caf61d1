// The one file that includes CLI11, which is slow to compile.
#include "cli/argument_parser.hpp"

#include <algorithm>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "support/errors.hpp"

namespace fairc {
namespace {

/// The long form of "-o,--output".
std::string longest_spelling(const Argument& argument) { return argument.name.substr(argument.name.rfind(',') + 1); }

void register_argument(CLI::App& parser, const Argument& argument) {
  const auto take_all = [&argument](const CLI::results_t& values) {
    try {
      if (argument.count == Argument::Count::One && values.size() > 1) throw InputError("give it once only");
      for (const std::string& value : values) argument.take(value);
    } catch (const InputError& error) {
      throw InputError(longest_spelling(argument) + ": " + error.what());
    }
    return true;
  };
  CLI::Option* option = parser.add_option(argument.name, CLI::callback_t(take_all), argument.help);
  option->type_name(argument.value_name)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  if (argument.count == Argument::Count::Flag) option->expected(0)->disable_flag_override();
  if (argument.count == Argument::Count::Several && option->get_positional())
    option->expected(1, -1)->allow_extra_args();
}

void refuse_leftovers(const std::vector<std::string>& words, const Arguments& arguments) {
  for (const std::string& word : words) {
    if (word == "--") continue;
    if (word.size() < 2 || word[0] != '-') throw InputError(fmt::format("unexpected argument '{}'", word));
    std::vector<std::string> names(arguments.all().size());
    std::ranges::transform(arguments.all(), names.begin(), longest_spelling);
    const std::string name = word.substr(0, word.find('='));
    throw InputError(fmt::format("unknown option '{}'{}", name, did_you_mean(name, names)));
  }
}

}  // namespace

void parse_arguments(const Arguments& arguments, std::vector<std::string> words) {
  CLI::App parser;
  parser.set_help_flag();
  parser.allow_extras();
  for (const Argument& argument : arguments.all()) register_argument(parser, argument);
  std::ranges::reverse(words);
  try {
    parser.parse(words);
  } catch (const CLI::Error& error) {
    throw InputError(error.what());
  }
  refuse_leftovers(parser.remaining(), arguments);
  for (const Argument& argument : arguments.all()) {
    const std::string name = longest_spelling(argument);
    if (argument.required && parser.count(name) == 0) throw InputError(name + " is required");
  }
}

}  // namespace fairc
