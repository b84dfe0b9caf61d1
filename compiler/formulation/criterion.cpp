#include "compiler/formulation/criterion.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fairc {
namespace {

void raise_lower_bound(RateRange& range, double rate) {
  range.lower = std::max(range.lower, std::min(rate, range.upper));
}

}  // namespace

bool is_worst_outcome(const Goal& goal, Criterion criterion) {
  return criterion.rank == 1 || (criterion.rank == 0 && goal.is_max_min());
}

std::vector<Criterion> criteria_of(const Goals& goals) {
  std::vector<Criterion> criteria;
  for (std::size_t stage = 0; stage < goals.stages.size(); ++stage) {
    const Goal& goal = goals.stages[stage];
    if (goal.aggregate != Aggregate::Leximin) criteria.push_back({stage, 0});
    for (std::size_t rank = 1; goal.aggregate == Aggregate::Leximin && rank <= goal.parties.size(); ++rank) {
      criteria.push_back({stage, rank});
    }
  }
  return criteria;
}

std::vector<double> criterion_values(const Goals& goals, std::span<const double> rates, Expense expense) {
  std::vector<double> values;
  for (const Goal& goal : goals.stages) {
    if (goal.aggregate == Aggregate::Leximin) {
      std::vector<double> outcomes = goal.outcomes(rates);
      std::ranges::sort(outcomes);
      std::partial_sum(outcomes.begin(), outcomes.end(), std::back_inserter(values));
    } else {
      values.push_back((goal.minimizes() ? -1 : 1) * goal.value(rates, expense));
    }
  }
  return values;
}

std::vector<double> useful_rates(const Goal& goal, std::span<const double> rates) {
  const std::vector<double> outcomes = goal.outcomes(rates);
  const double last_counted = goal.last_counted(outcomes);
  std::vector<double> useful(outcomes.size());
  for (std::size_t i = 0; i < useful.size(); ++i) {
    if (!goal.counts(i)) continue;
    const Curve& curve = goal.curves[i];
    useful[i] = goal.rate_of(i, rates);
    if (outcomes[i] > last_counted || curve.slope(useful[i]) == 0) {
      useful[i] = std::min(useful[i], curve.rate_for(std::min(outcomes[i], last_counted)));
    }
  }
  return useful;
}

void hold_useful_rates(const Goal& goal, std::span<const double> rates, Bounds& bounds) {
  const std::vector<double> useful = useful_rates(goal, rates);
  for (std::size_t i = 0; i < useful.size(); ++i) raise_lower_bound(bounds.ranges[goal.parties[i]], useful[i]);
}

void keep_convex_optimum(const Goals& goals, std::size_t stage, std::span<const double> rates, Expense expense,
                         Bounds& bounds, std::vector<Lock>& locks) {
  const Goal& goal = goals.stages[stage];
  // A leximin, and any aggregate of strictly concave outcomes, has the same useful rates in all its optima. Bounds on
  // those are exact, where a row that gave away ε of a curved value would let the rates drift by √ε.
  if (goal.aggregate == Aggregate::Leximin || goal.is_smooth()) {
    hold_useful_rates(goal, rates, bounds);
  } else {
    keep_value(goals, {stage, 0}, (goal.minimizes() ? -1 : 1) * goal.value(rates, expense), bounds, locks);
  }
}

void keep_value(const Goals& goals, Criterion criterion, double value, Bounds& bounds, std::vector<Lock>& locks) {
  const Goal& goal = goals.stages[criterion.stage];
  if (goal.minimizes()) {
    double& most = goal.minimizes_cost ? bounds.spendable : bounds.utilization;
    most = std::min(most, -value);
  } else if (is_worst_outcome(goal, criterion)) {
    for (std::size_t i = 0; i < goal.parties.size(); ++i) {
      raise_lower_bound(bounds.ranges[goal.parties[i]], goal.curves[i].rate_for(value));
    }
  } else {
    locks.push_back({criterion, value});
  }
}

void loosen(std::span<const RateRange> original, double fraction, Bounds& bounds, std::vector<Lock>& locks) {
  for (std::size_t id = 0; id < original.size(); ++id) {
    double& lower = bounds.ranges[id].lower;
    lower = std::max(std::min(lower, original[id].lower), lower * (1 - fraction));
  }
  for (Lock& lock : locks) lock.value -= fraction * std::abs(lock.value);
  if (fraction == 0) return;
  bounds.spendable += fraction * std::abs(bounds.spendable);
  bounds.utilization += fraction * bounds.utilization;
}

}  // namespace fairc
