#include "compiler/extensive/extensive_model.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/extensive/scenario_families.hpp"
#include "compiler/formulation/strong_rows.hpp"

namespace fairc {

ExtensiveModel::ExtensiveModel(ModelBuilder& builder, ExtensiveForm& form)
    : purchases(builder, form), builder_(builder), form_(form) {
  form.narrow();
  add_networks();
  add_cuts();
  keep_values();
}

void ExtensiveModel::add_networks() {
  const std::vector<DesignVariable>& variables = form_.catalog->program.variables;
  std::vector<double> most_needed(variables.size());
  const auto note_needs = [&](const LinkModel& links) {
    for (std::size_t v = 0; v < links.most_needed.size(); ++v)
      most_needed[v] = std::max(most_needed[v], links.most_needed[v]);
  };
  for (const std::unique_ptr<Block>& reserved : form_.reservations) {
    reserved->plan.shared_variables = purchases.columns[reserved->period];
    builder_.enter(Scope{IndexKind::Period, static_cast<std::uint32_t>(reserved->period), "reserved_"});
    note_needs(reservations.emplace_back(builder_, *reserved).network.links);
  }
  for (std::size_t b = 0; b < form_.blocks.size(); ++b) {
    Block& block = *form_.blocks[b];
    block.plan.shared_variables = purchases.columns[block.period];
    builder_.enter(scope_of(b));
    const NetworkModel& network = networks.emplace_back(add_network(builder_, block.program, block.plan));
    note_needs(network.links);
    if (!reservations.empty())
      survivals.push_back(reservations[block.period].hold_to_survivors(builder_, block, network));
  }
  builder_.enter(std::nullopt);
  if (networks.front().links.most_needed.size() == variables.size())
    purchases.limit_counts(builder_, form_, most_needed);
}

void ExtensiveModel::add_strong_rows() {
  for (std::size_t b = 0; b < form_.blocks.size() && reservations.empty(); ++b) {
    const Block& block = *form_.blocks[b];
    builder_.enter(scope_of(b));
    fairc::add_strong_rows(builder_, block.program, block.plan, networks[b],
                           kMostUnitFlows / static_cast<double>(form_.blocks.size()));
  }
  builder_.enter(std::nullopt);
}

void ExtensiveModel::add_cuts() {
  for (const MetricCut& cut : form_.cuts) {
    Expression sum;
    for (const auto [id, factor] : cut.rates) sum.add(networks[cut.block].demands[id].rate, factor);
    for (const auto [v, factor] : cut.variables) sum.add(purchases.columns[cut.period][v], factor);
    cuts.push_back(builder_.constrain(at(family::kMetric, cut.number), -kUnlimited, std::move(sum), cut.bound, 1));
  }
}

void ExtensiveModel::keep_values() {
  const Kept& kept = form_.kept;
  const auto loosened = [&](std::size_t stage, double value) {
    return value - kept.slack * form_.goals[stage].aggregate.gap_scale(value);
  };
  for (const auto& [criterion, value] : kept.locks) {
    builder_.constrain(at(family::kKept, criterion.stage + 1, std::max<std::size_t>(criterion.rank, 1)),
                       loosened(criterion.stage, value), express(criterion), kUnlimited);
  }
  for (std::size_t stage = 0; stage < kept.floors.size(); ++stage) {
    for (std::size_t i = 0; i < kept.floors[stage].size(); ++i) {
      if (kept.floors[stage][i] == -kUnlimited) continue;
      const Expression& own = number(stage, i);
      builder_.constrain(at(family::kFloor, stage + 1, form_.goals[stage].ids[i]),
                         loosened(stage, kept.floors[stage][i]), own, kUnlimited, number_size(stage));
    }
  }
}

void ExtensiveModel::optimize(Criterion criterion) {
  const Goal& goal = form_.goals[criterion.stage].aggregate;
  if (goal.minimizes()) {
    builder_.optimize(Sense::Minimize, goal.minimizes_cost ? purchases.cost : purchases.utilization);
  } else {
    builder_.optimize(Sense::Maximize, express(criterion));
  }
}

Expression ExtensiveModel::express(Criterion criterion) {
  const TimedGoal& goal = form_.goals[criterion.stage];
  std::vector<Expression> all(goal.ids.size());
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (goal.aggregate.counts(i)) all[i] = number(criterion.stage, i);
  }
  return add_aggregate(builder_, goal.aggregate, criterion, goal.ids, all, number_size(criterion.stage));
}

double ExtensiveModel::number_size(std::size_t stage) const {
  const auto known = number_sizes_.find(stage);
  return known == number_sizes_.end() ? 1 : known->second;
}

const Expression& ExtensiveModel::number(std::size_t stage, std::size_t party) {
  const auto [entry, is_new] = numbers_.try_emplace({stage, party});
  if (!is_new) return entry->second;
  const TimedGoal& goal = form_.goals[stage];
  if (!number_sizes_.contains(stage)) {
    const Block& first = *form_.blocks[goal.appearances.front().front().block];
    number_sizes_[stage] = outcome_size(first.goals.stages[stage], first.plan);
  }
  const double size = number_size(stage);
  Expression value = over_time(stage, party, size);
  if (value.terms.size() > 1 && goal.aggregate.aggregate != Aggregate::Sum) {
    // Several rows may mention the number, so a column stands for it.
    const ColumnId named =
        builder_.column(at(family::kOverTime, stage + 1, goal.ids[party]), -kUnlimited, kUnlimited, size);
    builder_.constrain(at(family::kTimed, stage + 1, goal.ids[party]), 0, std::move(value.add(named, -1)), 0, size);
    value = Expression().add(named, 1);
  }
  return entry->second = std::move(value);
}

Expression ExtensiveModel::over_time(std::size_t stage, std::size_t party, double size) {
  const TimedGoal& goal = form_.goals[stage];
  const std::vector<Appearance>& appearances = goal.appearances[party];
  std::vector<Expression> outcomes;
  std::vector<double> times;
  for (const Appearance& own : appearances) {
    const Block& block = *form_.blocks[own.block];
    builder_.enter(scope_of(own.block));
    outcomes.push_back(ObjectiveModel(builder_, networks[own.block], block.plan, block.goals, block.tangents)
                           .outcome(stage, own.position));
    times.push_back(goal.stage.time == TimeMeasure::AtWorst ? 1 : own.time);
    if (goal.is_smooth) smooth_outcomes.push_back({stage, own, outcomes.back()});
  }
  builder_.enter(std::nullopt);
  const CommodityId id = goal.ids[party];
  const auto in_scenario = [&](const Family& family) {
    return
        [&, own = &family](std::size_t i) { return within(scope_of(appearances[i].block), at(*own, stage + 1, id)); };
  };
  const double part = goal.stage.time == TimeMeasure::InWorstPart ? goal.stage.worst_time : 1;
  return Expression().add(add_tail(builder_, outcomes, times, part, size,
                                   {at(family::kTimeLevel, stage + 1, id), in_scenario(family::kTimeShortfall),
                                    in_scenario(family::kTimeAbove)}),
                          1 / part);
}

}  // namespace fairc
