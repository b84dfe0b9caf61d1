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

TEST_CASE("dear demands do not waste what a far cheaper one could have", "[solve]") {
  // The 30 into node 0 go to the first two, one of which must send 5 of its 15 over the third's links.
  check_rates(
      "link 0 -- 1 { capacity = 20 }\nlink 1 -- 2 { capacity = 50 }\nlink 2 -- 0 { capacity = 10 }\n"
      "link 2 -- 1 { capacity = 400 }\nlink 2 -- 1 { capacity = 200 }\n"
      "demand 1 -> 0\ndemand 2 -> 0\ndemand 2 -> 1\nmaximize sum of alpha(30)",
      {15, 15, 645});
}

TEST_CASE("a step in a utility counts however narrow it is", "[solve]") {
  for (const double ramp : {1e4, 1.0, 1e-3}) {
    for (const auto& [capacity, best] : {std::pair{0.9e9, 0.9}, {1e9, 10.0}, {1.5e9, 10.5}}) {
      const std::string spec = fmt::format(
          "link a -> b {{ capacity = {} }}\ndemand a -> b {{ utility = [(0, 0), (1e9 - {}, 0), (1e9, 10)] }}\n"
          "demand a -> b {{ utility = [(0, 0), (1e9, 1)] }}\nmaximize sum of utility",
          capacity, ramp);
      CAPTURE(spec);
      const Allocation allocation = solve(compile_text(spec));
      CHECK(allocation.status == Status::Optimal);
      CHECK(allocation.objectives.at(0).value == Approx(best));
    }
  }
}

TEST_CASE("a tiny rate keeps what an earlier level or stage gave it", "[solve]") {
  // The first demand's rate of 1 is 12.6 steps of 1.2 below its reservation, and the second's as many steps of 8.
  check_rates(
      "link a -> b { capacity = 10, cost = 1 }\ndemand a -> b { connections = 10, reservation = 10, aspiration = 12 }\n"
      "demand a -> b { reservation = 1, aspiration = 8 }\nmaximize min of achievement then minimize cost",
      {1, std::pow(8, std::log(0.1) / std::log(1.2))});
  const std::string far_apart =
      "link a -> b { capacity = 11 }\ndemand a -> b { reservation = 0.5, aspiration = 4 }\n"
      "demand a -> b { reservation = 5e5, aspiration = 6e5 }\nmaximize leximin of achievement";
  for (const Allocation& allocation : solved_both_ways(far_apart)) {
    CHECK(allocation.objectives.at(0).value == Approx(std::log(11 / 5e5) / std::log(1.2)));
  }
}

TEST_CASE("a tiny rate stays off a link of capacity 0", "[solve]") {
  check_status(R"(link 0 <-> 1 { capacity = 23, cost = 3 }
link 1 <-> 2 { capacity = 1e6, cost = 100 }
link 2 <-> 3 { capacity = 780, cost = 1 }
link 3 -> 0 { capacity = 62, cost = 1 }
link 2 <-> 0 { capacity = 0, cost = 1 }
link 1 -> 0 { capacity = 2.2, cost = 3 }
demand 1 -> 2 { reservation = 5, aspiration = 40 }
demand 1 -> 2 { connections = 10, reservation = 5, aspiration = 6 }
demand 3 -> 2 { reservation = 1.1, aspiration = 8.8 }
demand 0 -> 1 { reservation = 130, aspiration = 156, minimum = 0.01 }
budget 610
maximize leximin of achievement)",
               "optimal");
}

TEST_CASE("a demand that earlier stages starve makes a spec with integer choices infeasible", "[solve]") {
  check_status(
      "link a -> b { capacity = 16 }\ndemand a -> b { utility = [(0, 0), (0.5, 0.1), (0.6, 0.9), (1, 1)] }\n"
      "demand a -> b { weight = 1000, utility = [(0, 0), (100, 1)] }\n"
      "maximize sum of utility then maximize owa(3, 1) of alpha(4)",
      "infeasible");
  check_status(
      "link a -> b { capacity = 4 }\nlink a -> b { capacity = 3 }\ndemand a -> b { weight = 0 }\ndemand a -> b\n"
      "demand a -> b\nrouting single\nmaximize sum of alpha(2) then maximize min of log(rate)",
      "infeasible");
}

TEST_CASE("rounding in a spec's own sums makes nothing infeasible", "[solve]") {
  check_rates(
      "link a -> b { capacity = 1 }\nclass x { reserve = 0.1 }\nclass y { reserve = 0.2 }\nbudget 0.3\n"
      "demand a -> b { minimum = 0.1 + 0.2, maximum = 0.3 }\nmaximize sum of rate",
      {0.3});
}

TEST_CASE("outcomes beyond floating point are refused", "[solve]") {
  for (const char* aggregate : {"sum", "leximin"}) {
    CHECK_THROWS_AS(solve(compile_text(fmt::format(
                        "link a -> b {{ capacity = 1e-9 }}\ndemand a -> b\nmaximize {} of alpha(50)", aggregate))),
                    InputError);
  }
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
