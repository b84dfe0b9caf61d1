#include "runtime/fairness/measures.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fairc {

Fairness measure_fairness(const Problem& problem, std::span<const double> rates) {
  Fairness fairness;
  if (rates.empty()) return fairness;
  for (DemandId id = 0; id < rates.size(); ++id) {
    fairness.throughput += static_cast<double>(problem.demands[id].connections) * rates[id];
  }
  std::vector<double> sorted(rates.begin(), rates.end());
  std::ranges::sort(sorted);
  fairness.least_rate = sorted.front();
  fairness.median_rate = std::midpoint(sorted[(sorted.size() - 1) / 2], sorted[sorted.size() / 2]);
  fairness.greatest_rate = sorted.back();
  constexpr double kRoundOff = 1e-9;  // Rates that are this close are equal
  if (sorted.back() - sorted.front() > kRoundOff * sorted.back()) {
    const auto count = static_cast<double>(sorted.size());
    double sum = 0;
    double squares = 0;
    double differences = 0;
    for (std::size_t i = 0; i < sorted.size(); ++i) {
      const double part = sorted[i] / sorted.back();  // Keeps the squares in range
      sum += part;
      squares += part * part;
      differences += (2 * static_cast<double>(i) + 1 - count) * part;  // It exceeds i values, and is below the rest
    }
    fairness.jain = std::min(1.0, sum * sum / (count * squares));
    fairness.gini = std::max(0.0, differences / (count * sum));
  }
  std::partial_sum(sorted.begin(), sorted.end(), sorted.begin());
  fairness.lorenz = std::move(sorted);
  return fairness;
}

std::vector<double> cumulative_ordered(std::vector<double> values) {
  std::ranges::sort(values);
  std::partial_sum(values.begin(), values.end(), values.begin());
  return values;
}

LorenzComparison compare_lorenz(std::span<const double> first, std::span<const double> second, double least_magnitude) {
  constexpr double kFiveDigits = 1e-5;
  const auto magnitude_at = [least_magnitude](std::span<const double> curve, std::size_t k) {
    const double value = k == 0 ? curve[0] : curve[k] - curve[k - 1];
    return std::isfinite(value) ? std::max(least_magnitude, std::abs(value)) : 0;
  };
  bool higher = false;
  bool lower = false;
  bool level = true;
  double noise = 0;
  for (std::size_t k = 0; k < first.size(); ++k) {
    noise += kFiveDigits * (magnitude_at(first, k) + magnitude_at(second, k));
    level = first[k] == second[k] || std::abs(first[k] - second[k]) <= noise;
    if (!level) (first[k] > second[k] ? higher : lower) = true;
  }
  if (higher) return {lower ? LorenzOrder::Crossing : LorenzOrder::Dominates, level};
  return {lower ? LorenzOrder::Dominated : LorenzOrder::Equal, level};
}

}  // namespace fairc
