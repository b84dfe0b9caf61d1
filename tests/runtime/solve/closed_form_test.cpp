// Specs whose optimum can be worked out by hand, by default and with GLPK alone.
#include <cmath>

#include <fmt/core.h>

#include "support/errors.hpp"
#include "tests/harness/program.hpp"
#include "tests/runtime/solve/expectations.hpp"

namespace fairc::testing {

TEST_CASE("alpha-fair rates on a line of links hold five digits in any unit", "[solve]") {
  for (const double capacity : {1e-6, 1.0, 1e10}) {
    for (const double alpha : {0.2, 0.5, 1.0, 2.0, 8.0}) {
      // The long demand pays for both links, so its marginal outcome is twice that of a short one.
      const double long_rate = capacity / (1 + std::pow(2, 1 / alpha));
      check_rates(fmt::format("link a -> b {{ capacity = {0} }}\nlink b -> c {{ capacity = {0} }}\n"
                              "demand a -> c\ndemand a -> b\ndemand b -> c\nmaximize sum of alpha({1})",
                              capacity, alpha),
                  {long_rate, capacity - long_rate, capacity - long_rate});
    }
  }
}

TEST_CASE("demands that hardly move the objective still get their exact rates", "[solve]") {
  check_rates(
      "link a -> b { capacity = 1000001 }\ndemand a -> b { weight = 1e6 }\ndemand a -> b\nmaximize sum of log(rate)",
      {1e6, 1});
  // Under alpha(3) the wide pair's outcomes are 1e-12 of the narrow demand's; w / θ³ is the same for both.
  check_rates(
      "link a -> b { capacity = 1 }\nlink c -> d { capacity = 3e6 }\n"
      "demand a -> b\ndemand c -> d\ndemand c -> d { weight = 8 }\nmaximize sum of alpha(3)",
      {1, 1e6, 2e6});
}

TEST_CASE("what the last stage leaves is handed out fairly", "[solve]") {
  const std::string network = "link a -> b { capacity = 1 }\nlink b -> c { capacity = 9 }\n";
  check_rates(network + "demand a -> b\ndemand b -> c\ndemand b -> c\nmaximize worst(1) of log(rate)", {1, 4.5, 4.5});
  check_rates(network + "demand a -> b\ndemand b -> c { weight = 0 }\nmaximize sum of log(rate)", {1, 9});
  check_rates(network + "link c -> d\ndemand a -> b\ndemand c -> d\nmaximize min of rate", {1, 1});
  check_rates(
      network + "class x\ndemand a -> b { class = x }\ndemand b -> c { minimum = 2 }\nmaximize sum of rate over x",
      {1, 2});
}

TEST_CASE("a later stage chooses among the optima of a curved one", "[solve]") {
  // Either demand may have the wider link; the second stage gives it to the second demand.
  check_rates(
      "link a -> b { capacity = 6 }\nlink a -> b { capacity = 5 }\nclass x\ndemand a -> b\n"
      "demand a -> b { class = x }\nrouting single\nmaximize sum of log(rate) then maximize sum of rate over x",
      {5, 6});
}

TEST_CASE("a min stage holds only the worst outcome for the stages after it", "[solve]") {
  check_rates(
      "link a -> b { capacity = 20, cost = 1 }\ndemand a -> b { maximum = 2 }\ndemand a -> b { maximum = 7 }\n"
      "maximize min of rate then minimize cost",
      {2, 2});
}

TEST_CASE("a later stage may use what the cheapest purchases have to spare", "[solve]") {
  check_rates(
      "link a -> b { setup = 30, modules = [(700, 28)] }\ndemand a -> b { minimum = 1 }\n"
      "minimize cost then maximize min of rate",
      {700});
}

TEST_CASE("a demand that can get nothing", "[solve]") {
  const std::string full = "link a -> b { capacity = 4 }\ndemand a -> b { minimum = 4 }\ndemand a -> b\n";
  check_status(full + "maximize sum of log(rate)", "infeasible");
  check_status(full + "routing single\nmaximize min of alpha(2)", "infeasible");
  check_rates(full + "maximize sum of alpha(0.5)", {4, 0});
  check_rates(full + "maximize leximin of alpha(0.5)", {4, 0});
  check_rates(
      "link a -> b { capacity = 0 }\nlink b -> c { capacity = 2 }\ndemand a -> c\ndemand b -> c\nmaximize leximin of "
      "rate",
      {0, 2});
}

TEST_CASE("an objective is unbounded only if enough demands can grow together", "[solve]") {
  const std::string network = "link a -> b { capacity = 3 }\nlink b -> c\ndemand a -> b\ndemand b -> c\n";
  for (const std::string routing : {"routing split\n", "routing single\n"}) {
    check_status(network + routing + "maximize leximin of rate", "unbounded");
    check_status(network + routing + "maximize worst(2) of alpha(2)", "unbounded");
    check_status(network + routing + "maximize min of rate", "optimal");
  }
  // The unlimited link can be set up only if the other demand's minimum leaves the money for it.
  const std::string gated =
      "link a -> b { cost = 1 }\nlink c -> d { setup = 8 }\nlink c -> d { capacity = 5 }\n"
      "demand a -> b { minimum = 3 }\ndemand c -> d\nmaximize sum of rate\n";
  check_status(gated + "budget 11", "unbounded");
  check_rates(gated + "budget 10", {10, 5});
}

TEST_CASE("under split the routing and the purchases are the cheapest for the rates", "[solve]") {
  const std::string demand = "demand a -> b { maximum = 10 }\nmaximize sum of log(rate)\n";
  for (const Allocation& allocation :
       solved_both_ways("link a -> b { capacity = 20, cost = 5 }\nlink a -> b { capacity = 6, cost = 1 }\n" + demand)) {
    CHECK(allocation.cost == Approx(6 * 1 + 4 * 5));
  }
  for (const Allocation& allocation : solved_both_ways(
           "link a -> b { modules = [(4, 5), (16, 14)] }\nlink a -> b { modules = [(3, 3)] }\n" + demand)) {
    CHECK(allocation.cost == Approx(5 + 2 * 3));
  }
}

TEST_CASE("a spec that runs out of time is never called optimal", "[solve]") {
  const Problem problem = compile_text(file_content(source_path("tests/cases/mixed-single-1.fair")));
  CHECK(solve(problem, {.time_limit = 0}).status == Status::NoSolution);

  std::string many_paths = "demand n0 -> n11\nrouting split paths 2000\nmaximize sum of rate\n";
  for (int i = 0; i < 22; ++i) many_paths += fmt::format("link n{} -> n{} {{ capacity = 1 }}\n", i / 2, i / 2 + 1);
  const Allocation stopped = solve(compile_text(many_paths), {.time_limit = 0});
  CHECK(stopped.status == Status::NoSolution);
  CHECK(stopped.notes == std::vector<std::string>{"stopped while listing the admissible paths"});
}

TEST_CASE("an error inside GLPK is an exception, and the next solve works", "[solve][glpk]") {
  constexpr Family kAny{.name = "any"};
  LinearModel model{.columns = {{.origin = {&kAny}, .objective = 1}},
                    .rows = {{.origin = {&kAny}, .upper = 6}},
                    .entries = {{0, 0, 2}, {0, 0, 2}}};
  CHECK_THROWS_AS(make_glpk_backend()->solve(model, {}), Failure);
  model.entries.pop_back();
  CHECK(make_glpk_backend()->solve(model, {}).columns == std::vector{3.0});
}

}  // namespace fairc::testing
