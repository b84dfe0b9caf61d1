#include "cli/help_text.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace fairc {
namespace {

constexpr std::size_t kHelpWidth = 100;
constexpr std::size_t kOptionColumn = 28;
constexpr std::size_t kCommandColumn = 12;

/// A term, and its meaning wrapped into a column beside it.
std::string help_entry(std::string_view term, std::string_view meaning, std::size_t column) {
  std::string text = fmt::format("  {}", term);
  text += text.size() + 2 > column ? "\n" + std::string(column, ' ') : std::string(column - text.size(), ' ');
  while (meaning.size() > kHelpWidth - column) {
    const std::size_t space = meaning.rfind(' ', kHelpWidth - column);
    if (space == std::string_view::npos) break;
    text += fmt::format("{}\n{:{}}", meaning.substr(0, space), "", column);
    meaning.remove_prefix(space + 1);
  }
  return fmt::format("{}{}\n", text, meaning);
}

bool is_positional(const Argument& argument) { return !argument.name.starts_with('-'); }

/// "-o, --output FILE" or "SPEC...".
std::string argument_synopsis(const Argument& argument) {
  std::string text = argument.name;
  if (is_positional(argument)) return argument.count == Argument::Count::Several ? text + "..." : text;
  if (const std::size_t comma = text.find(','); comma != std::string::npos) text.insert(comma + 1, " ");
  return argument.value_name.empty() ? text : text + " " + argument.value_name;
}

std::string examples_section(const std::vector<Example>& examples) {
  std::string text = examples.empty() ? "" : "\nExamples:\n";
  for (const Example& example : examples) text += fmt::format("  {}\n      {}\n", example.command, example.purpose);
  return text;
}

}  // namespace

std::string program_help(const std::vector<std::unique_ptr<Command>>& commands) {
  std::string text =
      "fairc shares a network's capacity and budget fairly among its demands.\n\n"
      "Usage: fairc COMMAND [OPTIONS] ARGUMENTS\n"
      "       fairc COMMAND --help\n"
      "       fairc --version\n\n"
      "Commands:\n";
  std::vector<Example> examples;
  for (const auto& command : commands) {
    const CommandHelp help = command->help();
    text += help_entry(help.name, help.summary, kCommandColumn);
    if (!help.examples.empty()) examples.push_back(help.examples.front());
  }
  return text + examples_section(examples) +
         "\nExit codes:\n"
         "  0 done   1 a solver, an output or a check failed   2 a mistake in the input\n"
         "  3 infeasible   4 unbounded   5 stopped by the time limit or Ctrl-C\n";
}

std::string command_help(const CommandHelp& help, const Arguments& arguments) {
  std::string usage;
  std::string positionals;
  std::string options;
  for (const Argument& argument : arguments.all()) {
    const std::string synopsis = argument_synopsis(argument);
    if (argument.required || is_positional(argument))
      usage += argument.required ? " " + synopsis : " [" + synopsis + "]";
    (is_positional(argument) ? positionals : options) += help_entry(synopsis, argument.help, kOptionColumn);
  }
  std::string text = fmt::format("{}.\n\nUsage: fairc {}{} [OPTIONS]\n", help.summary, help.name, usage);
  if (!help.details.empty()) text += "\n" + help.details + (help.details.ends_with('\n') ? "" : "\n");
  return fmt::format("{}\nArguments:\n{}\nOptions:\n{}{}{}", text, positionals, options,
                     help_entry("-h, --help", "Print this help", kOptionColumn), examples_section(help.examples));
}

}  // namespace fairc
