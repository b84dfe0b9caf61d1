#include "runtime/verify/price_proof.hpp"

#include <cmath>

#include "compiler/frontend/compile.hpp"
#include "tests/harness/catch.hpp"

namespace fairc {
namespace {

TEST_CASE("prices prove the Lagrangian bound", "[concave][proof]") {
  struct Proof {
    const char* spec;
    Prices prices;
    double bound;
  };
  const char* const one_link = "link a -> b { capacity = 4 }\ndemand a -> b\nmaximize sum of log(rate)";
  const char* const bought =
      "link a -> b { cost = 2, installed = 1 }\ndemand a -> b\nbudget 6\nmaximize sum of log(rate)";
  const char* const duplex =
      "link a <-> b { cost = 1 }\ndemand a -> b\ndemand b -> a\nbudget 4\nmaximize sum of log(rate)";
  const std::vector<Proof> proofs{
      {one_link, {.capacity = {0.25, 0}}, std::log(4)},
      {one_link, {.tolls = {1, 0}}, 4 - 1},
      {one_link, {.tolls = {0, 0}}, kUnlimited},
      {one_link, {.tolls = {-1, 0}}, kUnlimited},
      {bought, {.capacity = {0, 0}, .budget = 0.125}, std::log(4)},
      // A toll above the cost of unlimited size is lowered to it.
      {bought, {.budget = 0.125, .tolls = {0.3, 0}}, std::log(4)},
      {duplex, {.budget = 0.5, .tolls = {0.25, 0.25}}, 2 * std::log(4)},
      {duplex, {.capacity = {0, 0}, .budget = 0.5}, 2 * std::log(4)},
      {"link a -- b { capacity = 8 }\ndemand a -> b\ndemand b -> a\nmaximize sum of log(rate)",
       {.capacity = {0.25, 0}},
       2 * std::log(4)},
      // Prices that undercharge a linear outcome are raised until they do not.
      {"link a -> b { capacity = 4 }\ndemand a -> b\nmaximize sum of rate", {.tolls = {0.9, 0}}, 4},
      {"link a -> b { capacity = 4 }\ndemand a -> b { utility = [(0, 0), (2, 4), (6, 8)] }\nmaximize sum of utility",
       {.tolls = {1, 0}},
       6},
      {"link a -> b { capacity = 4 }\nclass x\ndemand a -> b { class = x }\ndemand a -> b { minimum = 3 }\n"
       "maximize sum of log(rate) over x",
       {.tolls = {1, 0}},
       0},
      // The relaxation buys 2.5 modules.
      {"link a -> b { modules = [(2, 2), (1, 5)] }\ndemand a -> b\nbudget 5\nmaximize sum of log(rate)",
       {.capacity = {0, 0}, .budget = 0.2},
       std::log(5)},
  };
  for (const Proof& proof : proofs) {
    INFO(proof.spec);
    const Problem problem = compile_text(proof.spec);
    const Goals goals = goals_of(problem);
    REQUIRE(has_price_proof(goals, {}));
    CHECK(price_bound(problem, goals, RouteCatalog(problem), proof.prices) ==
          Approx(proof.bound).epsilon(1e-12).margin(1e-12));
  }
}

TEST_CASE("a capacity price must be what the toll leaves after the budget", "[concave][proof]") {
  const Problem problem = compile_text(
      "link a -> b { capacity = 4, cost = 2, usage_cost = 1 }\ndemand a -> b\nbudget 20\nmaximize sum of log(rate)");
  CHECK(mispriced_links(problem, {{2, 0}, 1, {5, 0}}, 1e-6).empty());
  CHECK(mispriced_links(problem, {{2.1, 0}, 1, {5, 0}}, 1e-6) == std::vector<LinkId>{0});
  CHECK(mispriced_links(problem, {{0, 0}, 1, {5, 0}}, 1e-6) == std::vector<LinkId>{0});
}

}  // namespace
}  // namespace fairc
