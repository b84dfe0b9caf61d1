// Stages, unlimited links and purchases in combination. Each optimum follows from the spec by hand.
#include <cmath>

#include "tests/runtime/solve/expectations.hpp"

namespace fairc::testing {

TEST_CASE("a leximin after a sum is fair among the sum's optima", "[solve]") {
  check_rates(
      "link a -> b { capacity = 15 }\ndemand a -> b\ndemand a -> b\ndemand a -> b { weight = 0 }\n"
      "maximize sum of rate then maximize leximin of rate",
      {7.5, 7.5, 0});
}

TEST_CASE("a value that is kept rests on no rate above its maximum, and on none that is taken back", "[solve]") {
  check_rates(
      "link a -> b { capacity = 10 }\nlink b -> c\ndemand a -> c { weight = 3 }\ndemand b -> c { maximum = 3 }\n"
      "demand a -> b\nmaximize sum of rate then maximize leximin of rate",
      {10, 3, 0});
  check_rates(
      "link b -> c\nlink a -> b { capacity = 4 }\ndemand b -> c { utility = [(0, 0), (5, 5)] }\n"
      "demand a -> c { utility = [(0, 0), (6, 0)] }\nmaximize sum of utility then maximize min of rate",
      {5, 4});
}

TEST_CASE("a maximum bounds the worst outcome on an unlimited link", "[solve]") {
  check_rates("link a -> b\ndemand a -> b { maximum = 4 }\ndemand a -> b\nmaximize min of rate", {4, 4});
}

TEST_CASE("set-up costs decide which unlimited links there are", "[solve]") {
  const std::string either = "link a -> b { setup = 5 }\nlink c -> d { setup = 5 }\nbudget 6\n";
  check_status(either + "demand a -> b\ndemand a -> b\ndemand c -> d\nmaximize worst(2) of rate", "unbounded");
  // Opening a -> b leaves the shares 1, 10 and as much as is wanted.
  const Problem shares = compile_text(either +
                                      "link c -> d { capacity = 10 }\nlink e -> f { capacity = 1 }\n"
                                      "demand a -> b { volume = 1000 }\ndemand c -> d { volume = 1 }\n"
                                      "demand e -> f { volume = 1 }\nmaximize worst(2) of share");
  CHECK(solve(shares).objectives.at(0).value == Approx(5.5));
  check_rates(
      "link s -> a\nlink a -> t\nlink s -> b { setup = 5 }\nlink b -> t { setup = 5 }\ndemand s -> t\n"
      "budget 6\nrouting ecmp\nmaximize sum of rate",
      {0});
  check_status("link a -> b { setup = 5 }\ndemand a -> b { minimum = 1 }\nminimize cost then maximize min of rate",
               "unbounded");
  check_status(
      "link a -> b { setup = 2 }\nlink c -> d\ndemand a -> b\ndemand c -> d\n"
      "minimize cost then maximize worst(2) of alpha(2)",
      "infeasible");
}

TEST_CASE("choices that leave a curved outcome a tiny rate, or none", "[solve]") {
  check_rates(
      "link a -> b { capacity = 1000, setup = 5 }\nlink c -> d { capacity = 1000, setup = 5 }\n"
      "link a -> b { capacity = 0.001, setup = 1 }\ndemand a -> b\ndemand c -> d\nbudget 6\n"
      "maximize sum of log(rate)",
      {0.001, 1000});
  // A module would leave 4 to share, for at most 2 * sqrt(2.4) + 2 * sqrt(1.6 / 1.5) < 2 * sqrt(10).
  check_rates(
      "link a -> b { cost = 1 }\nlink c -> d { cost = 0.5, modules = [(10, 6)] }\ndemand a -> b\n"
      "demand c -> d { connections = 3 }\nbudget 10\nmaximize sum of alpha(0.5)",
      {10, 0});
}

TEST_CASE("money that cheaper purchases free is handed out too", "[solve]") {
  // Eight modules carry 64 for 56, and a small one 3 more for the last 4.
  check_rates(
      "link a -> b { modules = [(3, 4), (8, 7)] }\ndemand a -> b\nlink c -> d { capacity = 2 }\n"
      "demand c -> d\nbudget 60\nmaximize min of rate then maximize sum of rate",
      {67, 2});
  for (const Allocation& allocation :
       solved_both_ways("link a -> b { modules = [(8, 7)] }\nlink a -> b { cost = 3 }\n"
                        "demand a -> b { maximum = 2 }\ndemand a -> b\nbudget 60\nmaximize min of rate")) {
    const double traffic = allocation.demands.at(0).rate + allocation.demands.at(1).rate;
    const double whole = std::floor(traffic / 8 + 1e-9);
    CHECK(allocation.cost == Approx(7 * whole + std::min(7.0, 3 * (traffic - 8 * whole))));
  }
}

TEST_CASE("a rate at its minimum beside one that is a million times larger", "[solve]") {
  // The first takes its best utility, the second its minimum, and the third what is left of both ways into c.
  check_rates(
      "link a -> c { capacity = 80, cost = 5 }\nlink c -- b { capacity = 1900000 }\n"
      "link a -- b { capacity = 350000, installed = 40000, usage_cost = 1 }\n"
      "link b -> a { capacity = 16000, modules = [(7000, 28), (28000, 77)] }\n"
      "demand d0: a -> c { class = gold, connections = 3, utility = [(0, 0), (100, 0.875), (300, 7.875), (500, "
      "13.125)] }\n"
      "demand d1: a -> c { connections = 2, minimum = 0.2 }\n"
      "demand d2: b -> c { class = gold, connections = 3, utility = [(0, 0), (4e6, 2), (5e6, 4), (1e7, 11.5)] }\n"
      "class gold\nmaximize sum of utility over gold then maximize leximin of log(rate)",
      {500, 0.2, (1900080 - 1500 - 0.4) / 3});
}

TEST_CASE("a least cost of 0 leaves rates of 0 in any unit", "[solve]") {
  check_rates(
      "link a -> b { capacity = 2e10, cost = 4e-9 }\nlink b -> c { modules = [(5e9, 20)] }\ndemand a -> b\n"
      "demand b -> c\nminimize cost then maximize leximin of rate",
      {0, 0});
}

TEST_CASE("Lemma 6 takes the cheapest of the equal-cost paths", "[solve]") {
  check_rates(
      "link s -> a { cost = 1, installed = 100 }\nlink a -> t\nlink s -> b { cost = 3, installed = 100 }\n"
      "link b -> t\ndemand s -> t { minimum = 1, reservation = 2, aspiration = 4 }\nbudget 20\nrouting ecmp\n"
      "maximize sum of achievement(2)",
      {20});
}

}  // namespace fairc::testing
