#include "compiler/formulation/criterion.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fairc {
namespace {

void raise_lower_bound(RateRange& range, double rate) {
  range.lower = std::max(range.lower, std::min(rate, range.upper));
}

/// Whether the criterion is the worst outcome.
bool is_worst_outcome(const Goal& goal, Criterion criterion) {
  return criterion.rank == 1 || (criterion.rank == 0 && goal.order_weights.size() == 1);
}

}  // namespace

std::vector<Criterion> criteria_of(const Goals& goals) {
  std::vector<Criterion> criteria;
  for (std::size_t stage = 0; stage < goals.stages.size(); ++stage) {
    const Goal& goal = goals.stages[stage];
    if (goal.aggregate != Aggregate::Leximin) criteria.push_back({stage, 0});
    for (std::size_t rank = 1; goal.aggregate == Aggregate::Leximin && rank <= goal.demands.size(); ++rank) {
      criteria.push_back({stage, rank});
    }
  }
  return criteria;
}

std::vector<double> criterion_values(const Goals& goals, std::span<const double> rates, double cost) {
  std::vector<double> values;
  for (const Goal& goal : goals.stages) {
    if (goal.aggregate == Aggregate::Leximin) {
      std::vector<double> outcomes = goal.outcomes(rates);
      std::ranges::sort(outcomes);
      std::partial_sum(outcomes.begin(), outcomes.end(), std::back_inserter(values));
    } else {
      values.push_back(goal.minimizes_cost ? -cost : goal.value(rates, cost));
    }
  }
  return values;
}

std::vector<double> useful_rates(const Goal& goal, std::span<const double> rates) {
  const std::vector<double> outcomes = goal.outcomes(rates);
  double last_counted = kUnlimited;
  if (goal.aggregate != Aggregate::Sum && goal.aggregate != Aggregate::Leximin) {
    std::vector<double> sorted = outcomes;
    std::ranges::sort(sorted);
    last_counted = sorted[goal.order_weights.size() - 1];
  }
  std::vector<double> useful(outcomes.size());
  for (std::size_t i = 0; i < useful.size(); ++i) {
    if (!goal.counts(i)) continue;
    const Curve& curve = goal.curves[i];
    useful[i] = rates[goal.demands[i]];
    if (outcomes[i] > last_counted || curve.slope(useful[i]) == 0) {
      useful[i] = std::min(useful[i], curve.rate_for(std::min(outcomes[i], last_counted)));
    }
  }
  return useful;
}

void hold_useful_rates(const Goal& goal, std::span<const double> rates, NetworkPlan& plan) {
  const std::vector<double> useful = useful_rates(goal, rates);
  for (std::size_t i = 0; i < useful.size(); ++i) raise_lower_bound(plan.ranges[goal.demands[i]], useful[i]);
}

void keep_convex_optimum(const Goals& goals, std::size_t stage, std::span<const double> rates, double cost,
                         NetworkPlan& plan, std::vector<Lock>& locks) {
  const Goal& goal = goals.stages[stage];
  // A leximin, and any aggregate of strictly concave outcomes, has the same useful rates in all its optima. Bounds on
  // those are exact, where a row that gave away ε of a curved value would let the rates drift by √ε.
  if (!goal.minimizes_cost && (goal.aggregate == Aggregate::Leximin || goal.curves.front().smooth())) {
    hold_useful_rates(goal, rates, plan);
  } else {
    keep_value(goals, {stage, 0}, goal.minimizes_cost ? -cost : goal.value(rates, cost), plan, locks);
  }
}

void keep_value(const Goals& goals, Criterion criterion, double value, NetworkPlan& plan, std::vector<Lock>& locks) {
  const Goal& goal = goals.stages[criterion.stage];
  if (goal.minimizes_cost) {
    plan.spendable = std::min(plan.spendable, -value);
  } else if (is_worst_outcome(goal, criterion)) {
    for (std::size_t i = 0; i < goal.demands.size(); ++i) {
      raise_lower_bound(plan.ranges[goal.demands[i]], goal.curves[i].rate_for(value));
    }
  } else {
    locks.push_back({criterion, value});
  }
}

void loosen(std::span<const RateRange> original, double fraction, NetworkPlan& plan, std::vector<Lock>& locks) {
  for (std::size_t id = 0; id < original.size(); ++id) {
    double& lower = plan.ranges[id].lower;
    lower = std::max(std::min(lower, original[id].lower), lower * (1 - fraction));
  }
  for (Lock& lock : locks) lock.value -= fraction * std::abs(lock.value);
  plan.spendable += fraction * std::abs(plan.spendable);
}

}  // namespace fairc
