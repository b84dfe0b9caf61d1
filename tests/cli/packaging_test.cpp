// Holds the manual page and the shells' completion to the program's commands and options.
#include <algorithm>
#include <set>
#include <sstream>

#include "cli/commands.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"
#include "tests/harness/solver_programs.hpp"

using namespace fairc;
using namespace fairc::testing;

namespace {

using WordSet = std::set<std::string>;

/// Runs of letters, digits, dots and dashes, less a full stop. A terminal's escape sequences part words.
WordSet words_on_screen(const std::string& screen) {
  WordSet words;
  std::string word;
  bool escaped = false;
  for (const unsigned char letter : screen + ' ') {
    if (!escaped && (std::isalnum(letter) != 0 || letter == '-' || letter == '.')) {
      word += static_cast<char>(letter);
    } else if (!word.empty()) {
      words.insert(word.substr(0, word.find_last_not_of('.') + 1));
      word.clear();
    }
    escaped = letter == '\033' || (escaped && std::isalpha(letter) == 0);
  }
  return words;
}

/// Each as its spellings: {"-o", "--output"}.
std::vector<WordSet> declared_options(Command& command) {
  Arguments arguments;
  command.declare(arguments);
  std::vector<WordSet> options;
  for (const Argument& argument : arguments.all()) {
    if (argument.name.starts_with('-')) options.push_back(words_on_screen(argument.name));
  }
  return options;
}

/// The words from a heading of the manual page's source up to the next heading that starts with `next`.
WordSet man_section_words(const std::string& heading, const std::string& next) {
  std::string page = file_content(source_path("packaging/fairc.1"));
  std::erase(page, '\\');
  const std::size_t start = page.find(heading);
  REQUIRE(start != std::string::npos);
  return words_on_screen(page.substr(start, page.find(next, start + 1) - start));
}

struct TabPress {
  std::string line;
  WordSet offered;
};

}  // namespace

TEST_CASE("The manual page lists each command's options, and describes them all", "[packaging]") {
  const WordSet described = man_section_words(".SH OPTIONS", "\n.SH");
  CHECK(std::ranges::includes(described, WordSet{"-h", "--help", "--version"}));
  for (const auto& command : all_commands()) {
    INFO(command->help().name);
    WordSet listed = man_section_words(".SS \"fairc " + command->help().name + ' ', "\n.S");
    for (const WordSet& spellings : declared_options(*command)) {
      INFO(*spellings.begin());
      CHECK(std::ranges::includes(described, spellings));
      CHECK(std::erase_if(listed, [&](const std::string& word) { return spellings.contains(word); }) > 0);
    }
    CHECK(std::ranges::none_of(listed, [](const std::string& word) { return word.starts_with('-'); }));
  }
}

TEST_CASE("The manual page formats without warnings", "[packaging]") {
  if (!has_solver("groff")) return;
  CHECK(run_program({"groff", "-man", "-Tutf8", "-ww", "-z", source_path("packaging/fairc.1")}).err.empty());
}

TEST_CASE("A tab offers commands, options, choices and files", "[packaging]") {
  if (!has_solver("zsh")) return;
  const std::string shell = GENERATE("bash", "zsh");
  std::vector<TabPress> presses{{"fairc "},
                                {"fairc --", {"--help", "--version"}},
                                {"fairc emit --format ", {"lp", "mps", "fixed-mps", "mathprog"}},
                                {"fairc solve --solver=", {"auto", "glpk", "cbc", "highs"}},
                                {"fairc solve --full net", {"net-1.fair", "net-2.fair"}},
                                {"fairc read --map net", {"net-1.fair", "net-2.fair"}}};
  for (const auto& command : all_commands()) {
    presses[0].offered.insert(command->help().name);
    TabPress press{"fairc " + command->help().name + " -", {"-h", "--help"}};
    for (WordSet& spellings : declared_options(*command)) press.offered.merge(spellings);
    presses.push_back(press);
  }

  const Scratch folder;
  folder.write("net-1.fair", "");
  folder.write("net-2.fair", "");
  std::vector<std::string> typist{"bash",
                                  "-c",
                                  R"(cd "$1" && PATH=${0%/*}:$PATH timeout 300 zsh -f "${@:2}")",
                                  fairc_program(),
                                  folder.path(),
                                  source_path("tests/cli/press_tab.zsh"),
                                  shell,
                                  source_path("packaging/completion/fairc." + shell)};
  for (const TabPress& press : presses) typist.push_back(press.line);
  std::istringstream screens(run_program(typist).out);
  for (const TabPress& press : presses) {
    std::string screen;
    std::getline(screens, screen, '\f');
    INFO(shell << ": " << press.line << '\n' << screen);
    CHECK(std::ranges::includes(words_on_screen(screen), press.offered));
  }
}
