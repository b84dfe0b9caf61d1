#include "runtime/scenarios/time_weights.hpp"

#include <algorithm>
#include <cmath>

#include "support/parallel.hpp"

namespace fairc {

TimeWeights::TimeWeights(const Problem& problem, const Goals& whole, unsigned threads)
    : stage_(problem.stages.front()),
      goal_(whole.stages.front()),
      times_(scenario_count(problem)),
      weights_(times_.size(), std::vector<double>(whole.ranges.size())),
      outcomes_(weights_),
      slopes_(weights_) {
  parallel_for(times_.size(), threads, [&](std::size_t index, unsigned) {
    const auto id = static_cast<ScenarioId>(index);
    times_[id] = stage_time(problem, stage_, id);
    ScenarioProblem scenario = in_scenario(problem, id);
    const Goals own = goals_in(problem, whole, id, scenario);
    for (const CommodityId party : own.stages.front().parties) weights_[id][party] = times_[id];
  });
  for (const CommodityId party : goal_.parties) scale_to_one(party);
}

void TimeWeights::record(ScenarioId id, CommodityId party, const Curve& curve, double rate) {
  outcomes_[id][party] = curve.value(rate);
  slopes_[id][party] = curve.slope(rate);
}

double TimeWeights::value() const {
  double sum = 0;
  for (std::size_t i = 0; i < goal_.parties.size(); ++i) {
    std::vector<TimedOutcome> timed;
    for (ScenarioId id = 0; id < times_.size(); ++id) {
      if (weights_[id][goal_.parties[i]] > 0) timed.push_back({outcomes_[id][goal_.parties[i]], times_[id]});
    }
    if (goal_.counts(i) && !timed.empty()) sum += goal_.weights[i] * over_time(stage_, std::move(timed));
  }
  return sum;
}

// At the optimum, a party has just that outcome wherever its weight is neither 0 nor at its limit.
std::vector<double> TimeWeights::levels() const {
  std::vector<double> levels(weights_.front().size(), kUnlimited);
  for (const CommodityId party : goal_.parties) {
    double time = 0;
    for (ScenarioId id = 0; id < times_.size(); ++id) time += weights_[id][party] > 0 ? times_[id] : 0;
    double sum = 0;
    double mass = 0;
    for (ScenarioId id = 0; id < times_.size(); ++id) {
      const double weight = weights_[id][party];
      if (weight == 0 || weight >= times_[id] / time / stage_.worst_time * (1 - kNegligible)) continue;
      sum += weight * outcomes_[id][party];
      mass += weight;
    }
    if (mass > 0 && std::isfinite(sum)) levels[party] = sum / mass;
  }
  return levels;
}

/// Scales all alike, but holds those that would pass their limits at them.
void TimeWeights::scale_to_one(CommodityId party) {
  std::vector<ScenarioId> order;
  double time = 0;
  for (ScenarioId id = 0; id < times_.size(); ++id) {
    if (weights_[id][party] == 0) continue;
    order.push_back(id);
    time += times_[id];
  }
  std::ranges::sort(order, std::greater{}, [&](ScenarioId id) { return weights_[id][party] / times_[id]; });
  std::vector<double> rest(order.size() + 1);
  for (std::size_t k = order.size(); k-- > 0;) rest[k] = rest[k + 1] + weights_[order[k]][party];
  const double part = stage_.time == TimeMeasure::InWorstPart ? stage_.worst_time : 1;
  double left = 1;
  for (std::size_t k = 0; k < order.size(); ++k) {
    double& weight = weights_[order[k]][party];
    weight = std::min(times_[order[k]] / time / part, std::max(left, kSumRounding) * (weight / rest[k]));
    left -= weight;
  }
}

// Weight times slope is the price that the party paid, and at the optimum its weights follow its prices. A longer step
// than that gets there sooner. No weight vanishes, since a party without one would get nothing.
void TimeWeights::shift() {
  constexpr double kStep = 2;
  constexpr double kLeastPart = 1e-6;  // Of the party's largest weight for a unit of time
  for (std::size_t i = 0; i < goal_.parties.size(); ++i) {
    const CommodityId party = goal_.parties[i];
    if (!goal_.counts(i)) continue;
    double steepest = 0;
    for (ScenarioId id = 0; id < times_.size(); ++id) {
      if (std::isfinite(slopes_[id][party])) steepest = std::max(steepest, slopes_[id][party]);
    }
    double densest = 0;
    for (ScenarioId id = 0; id < times_.size(); ++id) {
      double& weight = weights_[id][party];
      if (weight == 0) continue;
      weight *= std::max(kLeastPart, std::pow(std::min(1.0, slopes_[id][party] / steepest), kStep));
      densest = std::max(densest, weight / times_[id]);
    }
    for (ScenarioId id = 0; id < times_.size(); ++id) {
      if (weights_[id][party] > 0)
        weights_[id][party] = std::max(weights_[id][party], kLeastPart * densest * times_[id]);
    }
    scale_to_one(party);
  }
}

}  // namespace fairc
