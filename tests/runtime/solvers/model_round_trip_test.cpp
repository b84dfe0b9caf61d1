// LinearModels through real programs and back.
#include <cmath>

#include "emitters/check_columns.hpp"
#include "runtime/backend/external/known_solvers.hpp"
#include "runtime/readers/solution_check.hpp"
#include "support/errors.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"
#include "tests/harness/solver_programs.hpp"
#include "tests/runtime/solvers/planted_model.hpp"

namespace fairc::testing {
namespace {

constexpr Family kItem{"item", "An item.", 1, {{{IndexKind::Number, "number"}}}};
constexpr Family kRule{"rule", "A rule.", 1, {{{IndexKind::Number, "number"}}}};

/// Maximise 5x + 4y with 6x + 4y <= 24 and x + 2y <= 6: 21 at (3, 1.5) with duals (0.75, 0.5), or 20 at (4, 0) in
/// whole numbers.
LinearModel workshop_model(bool integer) {
  return {.columns = {{.origin = {&kItem, {1}}, .objective = 5, .integer = integer},
                      {.origin = {&kItem, {2}}, .objective = 4, .integer = integer}},
          .rows = {{.origin = {&kRule, {1}}, .upper = 24}, {.origin = {&kRule, {2}}, .upper = 6}},
          .entries = {{0, 0, 6}, {0, 1, 4}, {1, 0, 1}, {1, 1, 2}}};
}

void check_round_trip(PlantedModel planted, const SolverRecipe& recipe) {
  INFO(recipe.description());
  const ModelFormat format = *model_format_named(recipe.format);
  add_check_columns(planted.model, format, stamp_of(planted.model, format));
  const ModelFile file(planted.model, planted.labels, format);
  const Scratch scratch;
  OutputFile out(scratch.path(recipe.model_name()));
  const int file_digits = write_model(file, {"Köln\nEnd " + std::string(1000, 'x')}, out).digits;
  out.commit();

  const std::string text = recipe.solve(scratch.path(recipe.model_name()));
  const SolutionFile solution = parse_solution(text, "solution");
  REQUIRE(solution.claim == SolverClaim::Optimal);
  CHECK(solution.digits == recipe.digits);
  const SolutionValues values = match_solution(file, solution, "solution");
  const int digits = std::min(solution.digits, file_digits);
  const std::optional<std::string> fault = solution_fault(file, values.columns, solution.objective, digits);
  if (fault) FAIL_CHECK(*fault);
  CHECK(file.objective_sign() * *solution.objective == Approx(planted.optimum).margin(1e-6).epsilon(1e-6));
  if (!values.duals.empty()) CHECK_FALSE(duals_contradict_optimality(planted.model, values, digits));

  // Wherever the file is cut, it is refused, or all of the values came before the cut.
  for (std::size_t size = text.size() % 97; size < text.size(); size += 397) {
    try {
      const SolutionFile part = parse_solution(std::string_view(text).substr(0, size), "solution");
      if (!part.has_solution()) continue;
      const SolutionValues read = match_solution(file, part, "solution");
      CHECK(read.columns == values.columns);
    } catch (const InputError& error) {
      CHECK(std::string_view(error.what()).find(size == 0 ? "empty" : "truncated") != std::string_view::npos);
    }
  }
}

}  // namespace

TEST_CASE("every solver reads every format alike", "[solvers]") {
  for (unsigned seed = 0; seed < 8; ++seed) {
    INFO("seed " << seed);
    const PlantedModel planted = planted_model(seed, seed % 4 >= 2);
    REQUIRE(planted.model.columns.size() > 50);
    for (const SolverRecipe& recipe : solver_recipes(seed == 0 || seed == 3)) check_round_trip(planted, recipe);
  }
}

TEST_CASE("every format keeps integers, a constant, an empty objective and an empty model", "[solvers]") {
  LinearModel aimless = workshop_model(false);
  for (LinearModel::Column& column : aimless.columns) column.objective = 0;
  LinearModel with_constant = workshop_model(true);
  with_constant.columns.push_back({.origin = {&kItem, {3}}, .lower = 1, .upper = 1, .objective = -7});
  for (const SolverRecipe& recipe : solver_recipes(false)) {
    check_round_trip({with_constant, {}, 13}, recipe);
    check_round_trip({workshop_model(true), {}, 20}, recipe);
    check_round_trip({aimless, {}, 0}, recipe);
    check_round_trip({}, recipe);
  }
}

TEST_CASE("external back ends give values, duals, bounds and verdicts", "[solvers]") {
  const std::string program = GENERATE("cbc", "highs", "glpsol");
  if (!has_solver(program)) return;
  INFO(program);
  const auto backend = program == "cbc"     ? make_cbc_backend()
                       : program == "highs" ? make_highs_backend()
                                            : make_command_backend("glpsol --lp {model} -w {solution}");
  LinearModel model = workshop_model(false);

  SECTION("an LP, in both senses and at full precision") {
    model.rows[1].upper = 6 + 1.0 / 3e7;
    for (const double sign : {1.0, -1.0}) {
      model.sense = sign > 0 ? Sense::Maximize : Sense::Minimize;
      model.columns[0].objective = 5 * sign;
      model.columns[1].objective = 4 * sign;
      const ModelSolution solution = backend->solve(model, {});
      REQUIRE(solution.status == ModelStatus::Optimal);
      REQUIRE(solution.columns.size() == 2);
      REQUIRE(solution.duals.size() == 2);
      CHECK(solution.digits >= 12);
      CHECK(std::abs(solution.columns[1] - (1.5 + 0.75 / 3e7)) < 1e-12);
      CHECK(solution.duals[0] == Approx(0.75 * sign));
      CHECK(solution.duals[1] == Approx(0.5 * sign));
    }
  }
  SECTION("a MIP") {
    const ModelSolution solution = backend->solve(workshop_model(true), {.cutoff = 18});
    REQUIRE(solution.status == ModelStatus::Optimal);
    CHECK(objective_at(model, solution.columns) == Approx(20));
    CHECK(solution.bound.value_or(0) == Approx(20));
    CHECK(solution.duals.empty());
  }
  SECTION("a cutoff that nothing beats") {
    const ModelSolution solution = backend->solve(workshop_model(true), {.cutoff = 20.5});
    CHECK((solution.status == ModelStatus::Infeasible || solution.bound.value_or(0) >= 20));
  }
  SECTION("infeasible") {
    model.columns[0].lower = 5;
    CHECK(backend->solve(model, {}).status == ModelStatus::Infeasible);
  }
  SECTION("unbounded") {
    model.entries = {{0, 0, 6}, {0, 1, -4}, {1, 0, 1}, {1, 1, -2}};
    model.columns[0].integer = program != "highs" && GENERATE(false, true);
    CHECK(backend->solve(model, {}).status == ModelStatus::Unbounded);
  }
  SECTION("out of time") {
    CHECK(backend->solve(model, {.deadline = Deadline::after(0)}).status == ModelStatus::Stopped);
  }
}

}  // namespace fairc::testing
