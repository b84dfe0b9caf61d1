// Each folder of tests/imports has a spec, the files that it imports, and what must come of it.
#include <nlohmann/json.hpp>

#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

TEST_CASE("Ordinary files give the right answer, or a message with the cause", "[imports]") {
  using namespace fairc::testing;
  using Words = std::vector<std::string>;
  std::size_t count = 0;
  for (const auto& folder : std::filesystem::directory_iterator(source_path("tests/imports"))) {
    const nlohmann::json known = nlohmann::json::parse(file_content(folder.path() / "case.json"));
    const Run run = run_fairc({"solve", folder.path() / "case.fair", "--format", "json"});
    INFO(folder.path() << '\n' << run.err);
    ++count;
    for (const std::string& word : known.value("says", Words{})) CHECK_THAT(run.err, Catch::Contains(word));
    for (const std::string& word : known.value("never_says", Words{})) CHECK_THAT(run.err, !Catch::Contains(word));
    CHECK(run.exit_code == (known["status"] == "error" ? 2 : 0));
    if (run.exit_code != 0 || !known.contains("objectives")) continue;
    CHECK(nlohmann::json::parse(run.out)["objectives"][0]["value"].get<double>() ==
          Approx(known["objectives"][0].get<double>()));
  }
  CHECK(count > 0);
}
