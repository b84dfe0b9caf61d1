#include "runtime/fairness/measures.hpp"

#include <cmath>
#include <random>

#include "tests/harness/catch.hpp"

using namespace fairc;

namespace {

Fairness fairness_of_rates(const std::vector<double>& rates, std::int64_t connections = 1) {
  Problem problem;
  problem.demands.resize(rates.size(), Demand{.connections = connections});
  return measure_fairness(problem, rates);
}

}  // namespace

TEST_CASE("Fairness measures match their closed forms", "[fairness]") {
  const Fairness paper = fairness_of_rates({300, 150, 50}, 10);
  CHECK(paper.throughput == 5000);
  CHECK(paper.jain == Approx(250000.0 / (3 * 115000)));
  CHECK(paper.gini == Approx(1.0 / 3));
  CHECK(paper.median_rate == 150);
  CHECK(paper.lorenz == std::vector<double>{50, 200, 500});

  const Fairness winner_takes_all = fairness_of_rates({0, 1e200, 0, 0});
  CHECK(winner_takes_all.jain == Approx(0.25));
  CHECK(winner_takes_all.gini == Approx(0.75));
  CHECK(winner_takes_all.unserved == 3);
  CHECK(std::isnan(fairness_of_rates({0, 0}).jain));
  for (const std::vector<double>& equal : {std::vector<double>{}, {7}, {0.1, 0.1, 0.1}, {100, 100 - 1e-12}}) {
    CHECK(fairness_of_rates(equal).jain == 1);
    CHECK(fairness_of_rates(equal).gini == 0);
  }
}

TEST_CASE("The Gini coefficient is the mean difference of all pairs", "[fairness]") {
  std::mt19937 random(6);
  for (std::size_t count = 2; count < 30; ++count) {
    std::vector<double> rates(count);
    for (double& rate : rates) rate = 1 + static_cast<double>(random() % 20);
    double differences = 0;
    double total = 0;
    for (const double x : rates) {
      for (const double y : rates) differences += std::abs(x - y);
      total += x;
    }
    CHECK(fairness_of_rates(rates).gini == Approx(differences / (2 * static_cast<double>(count) * total)));
  }
}

TEST_CASE("Lorenz curves are ordered in any unit, and rounding orders nothing", "[fairness]") {
  struct Case {
    std::vector<double> first;
    std::vector<double> second;
    LorenzOrder order;
    bool same_total;
  };
  const std::vector<Case> cases{
      {{6, 6}, {8, 4}, LorenzOrder::Dominates, true},
      {{12, 0}, {4, 8}, LorenzOrder::Dominated, true},
      {{5, 9}, {8, 4}, LorenzOrder::Dominates, false},
      {{6, 6, 6}, {4, 8, 8}, LorenzOrder::Crossing, false},
      {{1, 4, 4}, {2, 2, 5}, LorenzOrder::Crossing, true},
      {{3, 1, 2}, {1.000001, 2, 2.999998}, LorenzOrder::Equal, true},
      {{0.001, 1000}, {0.0011, 1000}, LorenzOrder::Dominated, true},
      {{-kUnlimited, 1}, {-3, 1}, LorenzOrder::Dominated, false},
  };
  for (const double unit : {1e-9, 1.0, 1e9}) {
    for (Case each : cases) {
      for (double& value : each.first) value *= unit;
      for (double& value : each.second) value *= unit;
      const LorenzComparison found = compare_lorenz(cumulative_ordered(each.first), cumulative_ordered(each.second), 0);
      CHECK(found.order == each.order);
      CHECK(found.same_total == each.same_total);
    }
  }
}
