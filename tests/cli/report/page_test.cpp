#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <unistd.h>

#include "tests/cli/report/report_specs.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"
#include "tests/harness/solver_programs.hpp"

using namespace fairc::testing;

namespace {

using Texts = std::vector<std::string>;

std::string percent_decoded(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); i += text[i] == '%' ? 3 : 1) {
    result += text[i] == '%' ? static_cast<char>(std::stoi(std::string(text.substr(i + 1, 2)), nullptr, 16)) : text[i];
  }
  return result;
}

/// What page_probe.js sees in the page for a spec, when it searches for `query`.
nlohmann::json seen_in_browser(std::string_view spec, const std::string& query) {
  const Run solved = run_fairc({"solve", "-", "--format", "html"}, spec);
  REQUIRE(solved.exit_code == 0);
  const Scratch scratch;
  const std::string probe = file_content(source_path("tests/cli/report/page_probe.js"));
  const std::string page = scratch.write("page.html", fmt::format("{}<script>{}</script>", solved.out, probe));
  Texts command{"chromium",
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + scratch.path("profile"),
                "--dump-dom",
                fmt::format("file://{}#{}", page, query)};
  if (geteuid() == 0) command.emplace_back("--no-sandbox");
  const Run shown = run_program(command);
  INFO(shown.err);
  const std::size_t start = shown.out.find("seen:%7B");
  REQUIRE(start != std::string::npos);
  return nlohmann::json::parse(percent_decoded(shown.out.substr(start + 5, shown.out.rfind(":seen") - start - 5)));
}

}  // namespace

TEST_CASE("The page keeps names as text, and sorts, searches and lights paths", "[page]") {
  if (!has_solver("chromium")) return;
  const nlohmann::json seen = seen_in_browser(kAwkwardNames, "=1+1");
  CHECK(seen["names"] == Texts{"</script>", "=1+1", "say \"hi\" & go"});
  CHECK(seen["foreignElements"] == 0);
  CHECK(seen["requests"] == 0);
  CHECK(seen["fullLinks"] == 3);
  CHECK(seen["captions"] == Texts{"Rates", "Lorenz curve of the rates"});
  CHECK(seen["ascending"] == Texts{"</script>", "say \"hi\" & go", "=1+1"});
  CHECK(seen["descending"] == Texts{"=1+1", "say \"hi\" & go", "</script>"});
  CHECK(seen["found"] == Texts{"=1+1"});
  CHECK(seen["picked"] == Texts{"=1+1"});
  CHECK(seen["litFromTable"] == Texts{"@SUM(A1)"});
  CHECK(seen["terminals"] == Texts{"a,b", "東京"});
  CHECK(seen["litAfterLettingGo"].empty());
  CHECK(seen["litFromPicker"] == Texts{"@SUM(A1)"});
  CHECK(seen["zoomedWidth"] == 400);
}

TEST_CASE("The page of a big network shows its demands a page at a time", "[page]") {
  if (!has_solver("chromium")) return;
  // A star: every path is two spokes, against the first one's direction.
  std::string spec = "class all { reservation = 1, aspiration = 2 }\nrouting shortest\nmaximize leximin of rate\n";
  for (int i = 0; i < 100; ++i) spec += fmt::format("link s{0}: hub <-> n{0} {{ capacity = 100 }}\n", i);
  const nlohmann::json seen = seen_in_browser(spec + "demand * -> * { class = all }\n", "all.n97-n9");
  CHECK(seen["count"] == Texts{"1\u201320 of 10,100"});
  CHECK(seen["names"].size() == 20);
  CHECK(seen["nextPage"].size() == 20);
  CHECK(seen["nextPage"] != seen["names"]);
  CHECK(seen["captions"][0] == "all (10,100 demands)");
  CHECK(seen["found"].size() == 10);  // To n9, and to n90 ... n99 but n97
  CHECK(seen["litFromPicker"] == Texts{"s9", "s97"});
}
