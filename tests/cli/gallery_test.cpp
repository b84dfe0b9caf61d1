// The expected values are derived in specs/README.md.
#include <algorithm>
#include <cmath>
#include <map>

#include <nlohmann/json.hpp>

#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

using namespace fairc::testing;

namespace {

struct GalleryAnswer {
  std::string spec;
  std::vector<std::string> options;
  double objective;
  double cost;
  std::map<std::string, double> rates;
};

GalleryAnswer paper_answer(int budget) {
  const double spend = budget - 30'000;
  const double gold = 0.6 * spend / 20 / 10;
  const double value = 0.6 * std::log2(gold / 167) + 0.3 * std::log2(gold / 2 / 83) + 0.1 * std::log2(gold / 6 / 28);
  return {"paper.fair",
          {"-D", "B=" + std::to_string(budget)},
          value,
          spend,
          {{"gold", gold}, {"silver", gold / 2}, {"bronze", gold / 6}}};
}

GalleryAnswer budget_curve_answer(int budget, double city, double town, double island) {
  return {"budget-curve.fair",
          {"-D", "B=" + std::to_string(budget)},
          std::log(city * town * island),
          10 * city + 20 * town + 50 * island,
          {{"city", city}, {"town", town}, {"island", island}}};
}

std::vector<GalleryAnswer> gallery_answers() {
  return {
      paper_answer(130'000),
      paper_answer(110'000),
      {"parking-lot.fair",
       {},
       std::log(25) + 3 * std::log(75),
       0,
       {{"long", 25}, {"first", 75}, {"second", 75}, {"third", 75}}},
      {"priority-wan.fair", {}, 1, 0, {{"web", 30}, {"calls", 20}, {"index", 36}, {"replicas", 54}, {"backup", 26}}},
      budget_curve_answer(1500, 500.0 / 10, 500.0 / 20, 500.0 / 50),
      budget_curve_answer(4500, 100, 1750.0 / 20, 1750.0 / 50),
      budget_curve_answer(6000, 100, 100, 3000.0 / 50),
      budget_curve_answer(9000, 100, 100, 100),
      {"modular-upgrade.fair", {}, 13'000, 13'000, {{"Lyon-Geneva", 30}, {"Lyon-Turin", 25}, {"Geneva-Turin", 5}}},
      {"tenants.fair", {}, 30, 0, {{"sync", 0.75}, {"trades", 50}, {"backup", 10}, {"images", 30}}},
      {"congestion.fair", {}, 0.75, 0, {{"Oslo-Malmö", 12}, {"Oslo-Örebro", 3}}},
      {"survivable-ring.fair", {}, 18'000, 18'000, {{"north", 10}, {"south", 20}}},
      {"survivable-ring.fair", {"-D", "kept=50%"}, 9'000, 9'000, {{"north", 10}, {"south", 20}}},
      {"outage-promise.fair", {}, 17.0 / 30, 0, {{"north", 40}, {"south", 20}}},
      {"spreadsheet.fair", {}, 0.5, 0, {{"Bonn", 600}, {"Aachen", 600}, {"Koblenz", 200}}},
  };
}

}  // namespace

TEST_CASE("The gallery's specs have the answers that it derives", "[gallery]") {
  for (const GalleryAnswer& answer : gallery_answers()) {
    std::vector<std::string> arguments{"solve", source_path("specs/" + answer.spec), "--format", "json"};
    arguments.insert(arguments.end(), answer.options.begin(), answer.options.end());
    const Run run = run_fairc(arguments);
    INFO(answer.spec << '\n' << run.err);
    REQUIRE(run.exit_code == 0);
    const nlohmann::json result = nlohmann::json::parse(run.out);
    CHECK(result["objectives"][0]["value"].get<double>() == Approx(answer.objective));
    CHECK(result["cost"].get<double>() == Approx(answer.cost));
    CHECK(result["demands"].size() == answer.rates.size());
    for (const nlohmann::json& demand : result["demands"]) {
      CHECK(demand["rate"].get<double>() == Approx(answer.rates.at(demand["name"].get<std::string>())));
    }
  }
}

TEST_CASE("Every spec in the gallery is tested, explained and in the standard layout", "[gallery]") {
  const std::string page = file_content(source_path("specs/README.md"));
  const std::vector<GalleryAnswer> answers = gallery_answers();
  for (const auto& entry : std::filesystem::directory_iterator(source_path("specs"))) {
    if (entry.path().extension() != ".fair") continue;
    const std::string name = entry.path().filename();
    INFO(name);
    CHECK(std::ranges::count(answers, name, &GalleryAnswer::spec) > 0);
    CHECK(page.find("](" + name + ")") != std::string::npos);
    CHECK(run_fairc({"fmt", "--check", entry.path()}).exit_code == 0);
  }
}
