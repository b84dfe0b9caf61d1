// Cuts and searches for purchases, against branch and bound on the plain model.
#include <algorithm>
#include <array>
#include <random>

#include <fmt/core.h>

#include "compiler/formulation/objective_model.hpp"
#include "compiler/frontend/compile.hpp"
#include "runtime/mip/design/cut_rows.hpp"
#include "runtime/mip/design/design_search.hpp"
#include "runtime/mip/design/rerouting.hpp"
#include "runtime/solve/solve.hpp"
#include "runtime/verify/verifier.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/seeds.hpp"

namespace fairc::testing {
namespace {

/// A ring with chords, with every kind of link and of purchase. Sizes and minimums are tenths, so many fit exactly.
std::string design_spec(unsigned seed, unsigned nodes, unsigned chords, unsigned demands, std::string_view aim) {
  std::mt19937 random(seed);
  const auto below = [&](unsigned count) { return static_cast<unsigned>(random() % count); };
  const unsigned small = 3 + below(12);
  const unsigned large = small * (2 + below(3)) + below(3);
  std::string spec = fmt::format("{}\n", aim);
  for (unsigned k = 0; k < nodes + chords; ++k) {
    const unsigned from = k % nodes;
    const unsigned to = (from + 1 + (k < nodes ? 0 : below(nodes - 1))) % nodes;
    const unsigned price = 5 + below(10);
    const char* kind = std::array{"--", "<->", "->"}[seed % 4 < 3 ? seed % 4 : below(3)];
    spec += fmt::format("link n{} {} n{} {{ ", from, kind, to);
    if (below(8) == 0)
      spec += fmt::format("setup = {}, cost = 1", price);
    else
      spec += fmt::format("modules = [({}, {}), ({}, {})], setup = {}", small / 10.0, price, large / 10.0,
                          2 * price + below(9), below(4) == 0 ? 7 : 0);
    if (below(4) == 0) spec += fmt::format(", installed = {}", (1 + below(9)) / 10.0);
    if (below(5) == 0 && k >= nodes) spec += fmt::format(", capacity = {}", (10 + below(20)) / 10.0);
    if (below(5) == 0) spec += ", usage_cost = 2";
    spec += " }\n";
  }
  for (unsigned k = 0; k < demands; ++k) {
    const unsigned from = below(nodes);
    const unsigned to = (from + 1 + below(nodes - 1)) % nodes;
    const unsigned connections = 1 + below(2);
    spec += fmt::format("demand n{} -> n{} {{ connections = {}, {} = {} }}\n", from, to, connections,
                        aim.find("maximize") == std::string_view::npos ? "minimum" : "maximum", (1 + below(9)) / 10.0);
  }
  return spec;
}

constexpr std::string_view kLeastCost = "minimize cost";

/// The model of a spec's first objective, with flows, as the formulation gives it.
struct PlainDesign {
  explicit PlainDesign(const std::string& spec)
      : problem(compile_text(spec)), goals(goals_of(problem)), routes(problem) {
    plan = plan_network(program, routes, bounds_of(program), RouteStyle::Whole);
    ModelBuilder builder(Scaling::Precise);
    network = add_network(builder, program, plan);
    ObjectiveModel(builder, network, plan, goals, {}).optimize({});
    model = std::move(builder).finish();
  }

