// Specs whose numbers span so many orders that a solver's tolerances would spoil the answer.
#include <cmath>

#include <fmt/core.h>

#include "support/errors.hpp"
#include "tests/runtime/solve/expectations.hpp"

namespace fairc::testing {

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

TEST_CASE("a huge price that can be avoided hides no small one", "[solve]") {
  for (const char* penalty : {"setup = 1e12", "cost = 1e12", "usage_cost = 1e12", "modules = [(10, 1e12)]"}) {
    const std::string spec = fmt::format(
        "link a -> b {{ {} }}\nlink a -> b {{ setup = 1, cost = 0.01 }}\nlink a -> b {{ setup = 0.1, cost = 1 }}\n"
        "demand a -> b {{ minimum = 1, maximum = 1 }}\nminimize cost",
        penalty);
    CAPTURE(spec);
    for (const Allocation& allocation : solved_both_ways(spec)) {
      CHECK(allocation.status == Status::Optimal);
      CHECK(allocation.cost == Approx(1.01));
    }
  }
  check_rates("link a -> b { modules = [(1, 7), (2, 1e5)] }\ndemand a -> b\nbudget 48.9999\nmaximize sum of rate", {6});
}

TEST_CASE("a huge penalty at the start of a utility hides none of the rest", "[solve]") {
  const auto spec = [](double capacity) {
    return fmt::format(
        "link a -> b {{ capacity = {0} }}\nlink a -> b {{ capacity = {0} }}\nrouting single\n"
        "demand a -> b {{ utility = [(0, -1e9), (1, 0), (4, 3)] }}\ndemand a -> b {{ utility = [(0, -1e9), (1, 0), (4, "
        "1)] }}\n"
        "demand a -> b {{ utility = [(0, -1e9), (1, 0), (3, 0), (4, 5)] }}\nmaximize sum of utility",
        capacity);
  };
  // The third has a link to itself, and the first takes what the second does not need.
  check_rates(spec(4), {3, 1, 4});
  // Where the penalty cannot be avoided it counts in full: two demands share 1.5, and so lack 0.5.
  CHECK(solve(compile_text(spec(1.5))).objectives.at(0).value == Approx(-0.5e9).epsilon(1e-4));
}

TEST_CASE("a tiny demand gets a module of its own", "[solve]") {
  check_status(
      "link a <-> b\nlink b -- c { modules = [(1e7, 30), (1e7, 0)] }\nlink a -- c { modules = [(1e4, 1e4)], installed "
      "= 1e4 }\n"
      "demand a -> c { minimum = 0.001 }\ndemand a -> c { minimum = 1e5 }\nrouting single\nminimize cost",
      "optimal");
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

}  // namespace fairc::testing
