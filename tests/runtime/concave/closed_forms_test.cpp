#include <cmath>

#include <fmt/core.h>

#include "compiler/frontend/compile.hpp"
#include "runtime/verify/verifier.hpp"
#include "tests/harness/catch.hpp"
#include "tests/runtime/network_methods.hpp"

namespace fairc {
namespace {

Problem concave_problem(const std::string& network, std::string_view outcome = "log(rate)") {
  return compile_text(fmt::format("{}\nmaximize sum of {}\n", network, outcome));
}

Allocation concave_optimum(const Problem& problem, const SolveOptions& options = {}) {
  const std::optional<Allocation> allocation = solve_on_network(problem, options);
  REQUIRE(allocation.has_value());
  CHECK(allocation->status == Status::Optimal);
  for (const Violation& violation : verify(problem, *allocation)) FAIL(violation.message);
  return *allocation;
}

void check_concave_rates(const Allocation& allocation, const std::vector<double>& rates) {
  REQUIRE(allocation.demands.size() == rates.size());
  for (std::size_t id = 0; id < rates.size(); ++id)
    CHECK(allocation.demands[id].rate == Approx(rates[id]).epsilon(1e-6));
}

/// A ring with chords and all pairs as demands: enough of them for several threads.
Problem concave_backbone() {
  constexpr int kNodes = 56;
  std::string text = "demand * -> *\n";
  for (int n = 0; n < kNodes; ++n) {
    text += fmt::format("link n{} <-> n{} {{ capacity = {} }}\n", n, (n + 1) % kNodes, 100 + 37 * n % 400);
    if (n % 4 == 0) text += fmt::format("link n{} -- n{} {{ capacity = 150 }}\n", n, (n + 13) % kNodes);
  }
  return concave_problem(text);
}

TEST_CASE("the interior-point method finds closed forms", "[concave]") {
  struct Known {
    const char* network;
    std::vector<double> rates;
    const char* outcome = "log(rate)";
  };
  const std::vector<Known> cases{
      // A link is shared in proportion to weight, however small, and a demand's connections divide its part.
      {"link a -> b { capacity = 1000004 }\ndemand a -> b { weight = 1e6 }\ndemand a -> b { weight = 1e-6 }\n"
       "demand a -> b { weight = 4, connections = 8 }",
       {1e6, 1e-6, 0.5}},
      {"link a -> b { capacity = 10 }\ndemand a -> b { maximum = 1 }\ndemand a -> b { minimum = 5 }\n"
       "demand a -> b { minimum = 2, maximum = 2 }\ndemand a -> b",
       {1, 5, 2, 2}},
      // The maximum is reached with no price on it.
      {"link a -> b { capacity = 2 }\ndemand a -> b { maximum = 1 }\ndemand a -> b", {1, 1}},
      {"link a <-> b { capacity = 6 }\ndemand a -> b\ndemand b -> a", {6, 6}},
      {"link a -- b { capacity = 6 }\ndemand a -> b\ndemand b -> a", {3, 3}},
      {"link a -> b { capacity = 1e6 }\nlink a -> b { capacity = 1e3 }\nlink a -> b { capacity = 0 }\ndemand a -> b",
       {1001000}},
      {"link a -> b\nlink c -> d { capacity = 2 }\ndemand a -> b { maximum = 7 }\ndemand c -> d", {7, 2}},
      {"link a -> b\ndemand a -> b { maximum = 7 }", {7}},
      // Each demand spends the same on the margin.
      {"link a -> b { cost = 1 }\nlink c -> d { cost = 3, usage_cost = 1 }\ndemand a -> b\ndemand c -> d\nbudget 16",
       {8, 2}},
      {"link a -> b { cost = 1, installed = 4 }\nlink c -> d { cost = 1 }\ndemand a -> b\ndemand c -> d\nbudget 8",
       {6, 6}},
      {"link a -> b { cost = 1, installed = 9 }\nlink c -> d { cost = 1 }\ndemand a -> b\ndemand c -> d\nbudget 8",
       {9, 8}},
      {"link a <-> b { cost = 1 }\nlink c -> d { cost = 1 }\ndemand a -> b\ndemand b -> a\ndemand c -> d\nbudget 9",
       {6, 6, 3}},
      {"link a -> b { capacity = 1 }\nlink a -> b { capacity = 5 }\ndemand a -> b\nrouting ecmp", {2}},
      {"link a -> c { capacity = 1 }\nlink a -> b { capacity = 5 }\nlink b -> c { capacity = 5 }\n"
       "demand a -> c { max_hops = 1 }\ndemand a -> c",
       {1, 5}},
      {"link x: a -> b { capacity = 1 }\nlink y: a -> b { capacity = 2 }\nlink a -> b { capacity = 9 }\n"
       "demand a -> b { via = [[x], [y]] }",
       {3}},
      // The slopes are 1 / ln 2 and 1 / ln 4.
      {"link a -> b { capacity = 9 }\ndemand a -> b { reservation = 1, aspiration = 2 }\n"
       "demand a -> b { reservation = 1, aspiration = 4 }",
       {6, 3},
       "achievement"},
      {"link a -> b { capacity = 9 }\nclass x\ndemand a -> b { class = x }\ndemand a -> b { minimum = 2 }",
       {7, 2},
       "log(rate) over x"},
  };
  for (const Known& known : cases) {
    INFO(known.network);
    check_concave_rates(concave_optimum(concave_problem(known.network, known.outcome)), known.rates);
  }
}

TEST_CASE("the parking lot has its closed form for any alpha and unit", "[concave]") {
  for (const double alpha : {0.2, 1.0, 2.0, 8.0}) {
    for (const double capacity : {1e-6, 1.0, 1e12}) {
      CAPTURE(alpha, capacity);
      const std::string network = fmt::format(
          "link a -> b {{ capacity = {0} }}\nlink b -> c {{ capacity = {0} }}\ndemand a -> c\ndemand a -> b\ndemand b "
          "-> c",
          capacity);
      const double far = capacity / (1 + std::pow(2, 1 / alpha));
      const Allocation allocation = concave_optimum(concave_problem(network, fmt::format("alpha({})", alpha)));
      check_concave_rates(allocation, {far, capacity - far, capacity - far});
      CHECK(allocation.prices->capacity[0] == Approx(std::pow(capacity - far, -alpha)).epsilon(1e-6));
    }
  }
}

TEST_CASE("a dear demand keeps off the lanes of one whose price is lost in its rounding", "[concave]") {
  // The first pays 1 a unit and the second 1e-20, yet the first must take the roomy link and leave the other.
  const Problem problem = concave_problem(
      "link a -> b { capacity = 1 }\nlink x: b -> c { capacity = 100 }\nlink y: b -> d { capacity = 50 }\n"
      "link d -> c { capacity = 50 }\ndemand a -> c\ndemand b -> c { via = [[x]] }",
      "alpha(10)");
  check_concave_rates(concave_optimum(problem), {1, 100});
}

TEST_CASE("the interior-point method's prices are the gains from more capacity or money", "[concave]") {
  const Allocation allocation =
      concave_optimum(concave_problem("link a -> b { capacity = 2, cost = 1 }\nlink c -> d { capacity = 99, cost = 2 "
                                      "}\nlink c -> d { capacity = 0, cost = 1 }\n"
                                      "demand a -> b\ndemand c -> d\nbudget 12"));
  check_concave_rates(allocation, {2, 5});
  CHECK(allocation.prices->budget == Approx(0.1));
  CHECK(allocation.prices->capacity[forward_arc(0)] == Approx(0.5 - 0.1));
  CHECK(allocation.prices->capacity[forward_arc(1)] == 0);
  CHECK(allocation.prices->capacity[forward_arc(2)] == Approx(0.1));
}

TEST_CASE("the interior-point method gives no rates where there is no optimum", "[concave]") {
  for (const char* network : {
           "link a -> b { capacity = 1 }\ndemand a -> b { minimum = 2 }",
           "link a -> b { capacity = 0 }\ndemand a -> b",
           "link a -> b\ndemand a -> b",
           "link a -> b { cost = 1 }\ndemand a -> b { minimum = 3 }\nbudget 2",
       }) {
    INFO(network);
    CHECK_FALSE(solve_on_network(concave_problem(network)).has_value());
  }
}

TEST_CASE("the interior-point method on a backbone", "[concave]") {
  const Problem problem = concave_backbone();
  int reports = 0;
  const Allocation optimum =
      concave_optimum(problem, {.threads = 1, .on_progress = [&](const Progress&) { ++reports; }});
  CHECK(reports > 0);

  std::size_t extra_paths = 0;
  for (const DemandAllocation& demand : optimum.demands) extra_paths += demand.paths.size() - 1;
  CHECK(extra_paths < problem.demands.size() / 10);

  const Allocation threaded = concave_optimum(problem, {.threads = 3});
  CHECK(threaded.rates() == optimum.rates());
  CHECK(threaded.prices->tolls == optimum.prices->tolls);

  const std::optional<Allocation> hurried = solve_on_network(problem, {.time_limit = 0});
  REQUIRE(hurried.has_value());
  CHECK(hurried->status == Status::Feasible);
  CHECK(verify(problem, *hurried).empty());
  CHECK(hurried->objectives[0].value < optimum.objectives[0].value);
  CHECK(hurried->objectives[0].bound >= optimum.objectives[0].value);
  CHECK(std::isfinite(hurried->objectives[0].bound));
}

}  // namespace
}  // namespace fairc
