#include <algorithm>
#include <cstdio>

#include <fmt/core.h>

#include "cli/commands.hpp"
#include "grammar/syntax/formatter.hpp"
#include "grammar/syntax/parser.hpp"
#include "support/errors.hpp"
#include "support/output_file.hpp"

namespace fairc {
namespace {

class FmtCommand : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"fmt",
            "Lay specs out in the standard way, in place",
            "Comments, order and meaning are kept, and files are saved as UTF-8. A file with syntax errors is\n"
            "reported and left as it is, with exit code 2. Imports are not followed.",
            {{"fairc fmt specs/*.fair", "Format several files"},
             {"fairc fmt --check net.fair", "Change nothing; exit with 1 if the layout is not standard"},
             {"fairc fmt - < net.fair", "Print the result"}}};
  }

  void declare(Arguments& arguments) override {
    arguments.positionals("SPEC", "The .fair files, or - for standard input", paths_);
    arguments.flag("--check", "Only list the files that would change", check_only_);
  }

  ExitCode run() override {
    ExitCode worst = ExitCode::Done;
    for (const std::string& path : paths_) worst = std::max(worst, format_file(path));
    return worst;
  }

 private:
  [[nodiscard]] ExitCode format_file(const std::string& path) const {
    Sources sources;
    Diagnostics diagnostics;
    const std::string name = path == "-" ? "<stdin>" : path;
    bool verbatim = false;
    try {
      DecodedText content = decode_text(read_bytes(path, path == "-" ? Pipes::Allowed : Pipes::Refused));
      verbatim = content.verbatim;
      sources.add(name, std::move(content));
    } catch (const InputError& error) {
      sources.add(name, {});
      diagnostics.add(Code::UnreadableFile, {}, fmt::format("cannot read the spec: {}", error.what()));
    }
    const syntax::Tree tree = parse_spec(sources.file(0), diagnostics);
    if (diagnostics.has_errors()) {
      std::fputs(render(diagnostics, sources).c_str(), stderr);
      return ExitCode::Mistake;
    }

    const std::string text = format_spec(tree);
    const bool changes = !verbatim || text != sources.file(0).text();
    if (check_only_ && changes) write_file("-", name + '\n');
    if (!check_only_ && (changes || path == "-")) write_file(path, text);
    return check_only_ && changes ? ExitCode::Failed : ExitCode::Done;
  }

  std::vector<std::string> paths_;
  bool check_only_ = false;
};

}  // namespace

std::unique_ptr<Command> fmt_command() { return std::make_unique<FmtCommand>(); }

}  // namespace fairc
