// How a command describes itself, with no sight of the library that parses the command line.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cli/exit_code.hpp"

namespace fairc {

/// A positional argument ("SPEC") or an option ("-o,--output").
struct Argument {
  enum class Count : std::uint8_t {
    Flag,     ///< An option with no value
    One,      ///< A positional is required; an option may be left out
    Several,  ///< One or more positionals; an option that may be repeated
  };

  std::string name;
  std::string value_name;  ///< For the help: "FILE"
  std::string help;
  Count count = Count::One;
  /// Called with each value. Throws InputError with the reason to refuse it; the argument's name is put in front.
  std::function<void(const std::string&)> take;
  bool required = false;
};

/// "; did you mean 'solve'?" if one of `names` is close to `word`, and else nothing.
std::string did_you_mean(std::string_view word, const std::vector<std::string>& names);

/// The position of `word` among `choices`. Throws InputError if it is not there.
std::size_t parse_choice(std::string_view word, const std::vector<std::string>& choices);
/// These throw InputError unless all of `text` is a number in the range.
double parse_number_argument(std::string_view text, double least = 0);
std::uint32_t parse_count_argument(std::string_view text, std::uint32_t least = 1,
                                   std::uint32_t most = std::numeric_limits<std::uint32_t>::max());

/// A command's arguments, in the order of its help. Targets must outlive the parsing. The reference that a member
/// returns holds until the next one is called.
class Arguments {
 public:
  Argument& add(Argument argument);

  Argument& positional(std::string name, std::string help, std::string& target);
  Argument& positionals(std::string name, std::string help, std::vector<std::string>& target);

  Argument& flag(std::string name, std::string help, bool& target);
  Argument& option(std::string name, std::string value_name, std::string help,
                   std::function<void(const std::string&)> take);
  Argument& option(std::string name, std::string value_name, std::string help, std::string& target);
  Argument& repeated(std::string name, std::string value_name, std::string help, std::vector<std::string>& target);

  /// One of a few words, each of which stands for a Value: `choice<Shape>("--shape", "...", {{"a", A}}, target)`.
  template <typename Value, typename Target>
  Argument& choice(std::string name, std::string help, std::vector<std::pair<std::string, Value>> choices,
                   Target& target) {
    std::vector<std::string> words;
    std::string value_name;
    for (const auto& entry : choices) {
      value_name += (words.empty() ? "" : "|") + entry.first;
      words.push_back(entry.first);
    }
    return option(std::move(name), std::move(value_name), std::move(help),
                  [words, choices = std::move(choices), &target](const std::string& word) {
                    target = choices[parse_choice(word, words)].second;
                  });
  }

  [[nodiscard]] const std::vector<Argument>& all() const { return arguments_; }

 private:
  std::vector<Argument> arguments_;
};

struct Example {
  std::string command;  ///< "fairc solve net.fair"
  std::string purpose;  ///< "Report the fairest allocation"
};

struct CommandHelp {
  std::string name;
  std::string summary;  ///< One line, with no full stop
  std::string details;  ///< May be empty. Printed as it is, so break its lines before column 100
  std::vector<Example> examples;
};

/// One of the program's commands. Its members receive the arguments that it declares.
class Command {
 public:
  virtual ~Command() = default;

  [[nodiscard]] virtual CommandHelp help() const = 0;
  virtual void declare(Arguments& arguments) = 0;
  /// InputError, Failure and exhausted memory are reported for it, with their exit codes. A command that can stop early
  /// with something to show holds an Interruptible (support/deadline.hpp) while it works.
  virtual ExitCode run() = 0;
};

}  // namespace fairc
