// Seeded random specs against brute force, against other ways of writing them, and against other solving paths.
#include <algorithm>
#include <cmath>
#include <functional>

#include "compiler/frontend/compile.hpp"
#include "runtime/backend/external/known_solvers.hpp"
#include "runtime/solve/solve.hpp"
#include "runtime/stages/methods.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/policy_spec.hpp"
#include "tests/harness/random_spec.hpp"
#include "tests/harness/seeds.hpp"
#include "tests/harness/solver_programs.hpp"
#include "tests/runtime/solve/brute_force.hpp"

namespace fairc::testing {
namespace {

/// What every optimum of a spec has in common: each stage's value, and all of a leximin's sorted outcomes.
struct Verdict {
  std::string status;
  std::vector<double> values;
};

Verdict verdict_of(const Problem& problem, const Allocation& allocation) {
  Verdict verdict{std::string(status_name(allocation.status))};
  if (allocation.status != Status::Optimal) return verdict;
  for (const Goal& goal : goals_of(problem).stages) {
    std::vector<double> values = goal.outcomes(allocation.rates());
    std::sort(values.begin(), values.end());
    if (goal.aggregate != Aggregate::Leximin) values = {goal.value(allocation.rates(), allocation.expense())};
    verdict.values.insert(verdict.values.end(), values.begin(), values.end());
  }
  return verdict;
}

Allocation solve_tightly(const Problem& problem, std::shared_ptr<const Backend> backend = nullptr) {
  try {
    return solve(problem, {.backend = std::move(backend), .time_limit = 60, .gap = 1e-7});
  } catch (const std::exception& error) {
    FAIL_CHECK(error.what());
    return {};
  }
}

Verdict solved(const Problem& problem, std::shared_ptr<const Backend> backend = nullptr) {
  return verdict_of(problem, solve_tightly(problem, std::move(backend)));
}

/// The first value is good to six digits; the later ones depend on rates, which are good to five.
void check_same(const Verdict& found, const Verdict& expected) {
  CHECK(found.status == expected.status);
  CHECK(found.status != "feasible");
  CHECK(found.status != "no_solution");
  CHECK(found.values.size() == expected.values.size());
  for (std::size_t i = 0; i < std::min(found.values.size(), expected.values.size()); ++i) {
    const double tolerance = i == 0 ? 2e-6 : 1e-4;
    CAPTURE(i);
    CHECK(found.values[i] == Approx(expected.values[i]).epsilon(tolerance).margin(tolerance));
  }
}

void check_against_brute_force(const Problem& problem) {
  const auto optimum = brute_force(problem);
  const Verdict expected = optimum ? Verdict{"optimal", *optimum} : Verdict{"infeasible"};
  check_same(solved(problem), expected);
  check_same(solved(problem, make_glpk_backend()), expected);
}

/// They may give up on a few specs, but must never give another answer.
void check_network_methods(const std::vector<unsigned>& all, const std::function<std::string(unsigned)>& spec_of) {
  std::size_t unsolved = 0;
  for (const unsigned seed : all) {
    const std::string spec = spec_of(seed);
    CAPTURE(seed, spec);
    const Problem problem = compile_text(spec);
    bool is_for_lps = false;
    const auto note = [&](std::string_view line) { is_for_lps |= line.ends_with("not linear in the rates"); };
    const Allocation found =
        solve(problem, {.on_log = note, .methods = {kProgressiveFilling, kParametricSimplex, kInteriorPoint}});
    if (found.status != Status::NoSolution) {
      check_same(verdict_of(problem, found), solved(problem, make_glpk_backend()));
    } else if (!is_for_lps) {
      ++unsolved;
    }
  }
  CHECK(unsolved <= 1 + all.size() / 25);
}

}  // namespace

TEST_CASE("single-path optima agree with trying every routing and purchase", "[solve][property][brute]") {
  for (const unsigned seed : seeds(60)) {
    const SpecShape shape{
        .nodes = 3, .chords = 2, .demands = 2, .routings = {"single"}, .purchases = seed % 3 == 0, .concave = false};
    const std::string spec = random_spec(seed, shape);
    CAPTURE(seed, spec);
    check_against_brute_force(compile_text(spec));
  }
}

TEST_CASE("split optima agree with trying every cut", "[solve][property][brute]") {
  for (const unsigned seed : seeds(150)) {
    const std::string spec = random_spec(seed, {.demands = 2, .budgets = false, .concave = false});
    CAPTURE(seed, spec);
    Problem problem = compile_text(spec);
    Demand& second = problem.demands[1];
    if (second.to == problem.demands[0].from) second.to = second.from;
    second.from = problem.demands[0].from;
    check_against_brute_force(problem);
  }
}

TEST_CASE("another unit, other names and another order change no optimum", "[solve][property][invariance]") {
  for (const unsigned seed : seeds(100)) {
    const std::string spec = random_spec(seed, every_feature());
    const double factor = std::array{1e-6, 1e3, 1e6, 1e9}[seed % 4];
    CAPTURE(seed, spec, factor);
    const Problem problem = compile_text(spec);
    const Problem rewritten = compile_text(random_spec(seed, every_feature(), {factor, "Köln_", true}));
    const Allocation found = solve_tightly(rewritten);

    Allocation translated = found;
    for (std::size_t d = 0; d < found.demands.size(); ++d) {
      const auto original = static_cast<std::size_t>(rewritten.demands[d].name.back() - '0');
      translated.demands[original].rate = found.demands[d].rate / factor;
    }
    check_same(verdict_of(problem, translated), solved(problem));
  }
}

TEST_CASE("capacities and volumes over six orders of magnitude give the same optimum on every path",
          "[solve][property][spread]") {
  for (const unsigned seed : seeds(100, {392})) {
    const SpecShape shape{.nodes = 6,
                          .chords = 4,
                          .demands = 7,
                          .routings = {"split", "split", "shortest", "ecmp"},
                          .orders_of_magnitude = 6,
                          .running_costs = true};
    const std::string spec = random_spec(seed, shape);
    CAPTURE(seed, spec);
    const Problem problem = compile_text(spec);
    const Verdict expected = solved(problem);
    check_same(solved(problem, make_glpk_backend()), expected);
    const Problem shuffled = compile_text(random_spec(seed, shape, {.shuffled = true}));
    check_same(solved(shuffled, make_glpk_backend()), expected);
  }
}

TEST_CASE("stages on networks with a wide spread have the same optimum in any order of statements",
          "[solve][property][stages]") {
  for (const unsigned seed : seeds(60, {1117})) {
    const SpecShape shape{.nodes = 7,
                          .chords = 5,
                          .demands = 9,
                          .routings = {"split", "split paths 2", "ecmp"},
                          .orders_of_magnitude = seed % 3 * 3.0,
                          .running_costs = true,
                          .path_limits = true,
                          .priorities = true};
    const std::string spec = random_spec(seed, shape);
    CAPTURE(seed, spec);
    check_same(solved(compile_text(random_spec(seed, shape, {.shuffled = true}))), solved(compile_text(spec)));
  }
}

TEST_CASE("the network methods alone find GLPK's optimum, for every objective and chain of stages",
          "[solve][property][network]") {
  check_network_methods(seeds(200), [](unsigned seed) {
    return random_spec(seed, {.nodes = 7,
                              .chords = 6,
                              .demands = 10,
                              .routings = {"split", "split", "split paths 2", "shortest", "ecmp"},
                              .orders_of_magnitude = seed % 3 * 2.0,
                              .running_costs = true,
                              .path_limits = seed % 4 == 0,
                              .priorities = seed % 2 == 0});
  });
}

TEST_CASE("the network methods alone find GLPK's optimum with many demands on each link",
          "[solve][property][network]") {
  check_network_methods(seeds(8), [](unsigned seed) {
    return random_spec(seed, {.nodes = 12,
                              .chords = 9,
                              .demands = 120,
                              .aggregates = {seed % 2 == 0 ? "leximin" : "owa"},
                              .outcomes = {"rate", "share"},
                              .minimums = false,
                              .running_costs = true});
  });
}

TEST_CASE("the network methods alone find GLPK's optimum with parties and limits", "[solve][property][network]") {
  check_network_methods(seeds(200), [](unsigned seed) {
    PolicySpec spec = random_policy_spec(seed);
    for (PolicySpec::Link& link : spec.links) link.setup = link.module_size = link.module_price = 0;
    if (spec.routing == "single") spec.routing = "split";
    return spec.text();
  });
}

TEST_CASE("integer choices on networks with a wide spread have the same optimum in any order of statements",
          "[solve][property][wide]") {
  for (const unsigned seed : seeds(40, {236, 496})) {
    SpecShape shape = every_feature();
    shape.orders_of_magnitude = seed % 2 == 0 ? 6 : 3;
    const std::string spec = random_spec(seed, shape);
    CAPTURE(seed, spec);
    check_same(solved(compile_text(random_spec(seed, shape, {.shuffled = true}))), solved(compile_text(spec)));
  }
}

TEST_CASE("specs that mix all features have the same optimum by default, with GLPK and with CBC",
          "[solve][property][mixed]") {
  if (!has_solver("cbc")) return;
  for (const unsigned seed : seeds(12, {89, 94, 2036})) {
    const std::string spec = random_spec(seed, every_feature());
    CAPTURE(seed, spec);
    const Problem problem = compile_text(spec);
    const Verdict expected = solved(problem, make_cbc_backend());
    check_same(solved(problem), expected);
    check_same(solved(problem, make_glpk_backend()), expected);
  }
}

}  // namespace fairc::testing
