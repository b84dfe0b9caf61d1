#include "compiler/scenarios/scenario_goals.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace fairc {
namespace {

/// Gives each set of `own` the id that it has in `whole`. A set without a demand that counts has no members.
void renumber_sets(const Goals& whole, Goals& own) {
  if (whole.sets.empty()) return;
  const std::vector<RateRange> ranges = own.ranges;
  const std::size_t demands = whole.demand_count();
  own.ranges.resize(demands);
  own.ranges.resize(whole.ranges.size());
  own.sets.assign(whole.sets.size(), {});
  for (std::size_t stage = 0; stage < whole.stages.size(); ++stage) {
    const Goal& all = whole.stages[stage];
    Goal& goal = own.stages[stage];
    for (std::size_t i = 0; i < goal.sets.size(); ++i) {
      const auto twin = std::ranges::lower_bound(all.sets, goal.sets[i].id, {}, &Party::id);
      const CommodityId id = all.parties[twin - all.sets.begin()];
      own.ranges[id] = ranges[std::exchange(goal.parties[i], id)];
      own.sets[id - demands] = goal.sets[i];
    }
  }
}

/// The group's utility at the volume of its demands that are served or cut off.
std::vector<Point> utility_with_cut_off(const ScenarioProblem& scenario, GroupId id) {
  double volume = 0;
  for (DemandId member = 0; member < scenario.presence.size(); ++member) {
    const Demand& demand = scenario.problem.demands[member];
    if (demand.group == id) volume += static_cast<double>(demand.connections) * demand.volume.value_or(0);
  }
  Group group = scenario.problem.groups[id];
  set_volume(group, volume);
  return group.utility;
}

/// A utility's first point is a minimum, but not for those who are cut off.
void excuse_cut_off(const ScenarioProblem& scenario, const Stage& stage, Goal& goal, std::vector<RateRange>& ranges) {
  const auto is_served = [&](const Party::Member& member) { return scenario.serves(member.demand); };
  for (std::size_t i = 0; i < goal.parties.size(); ++i) {
    const CommodityId id = goal.parties[i];
    if (goal.sets.empty() ? !scenario.serves(id) : std::ranges::none_of(goal.sets[i].members, is_served)) {
      goal.curves[i] = Curve::broken({{0, goal.curves[i].value(0)}});
      ranges[id] = {0, 0};
    } else if (stage.per == PartyKind::Group) {
      goal.curves[i] = Curve::broken(utility_with_cut_off(scenario, goal.sets[i].id));
      ranges[id].lower = goal.curves[i].points.front().x;
    }
  }
}

/// Sorts the outcomes, and cuts their times down to those that count.
void keep_counted(const Stage& stage, std::vector<TimedOutcome>& outcomes) {
  if (stage.time == TimeMeasure::OnAverage) return;
  if (stage.time == TimeMeasure::AtWorst) {
    outcomes = {std::ranges::min(outcomes, {}, &TimedOutcome::outcome)};
    return;
  }
  std::ranges::sort(outcomes, {}, &TimedOutcome::outcome);
  double all = 0;
  for (const TimedOutcome& own : outcomes) all += own.time;
  double left = stage.worst_time * all;
  std::size_t count = 0;
  for (; count < outcomes.size() && left > kSumRounding * stage.worst_time * all; ++count) {
    outcomes[count].time = std::min(outcomes[count].time, left);
    left -= outcomes[count].time;
  }
  outcomes.resize(count);
}

}  // namespace

double stage_time(const Problem& problem, const Stage& stage, ScenarioId id) {
  const Scenario scenario = scenario_at(problem, id);
  if (stage.when_intact && scenario.outage) return 0;
  if (stage.time == TimeMeasure::AtWorst) return 1;
  if (!stage.when_intact) return scenario_time(problem, id);
  return problem.traffics.empty() ? 1 : problem.traffics[scenario.traffic].weight;
}

bool counts_cut_off(const Stage& stage) {
  const OutcomeKind kind = plain_kind(stage.outcome);
  return stage.time != TimeMeasure::AtWorst && (kind == OutcomeKind::Rate || kind == OutcomeKind::Throughput ||
                                                kind == OutcomeKind::Share || kind == OutcomeKind::Utility);
}

Goals goals_in(const Problem& problem, const Goals& whole, ScenarioId id, ScenarioProblem& scenario) {
  std::vector<Stage>& stages = scenario.problem.stages;
  for (std::size_t s = 0; s < stages.size(); ++s) {
    const Stage& stated = problem.stages[s];
    if (stated.minimizes()) continue;
    if (stage_time(problem, stated, id) == 0) {
      stages[s].demands.clear();
    } else if (counts_cut_off(stated)) {
      stages[s].demands = stated.demands;
      std::erase_if(stages[s].demands, [&](DemandId demand) { return scenario.presence[demand] == Presence::Absent; });
    }
  }
  Goals goals = goals_of(scenario.problem);
  renumber_sets(whole, goals);
  for (std::size_t s = 0; s < stages.size(); ++s) {
    if (goals.stages[s].outcome == OutcomeKind::Utility && counts_cut_off(stages[s]))
      excuse_cut_off(scenario, stages[s], goals.stages[s], goals.ranges);
  }
  return goals;
}

Goal for_spare_room(Goal last) {
  last.aggregate = Aggregate::Leximin;
  last.tails = {{}};
  std::ranges::fill(last.weights, 1);
  if (last.curves.front().shape != Curve::Shape::Linear) {
    last.outcome = OutcomeKind::Rate;
    std::ranges::fill(last.curves, Curve{});
  }
  return last;
}

double over_time(const Stage& stage, std::vector<TimedOutcome> outcomes) {
  keep_counted(stage, outcomes);
  const auto [least, most] = std::ranges::minmax(outcomes, {}, &TimedOutcome::outcome);
  if (least.outcome == most.outcome) return least.outcome;
  double sum = 0;
  double time = 0;
  for (const TimedOutcome& own : outcomes) {
    sum += own.time * own.outcome;
    time += own.time;
  }
  return sum / time;
}

double last_counted_in_time(const Stage& stage, std::vector<TimedOutcome> outcomes) {
  keep_counted(stage, outcomes);
  return std::ranges::max(outcomes, {}, &TimedOutcome::outcome).outcome;
}

Goal aggregate_over(const Stage& stage, const Goal& whole, std::span<const std::size_t> positions) {
  Goal goal{whole.minimizes_cost, whole.minimizes_utilization, whole.aggregate, whole.outcome};
  goal.parties.resize(positions.size());
  std::iota(goal.parties.begin(), goal.parties.end(), 0);
  goal.curves.resize(positions.size());
  for (const std::size_t position : positions) goal.weights.push_back(whole.weights[position]);
  if (goal.total_weight() == 0) goal.aggregate = Aggregate::Sum;
  if (goal.aggregate != Aggregate::Sum) goal.tails = tails_of(stage, goal.total_weight());
  return goal;
}

}  // namespace fairc
