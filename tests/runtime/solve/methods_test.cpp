// Which method solves a stage, and what its answer proves.
#include "runtime/verify/price_proof.hpp"
#include "tests/runtime/network_methods.hpp"
#include "tests/runtime/solve/expectations.hpp"

namespace fairc::testing {
namespace {

// x + z <= 12 on the cheap link ab, and y + z <= 6 on bc. The dear link gives x 12 more.
constexpr std::string_view kLotWithBypass = R"(link ab: a -> b { capacity = 12, cost = 1 }
link dear: a -> b { capacity = 12, cost = 5 }
link bc: b -> c { capacity = 6, cost = 1 }
class near
class far
demand x: a -> b { class = near }
demand y: b -> c { class = far }
demand z: a -> c { class = far }
)";

Problem lot_with_bypass(std::string_view objective) {
  return compile_text(std::string(kLotWithBypass).append(objective));
}

TEST_CASE("each stage gets its own method, and the log says why the others did not", "[solve][methods]") {
  std::string log;
  const Allocation allocation =
      solve(lot_with_bypass("maximize leximin of rate over far then maximize sum of log(rate) over near"),
            {.on_log = [&](std::string_view line) { log.append(line) += '\n'; }});
  CHECK(allocation.method == "parametric simplex, then interior point");
  CHECK(allocation.demands[0].rate == Approx(21));
  CHECK(allocation.demands[2].rate == Approx(3));
  CHECK_THAT(log, Catch::Contains("stage 1: progressive filling does not take a choice of paths"));
  CHECK_THAT(log, Catch::Contains("stage 2: parametric simplex does not take a sum of outcomes"));
}

TEST_CASE("the interior-point method finds the least cost of an ordered optimum", "[solve][methods]") {
  // The worst two have a mean of 3 only if x is at least both others. That is cheapest at x = y = z = 3.
  const Allocation allocation =
      solve_on_network(lot_with_bypass("maximize worst(2) of rate then minimize cost")).value();
  CHECK(allocation.status == Status::Optimal);
  CHECK(allocation.objectives[0].value == Approx(3));
  CHECK(allocation.objectives[1].value == Approx(12));
  CHECK(allocation.objectives[1].bound <= allocation.objectives[1].value);
}

TEST_CASE("tolls and outcome weights prove the bound of an ordered objective", "[solve][methods]") {
  // With z = t <= 3 the sorted rates are t, 6 - t and 24 - t, so the value is 36 / 6 for every t.
  const Problem problem = lot_with_bypass("maximize owa(3, 2, 1) of rate");
  const Goals goals = goals_of(problem);
  const RouteCatalog routes(problem);
  Prices prices = solve_on_network(problem).value().prices.value();
  REQUIRE(has_price_proof(goals, prices));
  CHECK(price_bound(problem, goals, routes, prices) == Approx(6));
  for (const std::vector<double>& unfit : {std::vector<double>{0, 2, 4}, {1, 2, 2.9}, {0.5, 2.5, 3}, {1, 2}}) {
    prices.outcome_weights = unfit;
    for (double& weight : prices.outcome_weights) weight /= 6;
    CHECK(price_bound(problem, goals, routes, prices) == kUnlimited);
  }
}

TEST_CASE("a solve that has no time still fills the network fairly", "[solve][methods]") {
  for (const char* objective : {"maximize owa(3, 2, 1) of rate", "maximize sum of rate", "maximize sum of log(rate)"}) {
    CAPTURE(objective);
    const Allocation allocation = solve(lot_with_bypass(objective), {.time_limit = 0});
    REQUIRE(allocation.status == Status::Feasible);
    for (const DemandAllocation& demand : allocation.demands) CHECK(demand.rate >= 3 * (1 - 1e-9));
  }
}

TEST_CASE("a group's minimum is met over paths that the first LP does not have", "[solve][methods]") {
  check_rates(
      "link a -> b { capacity = 4 }\nlink a -> c { capacity = 6 }\nlink c -> b { capacity = 6, cost = 1 }\n"
      "group g { minimum = 9 }\ndemand a -> b { group = g }\nminimize cost",
      {9});
}

}  // namespace
}  // namespace fairc::testing
