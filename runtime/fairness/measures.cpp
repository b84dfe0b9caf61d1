#include "runtime/fairness/measures.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/tolerances.hpp"

namespace fairc {

namespace {

constexpr Spread kNoSpread{NAN, NAN};

Spread spread_of_sorted(std::span<const double> sorted) {
  if (sorted.front() < 0 || sorted.back() == 0) return kNoSpread;
  if (sorted.back() - sorted.front() <= kNegligible * sorted.back()) return {};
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
  return {std::min(1.0, sum * sum / (count * squares)), std::max(0.0, differences / (count * sum))};
}

double median_of_sorted(std::span<const double> sorted) {
  const double lower = sorted[(sorted.size() - 1) / 2];
  return std::isinf(lower) ? lower : std::midpoint(lower, sorted[sorted.size() / 2]);
}

}  // namespace

OutcomeFairness measure_stage(const Goals& goals, std::size_t stage, std::vector<double> outcomes) {
  constexpr std::size_t kWorstOff = 5;
  const Goal& goal = goals.stages[stage];
  std::vector<std::pair<double, DemandId>> worst_off(std::min(kWorstOff, outcomes.size()));
  std::vector<std::pair<double, DemandId>> all(outcomes.size());
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = {outcomes[i], goal.parties[i]};
  std::ranges::partial_sort_copy(all, worst_off);

  std::ranges::sort(outcomes);
  const bool has_ratios = goal.outcome != OutcomeKind::Log && goal.outcome != OutcomeKind::Alpha;
  OutcomeFairness fairness{has_ratios ? spread_of_sorted(outcomes) : kNoSpread,
                           stage,
                           outcomes.front(),
                           median_of_sorted(outcomes),
                           outcomes.back(),
                           std::move(worst_off)};
  std::partial_sum(outcomes.begin(), outcomes.end(), outcomes.begin());
  fairness.lorenz = std::move(outcomes);
  return fairness;
}

Fairness measure_fairness(const Problem& problem, std::span<const double> rates) {
  return measure_served(problem, rates, std::vector(rates.size(), Presence::Served));
}

Fairness measure_served(const Problem& problem, std::span<const double> rates, std::span<const Presence> presence) {
  std::vector<double> sorted;
  double throughput = 0;
  for (DemandId id = 0; id < rates.size(); ++id) {
    if (presence[id] != Presence::Served) continue;
    sorted.push_back(rates[id]);
    throughput += static_cast<double>(problem.demands[id].connections) * rates[id];
  }
  if (sorted.empty()) return {};
  std::ranges::sort(sorted);
  Fairness fairness{spread_of_sorted(sorted), throughput};
  fairness.least_rate = sorted.front();
  fairness.median_rate = median_of_sorted(sorted);
  fairness.greatest_rate = sorted.back();
  fairness.unserved = std::ranges::upper_bound(sorted, 0.0) - sorted.begin();
  std::partial_sum(sorted.begin(), sorted.end(), sorted.begin());
  fairness.lorenz = std::move(sorted);
  return fairness;
}

std::vector<OutcomeFairness> measure_outcomes(const Goals& goals, std::span<const double> rates) {
  std::vector<OutcomeFairness> measures;
  for (std::size_t stage = 0; stage < goals.stages.size(); ++stage) {
    const Goal& goal = goals.stages[stage];
    if (goal.parties.empty()) continue;
    measures.push_back(measure_stage(goals, stage, goal.outcomes(rates)));
    if (goal.sets.empty()) continue;
    std::vector<double> totals(goal.sets.size());
    for (std::size_t i = 0; i < totals.size(); ++i) totals[i] = goal.rate_of(i, rates);
    std::ranges::sort(totals);
    measures.back().party_rates = spread_of_sorted(totals);
  }
  return measures;
}

OutcomeFairness measure_over_time(const Goals& goals, std::size_t stage,
                                  std::span<const std::pair<std::string, double>> outcomes) {
  std::vector<double> numbers;
  numbers.reserve(outcomes.size());
  for (const auto& [party, number] : outcomes) numbers.push_back(number);
  OutcomeFairness fairness = measure_stage(goals, stage, std::move(numbers));
  fairness.worst_off.clear();  // A party that is never served has no number, so the positions may differ.
  return fairness;
}

std::vector<double> cumulative_ordered(std::vector<double> values) {
  std::ranges::sort(values);
  std::partial_sum(values.begin(), values.end(), values.begin());
  return values;
}

LorenzComparison compare_lorenz(std::span<const double> first, std::span<const double> second, double least_magnitude) {
  const auto magnitude_at = [least_magnitude](std::span<const double> curve, std::size_t k) {
    const double value = k == 0 ? curve[0] : curve[k] - curve[k - 1];
    return std::isfinite(value) ? std::max(least_magnitude, std::abs(value)) : 0;
  };
  bool higher = false;
  bool lower = false;
  bool level = true;
  double noise = 0;
  for (std::size_t k = 0; k < first.size(); ++k) {
    noise += kPromisedRates * (magnitude_at(first, k) + magnitude_at(second, k));
    level = first[k] == second[k] || std::abs(first[k] - second[k]) <= noise;
    if (!level) (first[k] > second[k] ? higher : lower) = true;
  }
  if (higher) return {lower ? LorenzOrder::Crossing : LorenzOrder::Dominates, level};
  return {lower ? LorenzOrder::Dominated : LorenzOrder::Equal, level};
}

}  // namespace fairc
