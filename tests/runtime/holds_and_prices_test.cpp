#include <algorithm>
#include <cmath>
#include <random>

#include <fmt/core.h>

#include "compiler/frontend/compile.hpp"
#include "runtime/explain/holds.hpp"
#include "runtime/explain/upgrades.hpp"
#include "runtime/solve/solve.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

namespace fairc {
namespace {

std::string described_holds(const std::string& spec) {
  const Problem problem = compile_text(spec);
  std::string text;
  const Allocation allocation = solve(problem);
  for (const Hold& hold :
       find_holds(problem, goals_of(problem), allocation, probe_upgrades(problem, allocation, {}, 10)))
    text += (text.empty() ? "" : "; ") + describe(problem, policy_states(problem, allocation), hold);
  return text;
}

std::string weighted_paper() { return testing::file_content(testing::source_path("tests/cases/paper-weighted.fair")); }

/// The gain in the first objective for each unit by which a limit moves, from two optima.
double difference_quotient(Problem problem, std::optional<LinkId> link, double low, double high) {
  double& limit = link ? problem.links[*link].capacity : problem.budget;
  const double base = limit;
  const auto optimum_at = [&](double change) {
    limit = base + change;
    return solve(problem, {.gap = 1e-9}).objectives.at(0).value * (problem.stages[0].minimizes_cost ? -1 : 1);
  };
  return (optimum_at(high) - optimum_at(low)) / (high - low);
}

TEST_CASE("each demand is held by what it runs into", "[holds]") {
  const std::string line = "link p: a -> b { capacity = 2 }\nlink q: b -> c { capacity = 6 }\n";
  const std::string three = "demand a -> c\ndemand a -> b\ndemand b -> c\n";
  // At 1, 1 and 5 both links are full, but the long demand is held by p alone.
  CHECK(described_holds(line + three + "maximize leximin of rate") == "link p; link p; link q");
  CHECK(described_holds(line + three + "maximize sum of log(rate)") == "links p and q; link p; link q");
  CHECK(described_holds(line + three + "maximize sum of rate") == "links p and q; link p; link q");
  CHECK(described_holds(line + "demand a -> c { maximum = 1 }\ndemand c -> a\nmaximize sum of rate") ==
        "its maximum; no admissible path");
  CHECK(described_holds(line + "link q { cost = 1 }\nbudget 4\n" + three + "maximize sum of log(rate)") ==
        "the budget and link p; link p; the budget");
  CHECK(described_holds(line + "link p { cost = 1 }\ndemand a -> c { minimum = 1 }\nminimize cost") ==
        "the objective asks for no more");
  CHECK(described_holds("link l: a <-> b { capacity = 2 }\nlink m: c <-> a { capacity = 1 }\n"
                        "demand c -> b\ndemand b -> a\nmaximize leximin of rate") == "link m; link l");
  CHECK(described_holds("link l: a -> b { modules = [(5, 4)] }\nbudget 11\ndemand a -> b\nmaximize sum of rate") ==
        "the budget and link l");
  CHECK(described_holds(weighted_paper()) == "the budget; the budget; the budget");
}

TEST_CASE("the paper's budget has the price 1 / (100,000 ln 2)", "[prices]") {
  // Weights that add up to 1, each on a base-2 logarithm of rates that are in proportion to the 100,000 spent.
  const Problem problem = compile_text(weighted_paper());
  const Upgrades upgrades = probe_upgrades(problem, solve(problem), {}, 10);
  CHECK(upgrades.budget.value().price == Approx(1 / (1e5 * std::log(2))).epsilon(1e-5));
  CHECK(upgrades.budget->price == Approx(difference_quotient(problem, std::nullopt, -10, 0)).epsilon(1e-3));
  for (const Worth& worth : upgrades.links) CHECK(worth.gain.value_or(1) == Approx(0).margin(1e-9));
}

TEST_CASE("prices lie between the finite differences on both sides", "[prices]") {
  const std::string objective =
      GENERATE("maximize sum of log(rate)", "maximize sum of alpha(2)", "maximize sum of rate",
               "maximize leximin of rate", "maximize worst(2) of log(rate)", "minimize cost");
  const unsigned seed = GENERATE(1U, 2U, 3U);
  std::mt19937 random(seed);
  std::string spec = objective + fmt::format("\nbudget {}\n", 120 + random() % 200);
  const std::vector<std::string> arrows{"<->", "--"};
  for (unsigned l = 0; l < 6; ++l) {
    const auto capacity = static_cast<double>(60 + random() % 100) / 10;
    const auto cost = 1 + random() % 9;
    spec += fmt::format("link {} {} {} {{ capacity = {}, cost = {} }}\n", l % 4, arrows[random() % 2],
                        (l + 1 + l / 4) % 4, capacity, cost);
  }
  for (unsigned d = 0; d < 4; ++d) {
    spec += fmt::format("demand {} -> {} {{ minimum = {} }}\n", d, (d + 1 + random() % 3) % 4, d == 0 ? 9 : 0.5);
  }
  CAPTURE(spec);
  const Problem problem = compile_text(spec);
  const Allocation allocation = solve(problem);
  REQUIRE(allocation.status == Status::Optimal);
  Upgrades upgrades = probe_upgrades(problem, allocation, {}, problem.links.size());
  upgrades.links.push_back(upgrades.budget.value());
  for (const Worth& worth : upgrades.links) {
    constexpr double kStep = 0.003;
    const double gain = difference_quotient(problem, worth.link, 0, kStep);
    const double loss = difference_quotient(problem, worth.link, -kStep, 0);
    CAPTURE(worth.link.value_or(99), worth.price, gain, loss);
    CHECK(worth.uniqueness != Uniqueness::Unknown);
    CHECK(worth.gain.value_or(-1) == Approx(gain).epsilon(0.02).margin(2e-4));
    CHECK(worth.loss.value_or(-1) == Approx(loss).epsilon(0.02).margin(2e-4));
    CHECK(worth.price >= worth.gain);
    CHECK(worth.price <= worth.loss);
  }
}

TEST_CASE("links in series share one price", "[prices]") {
  const std::string routing = GENERATE("shortest", "split", "single");
  const Problem problem = compile_text(
      "link p: a -> b { capacity = 2 }\nlink q: b -> c { capacity = 2 }\nlink r: c -> d { capacity = 8 }\n"
      "demand a -> c\ndemand c -> d\nmaximize sum of log(rate)\nrouting " +
      routing);
  const Allocation allocation = solve(problem);
  for (const Worth& worth : rank_upgrades(problem, allocation).links) {
    CHECK(worth.uniqueness ==
          (worth.link != 2U && routing == "shortest" ? Uniqueness::NotUnique : Uniqueness::Unknown));
    CHECK(worth.in_series == (worth.link == 2U ? std::vector<LinkId>{} : std::vector<LinkId>{1 - *worth.link}));
    CHECK(worth.joint_price == Approx(worth.link == 2U ? 0 : 0.5).epsilon(1e-4));
  }

  // Raising p or q alone gains nothing, so r is worth most although the pair's price is higher.
  const std::vector<Worth> probed = probe_upgrades(problem, allocation, {}, 3).links;
  REQUIRE(probed.size() == 3);
  CHECK(probed[0].link == 2U);
  CHECK(probed[0].uniqueness == Uniqueness::Unique);
  CHECK(probed[0].price == Approx(0.125).epsilon(1e-4));
  for (const Worth& worth : {probed[1], probed[2]}) {
    CHECK(worth.uniqueness == Uniqueness::NotUnique);
    CHECK(worth.gain == 0.0);
    CHECK(worth.loss.value_or(0) == Approx(0.5).epsilon(1e-3));
  }
}

}  // namespace
}  // namespace fairc
