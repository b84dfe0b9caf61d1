#include "cli/command_line.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <new>

#include <fmt/core.h>

#include "cli/argument_parser.hpp"
#include "cli/commands.hpp"
#include "cli/help_text.hpp"
#include "cli/signals.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

ExitCode print_and_finish(const std::string& text) {
  std::fputs(text.c_str(), stdout);
  return ExitCode::Done;
}

bool is_help_word(const std::string& word) { return word == "-h" || word == "--help"; }

Command& command_named(const std::vector<std::unique_ptr<Command>>& commands, const std::string& name) {
  std::vector<std::string> names;
  for (const auto& command : commands) {
    names.push_back(command->help().name);
    if (names.back() == name) return *command;
  }
  const std::string hint =
      name.ends_with(".fair") ? fmt::format("; did you mean 'fairc solve {}'?", name) : did_you_mean(name, names);
  throw InputError(fmt::format("unknown command '{}'{}\nRun 'fairc --help' for the commands.", name, hint));
}

ExitCode run_command(Command& command, const std::vector<std::string>& words) {
  Arguments arguments;
  command.declare(arguments);
  if (std::any_of(words.begin(), std::ranges::find(words, "--"), is_help_word)) {
    return print_and_finish(command_help(command.help(), arguments));
  }
  try {
    parse_arguments(arguments, words);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}\nRun 'fairc {} --help' for the usage.", error.what(), command.help().name));
  }
  return command.run();
}

ExitCode dispatch_words(const std::vector<std::string>& words) {
  const std::vector<std::unique_ptr<Command>> commands = all_commands();
  if (words.empty()) {
    std::fputs(program_help(commands).c_str(), stderr);
    return ExitCode::Mistake;
  }
  const std::string& first = words.front();
  if (first == "--version") return print_and_finish("fairc " FAIRC_VERSION "\n");
  if (first == "help" && words.size() > 1) return run_command(command_named(commands, words[1]), {"--help"});
  if (first == "help" || is_help_word(first)) return print_and_finish(program_help(commands));
  return run_command(command_named(commands, first), {words.begin() + 1, words.end()});
}

ExitCode report_error(const char* message, ExitCode code) {
  std::fprintf(stderr, "fairc: error: %s\n", message);
  return code;
}

}  // namespace

ExitCode run_command_line(int argc, const char* const* argv) {
  install_signal_handlers();
  try {
    const ExitCode code = dispatch_words({argv + std::min(argc, 1), argv + argc});
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
      throw Failure(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
    }
    return code;
  } catch (const InputError& error) {
    return report_error(error.what(), ExitCode::Mistake);
  } catch (const std::bad_alloc&) {
    return report_error("out of memory", ExitCode::Failed);
  } catch (const std::exception& error) {
    return report_error(error.what(), ExitCode::Failed);
  }
}

}  // namespace fairc
