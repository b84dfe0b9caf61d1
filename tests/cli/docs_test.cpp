// Holds the manual to the program.
//
// On the pages that are run, a block whose first line is "# NAME.fair" is saved under that name. In a console block,
// a line after "$ " is run, and the lines below it are its output, both streams together, with runs of spaces counting
// as one. "..." stands for any text within a line, and on a line of its own for any lines.
#include <algorithm>
#include <cctype>
#include <set>
#include <span>
#include <sstream>

#include <fmt/core.h>
#include <fnmatch.h>

#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"
#include "tests/harness/solver_programs.hpp"

using namespace fairc::testing;

namespace {

using PageLines = std::vector<std::string>;

PageLines page_lines(const std::string& text) {
  PageLines lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

struct FencedBlock {
  std::string language;
  std::string text;
};

struct ManualPage {
  explicit ManualPage(std::filesystem::path file) : path(std::move(file)) {
    bool fenced = false;
    for (const std::string& line : page_lines(file_content(path))) {
      if (line.starts_with("```")) {
        fenced = !fenced;
        if (fenced) blocks.push_back({line.substr(3)});
      } else {
        (fenced ? blocks.back().text : prose) += line + '\n';
      }
    }
  }

  std::filesystem::path path;
  std::string prose;
  std::vector<FencedBlock> blocks;
};

std::vector<ManualPage> manual_pages() {
  std::vector<ManualPage> pages;
  for (const char* folder : {"", "docs", "specs"}) {
    for (const auto& entry : std::filesystem::directory_iterator(source_path(folder))) {
      if (entry.path().extension() == ".md") pages.emplace_back(entry.path());
    }
  }
  return pages;
}

/// The anchors that GitHub gives the headings.
std::set<std::string> heading_anchors(const ManualPage& page) {
  std::set<std::string> anchors;
  for (const std::string& line : page_lines(page.prose)) {
    if (!line.starts_with('#')) continue;
    std::string anchor;
    for (const unsigned char letter : line.substr(line.find(' ') + 1)) {
      if (letter == ' ') anchor += '-';
      if (std::isalnum(letter) != 0 || letter == '-' || letter == '_')
        anchor += static_cast<char>(std::tolower(letter));
    }
    anchors.insert(anchor);
  }
  return anchors;
}

std::string single_spaced(const std::string& line) {
  std::istringstream words(line);
  std::string result;
  for (std::string word; words >> word;) result += (result.empty() ? "" : " ") + word;
  return result;
}

bool shown_line_fits(const std::string& shown, const std::string& real) {
  const std::string text = single_spaced(shown);
  std::string pattern;
  for (std::size_t at = 0; at < text.size();) {
    const bool elided = text.compare(at, 3, "...") == 0;
    pattern += elided ? std::string("*") : std::string{'\\', text[at]};
    at += elided ? 3 : 1;
  }
  return fnmatch(pattern.c_str(), single_spaced(real).c_str(), 0) == 0;
}

bool shown_output_fits(std::span<const std::string> shown, std::span<const std::string> real) {
  if (shown.empty()) return real.empty();
  if (shown[0] == "...") {
    return shown_output_fits(shown.subspan(1), real) || (!real.empty() && shown_output_fits(shown, real.subspan(1)));
  }
  return !real.empty() && shown_line_fits(shown[0], real[0]) && shown_output_fits(shown.subspan(1), real.subspan(1));
}

struct ShownCommand {
  std::string line;
  PageLines output;
};

std::vector<ShownCommand> shown_commands(const FencedBlock& block) {
  std::vector<ShownCommand> commands;
  if (block.language != "console") return commands;
  for (const std::string& line : page_lines(block.text)) {
    if (line.starts_with("$ ")) {
      commands.push_back({line.substr(2)});
    } else {
      commands.at(commands.size() - 1).output.push_back(line);
    }
  }
  return commands;
}

/// Returns how many commands it ran. The page must show the exit code of a command that fails, by `echo $?`.
int follow_page(const ManualPage& page, const Scratch& folder) {
  int count = 0;
  int exit_code = 0;
  for (const FencedBlock& block : page.blocks) {
    const std::string first_line = block.text.substr(0, block.text.find('\n'));
    if (first_line.starts_with("# ") && first_line.ends_with(".fair")) folder.write(first_line.substr(2), block.text);
    for (const ShownCommand& command : shown_commands(block)) {
      if (command.line.starts_with("glpsol") && !has_solver("glpsol")) return count;
      const std::string script =
          fmt::format(R"(cd "$1"; fairc() {{ "$0" "$@"; }}; exec 2>&1; (exit {}); {})", exit_code, command.line);
      const Run run = run_program({"bash", "-c", script, fairc_program(), folder.path()});
      INFO("$ " << command.line << '\n' << run.out);
      CHECK((exit_code == 0 || command.line == "echo $?"));
      CHECK(shown_output_fits(command.output, page_lines(run.out)));
      exit_code = run.exit_code;
      ++count;
    }
  }
  CHECK(exit_code == 0);
  return count;
}

}  // namespace

TEST_CASE("Shown output may leave text out, but not change it", "[docs]") {
  const PageLines real{"a  1", "b [2]", "c 3"};
  CHECK(shown_output_fits(PageLines{"a 1", "b [2]", "c 3"}, real));
  CHECK(shown_output_fits(PageLines{"...", "b ...", "..."}, real));
  CHECK_FALSE(shown_output_fits(PageLines{"a 1", "c 3"}, real));
  CHECK_FALSE(shown_output_fits(PageLines{"...", "b 2", "..."}, real));
  CHECK_FALSE(shown_output_fits(PageLines{"...", "b [2]"}, real));
}

TEST_CASE("The commands of the README and the tutorial print what they show", "[docs]") {
  CHECK(follow_page(ManualPage(source_path("README.md")), Scratch()) == 1);
  CHECK(follow_page(ManualPage(source_path("docs/tutorial.md")), Scratch()) > 10);
}

TEST_CASE("The page on scenarios prints what it shows", "[docs]") {
  CHECK(follow_page(ManualPage(source_path("docs/scenarios.md")), Scratch()) == 4);
  CHECK(follow_page(ManualPage(source_path("docs/sweeps.md")), Scratch()) == 2);
}

TEST_CASE("The gallery's commands print what it shows", "[docs]") {
  const Scratch folder;
  std::filesystem::copy(source_path("specs"), folder.path());
  CHECK(follow_page(ManualPage(source_path("specs/README.md")), folder) >= 6);
}

TEST_CASE("The manual's self-contained specs have no errors", "[docs]") {
  for (const ManualPage& page : manual_pages()) {
    for (const FencedBlock& block : page.blocks) {
      if (block.language != "fair" || ('\n' + block.text).find("\nimport ") != std::string::npos) continue;
      const Run run = run_fairc({"check", "-"}, block.text);
      INFO(page.path << '\n' << block.text << run.err);
      CHECK(run.exit_code == 0);
    }
  }
}

TEST_CASE("The library's page shows the program that is built against the install", "[docs]") {
  const std::string program = file_content(source_path("tests/consumer/main.cpp"));
  CHECK(file_content(source_path("docs/library.md")).find(program) != std::string::npos);
}

TEST_CASE("The manual's relative links lead to files and headings", "[docs]") {
  for (const ManualPage& page : manual_pages()) {
    const std::string& text = page.prose;
    for (std::size_t at = text.find("]("); at != std::string::npos; at = text.find("](", at + 1)) {
      const std::string link = text.substr(at + 2, text.find(')', at) - at - 2);
      if (link.find("://") != std::string::npos) continue;
      const std::size_t hash = link.find('#');
      const std::filesystem::path target = hash == 0 ? page.path : page.path.parent_path() / link.substr(0, hash);
      INFO(page.path << " links to " << link);
      CHECK(std::filesystem::exists(target));
      if (hash != std::string::npos) CHECK(heading_anchors(ManualPage(target)).contains(link.substr(hash + 1)));
    }
  }
}