  Problem problem;
  Goals goals;
  Program program = lower(problem, goals);
  RouteCatalog routes;
  NetworkPlan plan;
  NetworkModel network;
  LinearModel model;
};

double optimum_of(const LinearModel& model) {
  const ModelSolution solution = make_glpk_backend()->solve(model, {});
  REQUIRE(solution.status == ModelStatus::Optimal);
  return model.objective_value(solution.columns) * model.objective_unit;
}

/// Returns whether the cuts raised the bound.
bool check_cuts_keep_optima(const std::string& spec, unsigned seed) {
  CAPTURE(spec);
  PlainDesign plain(spec);
  DesignModel design{plain.model};
  design.add_layer(plain.program, plain.routes, plain.plan, plain.network);
  const DesignModel with_flows = design;
  add_cut_rows(design, *make_glpk_backend(), {});
  const bool has_cuts = design.model.rows.size() > plain.model.rows.size();

  const double least = optimum_of(plain.model) / plain.model.objective_unit;
  CHECK(plain.model.objective_value(solve_with_cut_rows(with_flows, *make_glpk_backend(), {}).columns) ==
        Approx(least).epsilon(1e-8));
  const std::optional<ModelSolution> searched = search_design(with_flows, {}, {}, 1);
  REQUIRE(searched);
  CHECK(plain.model.objective_value(searched->columns) == Approx(least).epsilon(1e-8));

  // The cuts hold for all designs, so the optimum at other prices stays too.
  std::mt19937 random(seed);
  for (std::size_t j = 0; j < plain.model.columns.size(); ++j) {
    design.model.columns[j].objective = plain.model.columns[j].objective *= 0.25 * (1 + random() % 8);
  }
  CHECK(optimum_of(design.model) == Approx(optimum_of(plain.model)).epsilon(1e-8));
  return has_cuts;
}

}  // namespace

TEST_CASE("cuts and bounds on purchases keep the optimum", "[design]") {
  std::size_t with_cuts = 0;
  const std::vector<unsigned> all = seeds(24);
  for (const unsigned seed : all) {
    with_cuts += check_cuts_keep_optima(design_spec(seed, 5, 2, 6, kLeastCost), seed) ? 1 : 0;
    check_cuts_keep_optima(design_spec(seed, 4, 1, 3, "routing single\nminimize cost"), seed);
    if (seed % 3 == 0) check_cuts_keep_optima(design_spec(seed, 13, 0, 2, kLeastCost), seed);
  }
  CHECK(with_cuts > all.size() / 2);
}

TEST_CASE("the whole search finds the plain model's least cost, and tells of its progress", "[design]") {
  for (const unsigned seed : seeds(4)) {
    const std::string spec = design_spec(seed, 6, 2, 26, kLeastCost);
    CAPTURE(spec);
    const PlainDesign plain(spec);
    const double least = optimum_of(plain.model);
    std::vector<double> bounds;
    const auto note = [&](const Progress& progress) {
      if (progress.activity.starts_with("branch and bound")) bounds.push_back(progress.bound.value_or(kUnlimited));
    };
    const Allocation allocation = solve(plain.problem, {.gap = 1e-7, .on_progress = note});
    CHECK(allocation.status == Status::Optimal);
    CHECK(allocation.cost == Approx(least).epsilon(1e-7));
    REQUIRE(!bounds.empty());
    CHECK(bounds.front() <= least * (1 + 1e-7));
  }
}

TEST_CASE("within a budget, the search finds the plain model's optimum", "[design]") {
  const std::string objective = GENERATE("sum of throughput", "min of rate", "worst(3) of rate");
  for (const unsigned seed : seeds(6)) {
    const std::string aim = fmt::format("budget {}\nmaximize {}", 60 + 15 * (seed % 5), objective);
    const std::string spec = design_spec(seed, 6, 2, seed % 2 == 0 ? 26 : 6, aim);
    CAPTURE(spec);
    const PlainDesign plain(spec);
    const Allocation allocation = solve(plain.problem, {.gap = 1e-6});
    CHECK(allocation.status == Status::Optimal);
    CHECK(allocation.objectives.at(0).value == Approx(optimum_of(plain.model)).epsilon(2e-6).margin(1e-9));
  }
}

TEST_CASE("a design is the same on one thread and on two", "[design]") {
  const Problem problem = compile_text(design_spec(4, 9, 6, 40, kLeastCost));
  const Allocation alone = solve(problem, {.time_limit = kUnlimited, .threads = 1});
  CHECK(alone.status == Status::Optimal);
  CHECK(solve(problem, {.time_limit = kUnlimited, .threads = 2}).demands == alone.demands);
}

TEST_CASE("rerouting gathers traffic on a tree where one module carries it all", "[design]") {
  // All pairs of six nodes: five modules are needed, and any five that join the nodes will do.
  const bool single = GENERATE(false, true);
  std::string spec = single ? "routing single\nminimize cost\n" : "minimize cost\n";
  Allocation direct{.status = Status::Feasible};
  for (int a = 0; a < 6; ++a) {
    for (int b = 0; b < a; ++b) {
      spec +=
          fmt::format("link n{0} -- n{1} {{ modules = [(100, 7)] }}\ndemand n{0} -> n{1} {{ minimum = 1 }}\n", a, b);
      direct.demands.push_back({1, {{{forward_arc(static_cast<LinkId>(direct.demands.size()))}, 1, single ? 1 : 0}}});
    }
  }
  const PlainDesign plain(spec);
  const SolveOptions options;
  const SolveContext context{plain.problem, plain.goals, plain.routes, options};
  const Allocation design = reroute_for_purchases(context, direct, {.moves = 2000, .arc_visits = kUnlimited});
  CHECK(design.cost == 35);
  CHECK(verify(plain.problem, design, kVerifyTolerance, options.gap).empty());
}

TEST_CASE("thousands of demands get a design even if there is no time for the relaxation", "[design]") {
  std::string spec = "link a -- b { modules = [(1000, 7)] }\nlink b -- c { modules = [(1000, 5)] }\nminimize cost\n";
  for (int k = 0; k < 3500; ++k) spec += "demand a -> c { minimum = 1 }\n";
  const Allocation allocation = solve(compile_text(spec), {.time_limit = 0});
  CHECK(allocation.status == Status::Feasible);
  CHECK(allocation.cost == 4 * (7 + 5));
  CHECK(allocation.objectives.at(0).bound == Approx(3.5 * (7 + 5)));
}

}  // namespace fairc::testing
