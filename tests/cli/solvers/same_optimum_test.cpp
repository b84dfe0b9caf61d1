// Whole specs through real programs, held against known answers and against the solve in fairc's own process.
#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <regex>

#include <nlohmann/json.hpp>

#include "tests/harness/catch.hpp"
#include "tests/harness/policy_spec.hpp"
#include "tests/harness/program.hpp"
#include "tests/harness/random_spec.hpp"
#include "tests/harness/seeds.hpp"
#include "tests/harness/solver_programs.hpp"

namespace fairc::testing {
namespace {

std::vector<std::filesystem::path> specs_in_folder(std::string_view folder) {
  std::vector<std::filesystem::path> specs;
  std::error_code absent;
  for (const auto& entry : std::filesystem::directory_iterator(source_path(folder), absent)) {
    if (entry.path().extension() == ".fair") specs.push_back(entry.path());
  }
  std::ranges::sort(specs);
  return specs;
}

nlohmann::json result_of_run(const Run& run) {
  INFO(run.err);
  REQUIRE_FALSE(run.out.empty());
  return nlohmann::json::parse(run.out);
}

/// Emits the spec's last stage, and returns the exit code.
int emit_last_stage(const std::string& spec, const SolverRecipe& recipe, const std::string& model) {
  std::vector<std::string> emit{"emit", spec,    "--format", recipe.format, "-o",
                                model,  "--gap", "1e-6",     "--segments",  "16"};
  const Run run = run_fairc(emit);
  constexpr std::string_view kRange = "--stage N (1 to ";
  const std::size_t range = run.err.find(kRange);
  if (range == std::string::npos) return run.exit_code;
  emit.insert(emit.end(), {"--stage", std::to_string(std::stoi(run.err.substr(range + kRange.size())))});
  return run_fairc(emit).exit_code;
}

/// The optimum is the same, or else pieces stood in for a curve, and it lies between the value and the bound.
void check_same_optimum(const std::string& spec, const SolverRecipe& recipe) {
  INFO(recipe.description() << " on\n" << file_content(spec));
  const Run solved = run_fairc({"solve", spec, "--format", "json", "--gap", "1e-6"});
  const nlohmann::json expected = result_of_run(solved);
  const Scratch scratch;
  const std::string model = scratch.path(recipe.model_name());
  if (const int exit_code = emit_last_stage(spec, recipe, model); exit_code != 0) {
    CHECK(exit_code == solved.exit_code);
    return;
  }
  const Run read = run_fairc({"read", spec, "-", "--map", model + ".map", "--format", "json"}, recipe.solve(model));
  INFO(read.err);
  const nlohmann::json found = result_of_run(read);
  const bool optimal = found["status"] == "optimal";
  // Where a demand can have nothing, a logarithm makes the spec infeasible, but its tangents stay finite.
  const bool starved = expected["status"] == "infeasible" && read.err.find("pieces") != std::string::npos;
  CHECK(read.exit_code == (starved ? 0 : solved.exit_code));
  if (solved.exit_code != 0) return;

  if (!optimal)
    CHECK((read.err.find("has a gap") != std::string::npos || read.err.find("pieces") != std::string::npos));
  for (std::size_t stage = 0; stage < (optimal ? expected["objectives"].size() : 1); ++stage) {
    const nlohmann::json& objective = found["objectives"][stage];
    const double optimum = expected["objectives"][stage]["value"];
    const double value = objective["value"].is_null() ? -HUGE_VAL : objective["value"].get<double>();
    const double bound = objective["bound"];
    const double margin = 2e-4 * std::max(1.0, std::abs(optimum));
    CHECK(optimum >= std::min(value, bound) - margin);
    CHECK(optimum <= std::max(value, bound) + margin);
    if (optimal) CHECK(value == Approx(optimum).margin(margin));
  }
}

}  // namespace

TEST_CASE("random specs have the same optimum in every solver and format", "[exchange]") {
  const std::vector<SolverRecipe> recipes = solver_recipes(true);
  if (recipes.empty()) return;
  const Scratch scratch;
  for (const unsigned seed : seeds(26)) {
    INFO("seed " << seed);
    check_same_optimum(scratch.write("random.fair", random_spec(seed, every_feature())),
                       recipes[seed % recipes.size()]);
  }
}

TEST_CASE("random policies have the same optimum in every solver and format", "[exchange][policy]") {
  const std::vector<SolverRecipe> recipes = solver_recipes(false);
  if (recipes.empty()) return;
  const unsigned seed = GENERATE(from_range(seeds(22)));
  INFO("seed " << seed);
  const Scratch scratch;
  check_same_optimum(scratch.write("policy.fair", random_policy_spec(seed).text()), recipes[seed % recipes.size()]);
}

TEST_CASE("the examples have the same optimum in other solvers", "[exchange][examples]") {
  std::vector<SolverRecipe> recipes = solver_recipes(true);
  // It takes minutes over the paper's single paths.
  std::erase_if(recipes, [](const SolverRecipe& recipe) { return recipe.command.front() == "lp_solve"; });
  if (recipes.empty()) return;
  std::size_t turn = 0;
  for (const std::string_view folder : {"specs", "tests/cases"}) {
    for (const std::filesystem::path& spec : specs_in_folder(folder)) {
      if (folder == "specs" || spec.stem() == "paper-weighted" || spec.stem() == "paper-pieces") {
        check_same_optimum(spec, recipes[turn++ % recipes.size()]);
      }
    }
  }
}

TEST_CASE("the default, GLPK and CBC give the known answers", "[external][cases]") {
  const std::string solver = GENERATE("auto", "glpk", "cbc");
  if (solver == "cbc" && !has_solver(solver)) return;
  const std::vector<std::filesystem::path> cases = specs_in_folder("tests/cases");
  REQUIRE_FALSE(cases.empty());
  for (std::filesystem::path spec : cases) {
    CAPTURE(solver, spec);
    // CBC starts anew for each LP, so it gets one of each family of scenarios.
    static const std::regex kLong("mixed-(dedicated|everything|failures|periods|protected|traffics)-[^3]+");
    if (solver == "cbc" && std::regex_match(spec.stem().native(), kLong)) continue;
    const nlohmann::json found =
        result_of_run(run_fairc({"solve", spec, "--format", "json", "--gap", "1e-6", "--solver", solver}));
    const nlohmann::json known = nlohmann::json::parse(file_content(spec.replace_extension(".json")));
    if (found["status"] != known["status"]) {
      CHECK(std::ranges::count(known.value("or_status", std::vector<std::string>{}),
                               found["status"].get<std::string>()) == 1);
    }
    if (found["status"] != "optimal") continue;
    const double tolerance = known.value("tolerance", 1e-5);
    std::size_t stage = 0;
    for (const double value : known.value("objectives", std::vector<double>{})) {
      CHECK(found["objectives"][stage++]["value"].get<double>() == Approx(value).epsilon(tolerance).margin(tolerance));
    }
    for (const auto& [party, value] : known.value("outcomes", std::map<std::string, double>{})) {
      CHECK(found["objectives"][0]["outcomes"].at(party).get<double>() ==
            Approx(value).epsilon(5 * tolerance).margin(5 * tolerance));
    }
    for (const nlohmann::json& demand : found["demands"]) {
      const std::string name = demand["name"];
      if (!known.contains("rates") || !known["rates"].contains(name)) continue;
      const double rate = known["rates"][name];
      CHECK(std::abs(demand["rate"].get<double>() - rate) <=
            known.value("rate_tolerance", 1e-4) * std::max(rate, 1e-3));
    }
  }
}

}  // namespace fairc::testing
