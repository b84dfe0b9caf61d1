// Fibre to villages on a grant that cannot reach them all, against trying every set of villages.
#include <algorithm>
#include <bit>
#include <numeric>
#include <random>

#include <fmt/core.h>

#include "compiler/frontend/compile.hpp"
#include "runtime/solve/model_export.hpp"
#include "runtime/solve/solve.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/seeds.hpp"

namespace fairc::testing {
namespace {

/// Node 0 is the exchange. Every village may have 30 for each household.
struct Grant {
  static constexpr unsigned kNodes = 12;
  struct Route {
    unsigned from, to, setup;
  };

  explicit Grant(unsigned seed) : households(kNodes) {
    std::mt19937 random(seed);
    const auto below = [&](unsigned count) { return static_cast<unsigned>(random() % count); };
    for (unsigned k = 1; k < 2 * kNodes; ++k) {
      const unsigned to = 1 + (k - 1) % (kNodes - 1);
      routes.push_back({below(to), to, 10 + below(40)});
    }
    for (unsigned node = 1; node < kNodes; ++node) households[node] = 1 + below(200);
    budget = 60 + below(100);
    std::ranges::stable_sort(routes, {}, &Route::setup);
  }

  [[nodiscard]] std::string spec(std::string_view arrow, std::string_view objective) const {
    std::string text = fmt::format("budget {}\nmaximize {}\n", budget, objective);
    for (const auto& [from, to, setup] : routes)
      text += fmt::format("link n{} {} n{} {{ setup = {} }}\n", from, arrow, to, setup);
    for (unsigned node = 1; node < kNodes; ++node)
      text += fmt::format("demand n0 -> n{0} {{ connections = {1}, maximum = 30, group = g{0} }}\n", node,
                          households[node]);
    return text;
  }

  /// The set-ups of the cheapest tree on exactly these nodes, by Kruskal's method; above the budget if there is none.
  [[nodiscard]] unsigned tree_cost(unsigned set) const {
    std::vector<unsigned> labels(kNodes);
    std::iota(labels.begin(), labels.end(), 0);
    unsigned cost = 0;
    int parts = std::popcount(set);
    for (const auto& [from, to, setup] : routes) {
      if ((set >> from & set >> to & 1U) == 0 || labels[from] == labels[to]) continue;
      std::ranges::replace(labels, unsigned{labels[to]}, unsigned{labels[from]});
      cost += setup;
      --parts;
    }
    return parts == 1 ? cost : budget + 1;
  }

  template <typename Worth>
  [[nodiscard]] double best(Worth worth) const {
    double most = 0;
    for (unsigned set = 1; set < 1U << kNodes; set += 2) {
      double total = 0;
      for (unsigned node = 1; node < kNodes; ++node) total += (set >> node & 1U) * worth(node);
      if (total > most && tree_cost(set) <= budget) most = total;
    }
    return most;
  }

  std::vector<Route> routes;
  std::vector<unsigned> households;
  unsigned budget = 0;
};

}  // namespace

TEST_CASE("a grant reaches the most households that any tree can", "[design]") {
  for (const unsigned seed : seeds(12)) {
    const Grant grant(seed);
    const std::string spec = grant.spec(seed % 2 == 0 ? "<->" : "--", "sum of throughput");
    CAPTURE(spec);
    const Allocation allocation = solve(compile_text(spec), {});
    CHECK(allocation.status == Status::Optimal);
    CHECK(allocation.objectives.at(0).value ==
          Approx(grant.best([&](unsigned node) { return 30.0 * grant.households[node]; })));
  }
}

TEST_CASE("the export for a grant has the same optimum, and a far tighter relaxation", "[design]") {
  double strong_excess = 0;
  double plain_excess = 0;
  for (const unsigned seed : seeds(5)) {
    const Grant grant(seed);
    const Problem problem = compile_text(grant.spec("<->", "sum of throughput"));
    const auto optimum = [&](bool strong, bool whole) {
      LinearModel model = export_model(problem, {.strong = strong}).model;
      for (LinearModel::Column& column : model.columns) column.integer &= whole;
      return model.objective_value(make_glpk_backend()->solve(model, {}).columns) * model.objective_unit;
    };
    const double best = grant.best([&](unsigned node) { return 30.0 * grant.households[node]; });
    CHECK(optimum(true, true) == Approx(best));
    strong_excess += optimum(true, false) - best;
    plain_excess += optimum(false, false) - best;
  }
  CHECK(strong_excess < plain_excess / 3);
}

TEST_CASE("a grant over two years reaches what all its money can by the second", "[design]") {
  for (const unsigned seed : seeds(4)) {
    const Grant grant(seed);
    const std::string spec =
        grant.spec("<->", "sum of throughput on average") + "period first { budget = 0 }\nperiod second\n";
    CAPTURE(spec);
    const Allocation plan = solve(compile_text(spec), {});
    CHECK(plan.status == Status::Optimal);
    CHECK(plan.objectives.at(0).value ==
          Approx(grant.best([&](unsigned node) { return 15.0 * grant.households[node]; })));
  }
}

TEST_CASE("a leximin that is stopped says how many levels are proved, and bounds the others", "[design]") {
  // The two small demands have their maximums. The three others would have 14 each if they could split.
  const Problem problem = compile_text(R"(
    link a -> b { capacity = 30, setup = 1 }
    link a -> b { capacity = 12, setup = 1 }
    link c -> d { capacity = 9 }
    demand c -> d { maximum = 1 }
    demand c -> d { maximum = 2 }
    demand a -> b { maximum = 50 }
    demand a -> b { maximum = 60 }
    demand a -> b { maximum = 70 }
    routing single
    maximize leximin of rate)");
  const std::vector<double> optimum{1, 2, 12, 15, 15};
  const Allocation finished = solve(problem, {});
  CHECK(finished.levels.at(0).proved == 5);
  CHECK_THAT(finished.levels.at(0).bounds, Catch::Approx(optimum).epsilon(1e-4));

  const Interruptible span;
  const auto stop_at_third = [](const Progress& progress) {
    if (progress.activity.ends_with("the 3 worst outcomes")) request_interrupt();
  };
  const Allocation stopped = solve(problem, {.on_progress = stop_at_third});
  CHECK(stopped.status == Status::Feasible);
  CHECK(stopped.levels.at(0).proved == 2);
  CHECK(stopped.levels.at(0).bounds.at(2) == Approx(14));
  CHECK(std::ranges::equal(stopped.levels.at(0).bounds, optimum, std::greater_equal{}));
}

TEST_CASE("where not all can be served, leximin first serves as many as it can", "[design]") {
  for (const unsigned seed : seeds(12)) {
    const Grant grant(seed);
    const std::string spec = grant.spec("<->", seed % 3 == 0 ? "leximin of rate per group" : "leximin of rate");
    CAPTURE(spec);
    const Allocation allocation = solve(compile_text(spec), {});
    CHECK(allocation.status == Status::Optimal);
    CHECK(std::ranges::count_if(allocation.rates(), [](double rate) { return rate == Approx(30); }) ==
          grant.best([](unsigned) { return 1.0; }));
  }
}

}  // namespace fairc::testing
