// The search for single paths, against trying every count of connections, closed forms and a MIP.
#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "compiler/frontend/compile.hpp"
#include "runtime/solve/solve.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/random_spec.hpp"
#include "tests/harness/seeds.hpp"

namespace fairc::testing {
namespace {

/// The best sum of 3 ln x + 2 ln y for rates with  a[l] x + b[l] y <= capacity[l]  on three links. The optimum lies on
/// one of these lines where the objective is tangent to it, or where two of them cross.
double best_of_two_rates(const std::array<int, 3>& a, const std::array<int, 3>& b,
                         const std::array<double, 3>& capacity) {
  double best = -kUnlimited;
  const auto consider = [&](double x, double y) {
    for (std::size_t l = 0; l < 3; ++l) {
      if (!(x > 0 && y > 0 && a[l] * x + b[l] * y <= capacity[l] * (1 + 1e-12))) return;
    }
    best = std::max(best, 3 * std::log(x) + 2 * std::log(y));
  };
  for (std::size_t l = 0; l < 3; ++l) {
    if (a[l] > 0 && b[l] > 0) consider(0.6 * capacity[l] / a[l], 0.4 * capacity[l] / b[l]);
    for (std::size_t m = 0; m < l; ++m) {
      const double determinant = a[l] * b[m] - a[m] * b[l];
      if (determinant == 0) continue;
      consider((capacity[l] * b[m] - capacity[m] * b[l]) / determinant,
               (a[l] * capacity[m] - a[m] * capacity[l]) / determinant);
    }
  }
  return best;
}

std::vector<std::array<int, 3>> three_way_splits(int connections) {
  std::vector<std::array<int, 3>> splits;
  for (int first = 0; first <= connections; ++first) {
    for (int second = 0; first + second <= connections; ++second) {
      splits.push_back({first, second, connections - first - second});
    }
  }
  return splits;
}

std::string parallel_links(std::span<const double> capacities) {
  std::string spec = "routing single\n";
  for (std::size_t l = 0; l < capacities.size(); ++l) {
    spec += fmt::format("link l{}: s -> t {{ capacity = {} }}\n", l, capacities[l]);
  }
  return spec;
}

}  // namespace

TEST_CASE("many connections on parallel links get the best of all their counts, and a true bound", "[single]") {
  for (const unsigned seed : seeds(25)) {
    const std::array capacity{100.0 + seed * 37 % 91, 60.0 + seed * 53 % 47, 11.0 + seed * 29 % 83};
    const int gold = 3 + static_cast<int>(seed % 8);
    const int silver = 2 + static_cast<int>(seed % 11);
    double optimum = -kUnlimited;
    for (const auto& a : three_way_splits(gold)) {
      for (const auto& b : three_way_splits(silver)) optimum = std::max(optimum, best_of_two_rates(a, b, capacity));
    }
    const Problem problem =
        compile_text(parallel_links(capacity) + fmt::format("demand gold: s -> t {{ connections = {}, weight = 3 }}\n"
                                                            "demand silver: s -> t {{ connections = {}, weight = 2 }}\n"
                                                            "maximize sum of log(rate)\n",
                                                            gold, silver));
    for (const double gap : {1e-7, 1e-3}) {
      CAPTURE(seed, gap);
      const Allocation found = solve(problem, {.gap = gap});
      REQUIRE(status_name(found.status) == "optimal");
      CHECK(found.method == "single-path search");
      CHECK(found.objectives[0].value == Approx(optimum).epsilon(0).margin(5 * gap));
      CHECK(found.objectives[0].bound >= optimum - 1e-7);
    }
  }
}

TEST_CASE("branching on connections proves the optimum that a MIP proves", "[single]") {
  for (const unsigned seed : seeds(40)) {
    const SpecShape shape{.nodes = 4,
                          .demands = 3,
                          .routings = {"single", "single", "single paths 3"},
                          .running_costs = true,
                          .path_limits = true,
                          .priorities = seed % 4 == 0};
    const std::string spec = random_spec(seed, shape);
    CAPTURE(seed, spec);
    const Problem problem = compile_text(spec);
    const Allocation found = solve(problem, {.gap = 1e-7});
    const Allocation expected = solve(problem, {.backend = make_glpk_backend(), .gap = 1e-7});
    REQUIRE(status_name(found.status) == status_name(expected.status));
    for (std::size_t s = 0; s < found.objectives.size(); ++s) {
      const double tolerance = s == 0 ? 2e-6 : 1e-4;
      CHECK(found.objectives[s].value == Approx(expected.objectives[s].value).epsilon(tolerance).margin(tolerance));
    }
  }
}

TEST_CASE("hundreds of lone connections are spread over parallel links as evenly as can be", "[single]") {
  // They hold 150, 100 and 50 connections at rate 1.0025, and fewer at any higher rate.
  std::string network = parallel_links(std::array{150.5, 100.25, 50.125});
  for (int d = 0; d < 300; ++d) network += fmt::format("demand d{}: s -> t\n", d);

  const Allocation worst = solve(compile_text(network + "maximize min of rate\n"), {.gap = 1e-3});
  CHECK(worst.objectives[0].value == Approx(1.0025));
  const Allocation proportional = solve(compile_text(network + "maximize sum of log(rate)\n"));
  CHECK(status_name(proportional.status) == "optimal");
  CHECK(proportional.objectives[0].value == Approx(150 * std::log(150.5 / 150) + 150 * std::log(1.0025)));
}

TEST_CASE("a search that ends by itself finds the same routing every time", "[single]") {
  const Problem problem = compile_text(parallel_links(std::array{2300.0, 3500.0, 1000.0}) +
                                       "demand gold: s -> t { connections = 10, weight = 6 }\n"
                                       "demand silver: s -> t { connections = 10, weight = 3 }\n"
                                       "demand bronze: s -> t { connections = 10 }\n"
                                       "maximize sum of log(rate)\n");
  const Allocation first = solve(problem, {.gap = 1e-6});
  REQUIRE(status_name(first.status) == "optimal");
  CHECK(solve(problem, {.gap = 1e-6}).rates() == first.rates());
}

}  // namespace fairc::testing
