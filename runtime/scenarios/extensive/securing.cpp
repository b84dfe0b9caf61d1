#include "runtime/scenarios/extensive/securing.hpp"

#include <algorithm>

namespace fairc {
namespace {

/// In each scenario the party keeps the rate for this outcome, or its present one if that is less.
void keep_outcomes(ExtensiveForm& form, std::size_t stage, std::size_t party, double outcome, const PlanStep& step) {
  for (const Appearance& own : form.goals[stage].appearances[party]) {
    Block& block = *form.blocks[own.block];
    const Goal& goal = block.goals.stages[stage];
    const CommodityId id = goal.parties[own.position];
    const double rate = std::min(step.rates[own.block][id], goal.curves[own.position].rate_for(outcome));
    block.kept_rates[id] = std::max(block.kept_rates[id], rate);
  }
}

}  // namespace

BlockRates useful_block_rates(const ExtensiveForm& form, const BlockRates& rates) {
  BlockRates useful(rates.size());
  for (std::size_t b = 0; b < rates.size(); ++b) {
    for (const RateRange& range : form.blocks[b]->goals.ranges) useful[b].push_back(range.lower);
  }
  for (std::size_t stage = 0; stage < form.goals.size(); ++stage) {
    const TimedGoal& timed = form.goals[stage];
    for (std::size_t i = 0; i < timed.ids.size(); ++i) {
      const double last = last_counted_in_time(timed.stage, form.outcomes(stage, i, rates));
      for (const Appearance& own : timed.appearances[i]) {
        const Curve& curve = form.blocks[own.block]->goals.stages[stage].curves[own.position];
        const double rate = rates[own.block][timed.ids[i]];
        double& needed = useful[own.block][timed.ids[i]];
        needed = std::max(needed, curve.value(rate) <= last ? rate : std::min(rate, curve.rate_for(last)));
      }
    }
  }
  return useful;
}

// A row that gave away ε of a curved value would let the rates drift by √ε, so rates are kept in its place wherever
// they are the same in all optima. Strictly concave outcomes make them so in a convex problem.
void keep_number(ExtensiveForm& form, std::size_t stage, std::size_t party, double level, const PlanStep& step,
                 bool is_blocked) {
  const TimedGoal& goal = form.goals[stage];
  if (goal.is_smooth && goal.stage.time == TimeMeasure::AtWorst) return keep_outcomes(form, stage, party, level, step);
  if (goal.is_smooth && is_blocked)
    return keep_outcomes(form, stage, party, last_counted_in_time(goal.stage, form.outcomes(stage, party, step.rates)),
                         step);
  std::vector<double>& floors = form.kept.floors[stage];
  floors.resize(goal.ids.size(), -kUnlimited);
  floors[party] = std::max(floors[party], level);
}

void keep_criterion(ExtensiveForm& form, Criterion criterion, const PlanStep& step, bool any_optimum_will_do) {
  const TimedGoal& timed = form.goals[criterion.stage];
  const Goal& goal = timed.aggregate;
  const double value = form.value(criterion, step.rates, step.expense);
  if (goal.minimizes()) {
    double& most = goal.minimizes_cost ? form.kept.spendable : form.kept.utilization;
    most = std::min(most, -value);
    form.measure();
    return;
  }
  const bool is_worst = criterion.rank == 1 || (criterion.rank == 0 && goal.is_max_min());
  const bool has_unique_rates = !form.has_whole_choices && criterion.rank == 0 &&
                                (goal.aggregate == Aggregate::Sum || timed.stage.time == TimeMeasure::AtWorst);
  const bool keeps_rates = timed.is_smooth && (has_unique_rates || any_optimum_will_do);
  if (!is_worst && !keeps_rates) return form.kept.locks.push_back({criterion, value});

  const std::vector<double> numbers = form.numbers(criterion.stage, step.rates);
  const double last = is_worst ? value : criterion.rank > 0 ? kUnlimited : goal.last_counted(numbers);
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (goal.counts(i)) keep_number(form, criterion.stage, i, std::min(last, numbers[i]), step, keeps_rates);
  }
}

void keep_rates(ExtensiveForm& form, const PlanStep& step) {
  form.kept.locks.clear();
  for (std::vector<double>& floors : form.kept.floors) floors.clear();
  for (std::size_t b = 0; b < form.blocks.size(); ++b) form.blocks[b]->kept_rates = step.rates[b];
}

}  // namespace fairc
