#include <fmt/core.h>

#include "cli/commands.hpp"
#include "tests/cli/report/report_specs.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

using namespace fairc;
using namespace fairc::testing;

namespace {

bool mentions(const std::string& text, std::string_view part) { return text.find(part) != std::string::npos; }

/// In `script`, $0 is the program and $1 a folder that holds net.fair.
Run run_in_shell(const std::string& script, const Scratch& folder) {
  return run_program({"bash", "-c", "cd \"$1\" && " + script, fairc_program(), folder.path()});
}

/// Its report is far longer than a pipe holds.
std::string long_report_spec() {
  std::string spec = "routing shortest\ndemand * -> *\nmaximize leximin of rate\n";
  for (int i = 0; i < 40; ++i) spec += fmt::format("link hub <-> n{} {{ capacity = 1 }}\n", i);
  return spec;
}

}  // namespace

TEST_CASE("Every command has help with an example, and its options are in the manual", "[frame]") {
  const std::string manual = file_content(source_path("docs/commands.md"));
  const Run overview = run_fairc({"--help"});
  CHECK(overview.exit_code == 0);
  for (const auto& command : all_commands()) {
    const std::string name = command->help().name;
    const Run help = run_fairc({name, "--help"});
    INFO(name);
    CHECK(help.exit_code == 0);
    CHECK(mentions(help.out, "Examples:\n  fairc " + name));
    CHECK(run_fairc({"help", name}).out == help.out);
    CHECK(mentions(overview.out, "\n  " + name + " "));
    CHECK(mentions(manual, "\n## " + name + "\n"));
    Arguments arguments;
    command->declare(arguments);
    for (const Argument& argument : arguments.all()) {
      INFO(argument.name);
      CHECK(mentions(manual, argument.name.substr(argument.name.find(',') + 1)));
    }
  }
  CHECK(run_fairc({"--version"}).out.starts_with("fairc 0."));
}

TEST_CASE("A mistake in the command is named, with exit code 2", "[frame]") {
  const std::vector<std::pair<std::vector<std::string>, std::string>> mistakes{
      {{}, "Usage: fairc COMMAND"},
      {{"slove"}, "unknown command 'slove'; did you mean 'solve'?"},
      {{"net.fair"}, "did you mean 'fairc solve net.fair'?"},
      {{"solve"}, "SPEC is required"},
      {{"compare", "-"}, "OBJECTIVE is required"},
      {{"solve", "-", "other"}, "unexpected argument 'other'"},
      {{"solve", "-", "--fromat", "json"}, "unknown option '--fromat'; did you mean '--format'?"},
      {{"solve", "-", "--format", "xml"}, "--format: 'xml' is not one of text, json, csv, html"},
      {{"solve", "-", "--format"}, "--format"},
      {{"solve", "-", "--format=csv", "--format=json"}, "--format: give it once only"},
      {{"solve", "-", "--gap", "nan"}, "--gap: 'nan' is not a number"},
      {{"solve", "-", "--time-limit", "-1"}, "--time-limit: "},
      {{"solve", "-", "--format", "json", "--table", "links"}, "--table goes with --format csv only"},
  };
  for (const auto& [arguments, message] : mistakes) {
    const Run run = run_fairc(arguments, kParkingLotOfTwelve);
    INFO(message << " in " << run.err);
    CHECK(run.exit_code == 2);
    CHECK(run.out.empty());
    CHECK(mentions(run.err, message));
  }
}

TEST_CASE("The suffix of -o decides the format, unless --format does", "[frame]") {
  const Scratch scratch;
  const std::string spec = scratch.write("net.fair", kParkingLotOfTwelve);
  const std::vector<std::pair<std::string, std::string>> starts{
      {"a.json", "{"}, {"a.CSV", "name,"}, {"a.html", "<!DOCTYPE"}, {"a.txt", "Status"}, {"a", "Status"}};
  for (const auto& [name, start] : starts) {
    const Run run = run_fairc({"solve", spec, "-o", scratch.path(name)});
    CHECK((run.out + run.err).empty());
    CHECK(file_content(scratch.path(name)).starts_with(start));
  }
  run_fairc({"solve", spec, "-o", scratch.path("a.html"), "--format", "json"});
  CHECK(file_content(scratch.path("a.html")).starts_with("{"));
  CHECK(run_fairc({"solve", spec, "-o", spec}).exit_code == 2);
  CHECK(file_content(spec) == kParkingLotOfTwelve);
}

TEST_CASE("An output that fails is exit code 1, and leaves the old file", "[frame]") {
  const Scratch scratch;
  scratch.write("net.fair", long_report_spec());
  scratch.write("old.json", "old");
  for (const char* script :
       {R"("$0" solve net.fair > /dev/full)", R"("$0" --help > /dev/full)", R"("$0" solve net.fair -o no/such.json)",
        R"(set -o pipefail && "$0" solve net.fair --format json | true)",
        R"(ulimit -f 8 && "$0" solve net.fair -o old.json)"}) {
    const Run run = run_in_shell(script, scratch);
    INFO(script << ": " << run.err);
    CHECK(run.exit_code == 1);
    CHECK(run.err.starts_with("fairc: error: "));
  }
  CHECK(file_content(scratch.path("old.json")) == "old");
  CHECK(run_in_shell("ls -A", scratch).out == "net.fair\nold.json\n");
}

TEST_CASE("A signal stops a solve with a report, and ends a command that is only reading", "[frame]") {
  const Scratch scratch;
  scratch.write("net.fair", kParkingLotOfTwelve);
  // A solver that signals its parent and then waits, so that the signal always comes in the middle of the solve.
  const std::string solver = scratch.write("solver", "#!/bin/sh\nkill -INT $PPID\nexec sleep 60\n");
  std::filesystem::permissions(solver, std::filesystem::perms::owner_all);
  const Run stopped =
      run_in_shell(R"("$0" solve net.fair --format json --solver-command './solver {model} {solution}')", scratch);
  INFO(stopped.err);
  CHECK(stopped.exit_code == 5);
  CHECK(mentions(stopped.out, R"("status": "feasible")"));

  // Opening the pipe for writing returns once fairc has opened it too.
  const Run ended = run_in_shell(R"(mkfifo slow && { "$0" solve slow & exec 3> slow; kill $!; wait $!; })", scratch);
  CHECK(ended.exit_code == 128 + 15);
}
