#include "compiler/formulation/objective_model.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compiler/formulation/families.hpp"

namespace fairc {

Expression add_tail(ModelBuilder& builder, std::span<const Expression> outcomes, std::span<const double> weights,
                    double mass, double size, const TailNames& names) {
  Expression sum;
  if (mass >= std::accumulate(weights.begin(), weights.end(), 0.0) * (1 - kSumRounding)) {
    for (std::size_t i = 0; i < outcomes.size(); ++i) sum.add(outcomes[i], weights[i]);
    return sum;
  }
  const ColumnId level = builder.threshold(names.level, size);
  sum.add(level, mass);
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    if (weights[i] == 0) continue;
    Expression excess = outcomes[i];
    excess.add(level, -1);
    if (mass > weights[i]) {
      const ColumnId shortfall = builder.shortfall(names.shortfall(i), size);
      excess.add(shortfall, 1);
      sum.add(shortfall, -weights[i]);
    }
    builder.constrain(names.above(i), 0, std::move(excess), kUnlimited, size);
  }
  return sum;
}

Expression add_aggregate(ModelBuilder& builder, const Goal& goal, Criterion criterion, std::span<const CommodityId> ids,
                         std::span<const Expression> outcomes, double size) {
  const std::size_t stage = criterion.stage + 1;
  const auto tail = [&](double mass, std::size_t rank) {
    return add_tail(
        builder, outcomes, goal.weights, mass, size,
        {at(family::kLevel, stage, rank), [&](std::size_t i) { return at(family::kShortfall, stage, rank, ids[i]); },
         [&](std::size_t i) { return at(family::kAbove, stage, rank, ids[i]); }});
  };
  if (criterion.rank > 0) return tail(static_cast<double>(criterion.rank), criterion.rank);
  if (goal.aggregate == Aggregate::Sum) return tail(kUnlimited, 0);
  builder.expect_entries(3 * static_cast<double>(goal.tails.size()) * static_cast<double>(goal.parties.size()));
  Expression total;
  for (std::size_t t = 0; t < goal.tails.size(); ++t) {
    const auto [mass, factor] = goal.tails[t];
    total.add(tail(mass, goal.is_weighted() ? t + 1 : static_cast<std::size_t>(mass)), factor);
  }
  return total;
}

void ObjectiveModel::optimize(Criterion criterion) {
  const Goal& goal = goals_.stages[criterion.stage];
  if (goal.minimizes()) {
    builder_.optimize(Sense::Minimize, goal.minimizes_cost ? network_.links.cost : network_.links.utilization);
  } else {
    builder_.optimize(Sense::Maximize, express(criterion));
  }
}

void ObjectiveModel::keep(std::span<const Lock> locks) {
  for (const Lock& lock : locks) {
    const auto [stage, rank] = lock.criterion;
    if (rank > 0 && stages_.contains(stage) && rank <= stages_[stage].left_out) continue;
    builder_.constrain(at(family::kKept, stage + 1, std::max<std::size_t>(rank, 1)), lock.value,
                       express(lock.criterion), kUnlimited);
  }
}

Expression ObjectiveModel::express(Criterion criterion) {
  const Goal& goal = goals_.stages[criterion.stage];
  if (goal.aggregate == Aggregate::Sum) {
    Expression total;
    for (std::size_t i = 0; i < goal.parties.size(); ++i) {
      if (goal.weights[i] > 0) total.add(outcome(criterion.stage, i), goal.weights[i]);
    }
    return total;
  }
  const auto& [outcomes, size, left_out] = outcomes_of(criterion.stage);
  return add_aggregate(builder_, goal, {criterion.stage, criterion.rank - left_out}, goal.parties, outcomes, size);
}

Expression ObjectiveModel::count_served(std::size_t stage) {
  const Goal& goal = goals_.stages[stage];
  const auto add_reach = [&](CommodityId id) {
    const ColumnId column =
        builder_.count(at(family::kReaches, stage + 1, id), 0, plan_.ranges[id].upper > 0 ? 1 : 0, true);
    if (id < goals_.demand_count()) served_demands_.emplace_back(id, column);
    return column;
  };
  Expression count;
  for (std::size_t i = 0; i < goal.parties.size(); ++i) {
    const ColumnId served = add_reach(goal.parties[i]);
    count.add(served, 1);
    if (goal.sets.empty()) continue;
    Expression members = Expression().add(served, -1);
    for (const Party::Member& member : goal.sets[i].members) members.add(add_reach(member.demand), 1);
    builder_.constrain(at(family::kMemberReaches, stage + 1, goal.parties[i]), 0, std::move(members), kUnlimited);
  }
  return count;
}

/// A party that is left out counts as better off than any other can be.
void ObjectiveModel::leave_out_unserved(std::size_t stage, std::size_t count) {
  const Goal& goal = goals_.stages[stage];
  StageOutcomes& made = outcomes_of(stage);
  made.left_out = count;
  double top = 0;
  for (std::size_t i = 0; i < goal.parties.size(); ++i)
    top = std::max(top, goal.curves[i].value(plan_.ceilings[goal.parties[i]]));
  const Expression served = count_served(stage);
  for (std::size_t i = 0; i < goal.parties.size(); ++i) {
    made.outcomes[i].add(served.terms[i].column, -top);
    made.outcomes[i].constant += top;
  }
  builder_.constrain(at(family::kServedCount, stage + 1), static_cast<double>(goal.parties.size() - count), served,
                     kUnlimited);
}

ObjectiveModel::StageOutcomes& ObjectiveModel::outcomes_of(std::size_t stage) {
  const auto [entry, is_new] = stages_.try_emplace(stage);
  StageOutcomes& made = entry->second;
  if (!is_new) return made;
  const Goal& goal = goals_.stages[stage];
  made.size = outcome_size(goal, plan_);
  for (std::size_t i = 0; i < goal.parties.size(); ++i) {
    Expression value = goal.counts(i) ? outcome(stage, i) : Expression();
    if (value.terms.size() > 1) {
      // Several rows will mention the outcome, so its pieces get a column to stand for them.
      const DemandId id = goal.parties[i];
      const ColumnId named = builder_.column(at(family::kOutcome, stage + 1, id), -kUnlimited, kUnlimited, made.size);
      builder_.constrain(at(family::kValued, stage + 1, id), 0, std::move(value.add(named, -1)), 0, made.size);
      value = Expression().add(named, 1);
    }
    made.outcomes.push_back(std::move(value));
  }
  return made;
}

Expression ObjectiveModel::outcome(std::size_t stage, std::size_t position) {
  const Curve& curve = goals_.stages[stage].curves[position];
  const DemandId id = goals_.stages[stage].parties[position];
  if (curve.shape == Curve::Shape::Linear) return Expression().add(network_.demands[id].rate, curve.factor);
  if (!curve.smooth()) return along_line(stage, id, exact_line(curve), curve.convex_corners());
  if (plan_.ranges[id].upper == 0 && !curve.needs_rate()) return {};
  const TangentPoints& tangents = tangents_.at(stage)[position];
  const RateRange range{std::min(plan_.ranges[id].lower, tangents.anchor),
                        std::max(std::min(plan_.ranges[id].upper, tangents.end), tangents.anchor)};
  Expression value = along_line(stage, id, tangent_line(curve, tangents, range), {});
  if (tangents.least_positive == 0) return value;

  const ColumnId served = builder_.count(at(family::kServed, stage + 1, id), curve.needs_rate() ? 1 : 0, 1, true);
  builder_.constrain(at(family::kServedRate, stage + 1, id), 0,
                     Expression().add(network_.demands[id].rate, 1).add(served, -tangents.least_positive), kUnlimited,
                     rate_size(id));
  if (curve.needs_rate()) return value;
  const double first = tangents.rates.front();
  const double excess_at_zero = curve.value(first) - first * curve.slope(first);
  value.constant -= excess_at_zero;
  return value.add(served, excess_at_zero);
}

/// Where the line is concave, an optimum takes the steeper pieces first of its own accord.
Expression ObjectiveModel::along_line(std::size_t stage, DemandId demand, const Line& line,
                                      std::span<const double> corners) {
  const double size = rate_size(demand);
  const RowId pieces = builder_.row(at(family::kPieces, stage + 1, demand), line.anchor.x, kUnlimited, size);
  builder_.set(pieces, network_.demands[demand].rate, 1);
  Expression value{.constant = line.anchor.y};
  value.terms.reserve(line.gains.size() + line.losses.size());
  const bool in_mip = !corners.empty() || plan_.purchases.mode == PurchasePlan::Mode::Whole;
  const bool may_step = in_mip && goals_.stages[stage].outcome == OutcomeKind::Utility;
  const auto add_side = [&](const Family& family, const std::vector<Line::Piece>& side, double sign) {
    for (std::size_t k = 0; k < side.size(); ++k) {
      const double width = side[k].width;
      // In the unit of the rate, a step would vanish in the solver's tolerance, and its slope would dwarf the others.
      const double unit = may_step && width > 0 ? std::min(width, size) : size;
      const ColumnId piece = builder_.column(at(family, stage + 1, demand, k + 1), 0, width, unit);
      if (!may_step || !takes_no_rate(demand, width)) builder_.set(pieces, piece, -sign);
      value.add(piece, sign * side[k].slope);
    }
  };
  add_side(family::kGain, line.gains, 1);
  add_side(family::kLoss, line.losses, -1);
  if (!corners.empty()) order_runs(stage, demand, line, corners, value.terms.front().column);
  return value;
}

/// One binary for each corner at which the slope rises keeps the runs between them in order.
void ObjectiveModel::order_runs(std::size_t stage, DemandId demand, const Line& line, std::span<const double> corners,
                                ColumnId first_gain) {
  std::vector<Expression> filled(corners.size() + 1);
  std::vector<double> widths(filled.size());
  std::vector<std::vector<std::size_t>> steps(filled.size());
  double start = line.anchor.x;
  for (std::size_t k = 0; k < line.gains.size(); ++k) {
    const double width = line.gains[k].width;
    const auto run = static_cast<std::size_t>(std::ranges::upper_bound(corners, start + width / 2) - corners.begin());
    if (is_step(std::max(start, rate_size(demand)), width)) steps[run].push_back(k);
    if (goals_.stages[stage].outcome != OutcomeKind::Utility || !takes_no_rate(demand, width)) {
      filled[run].add(first_gain + static_cast<ColumnId>(k), 1);
      widths[run] += width;
    }
    start += width;
  }
  for (std::size_t run = 1; run < filled.size(); ++run) {
    const auto named = [&](const Family& family) { return at(family, stage + 1, demand, run + 1); };
    const ColumnId reached = builder_.count(named(family::kReached), 0, 1, true);
    builder_.constrain(named(family::kRunOpen), -kUnlimited, Expression(filled[run]).add(reached, -widths[run]), 0,
                       rate_size(demand));
    if (widths[run - 1] == 0 && run > 1) {
      builder_.constrain(named(family::kRunAfter), 0, Expression().add(reached - 1, 1).add(reached, -1), kUnlimited);
    } else {
      builder_.constrain(named(family::kRunAfter), 0, Expression(filled[run - 1]).add(reached, -widths[run - 1]),
                         kUnlimited, rate_size(demand));
    }
    for (const std::size_t k : steps[run]) {
      builder_.constrain(at(family::kStepOpen, stage + 1, demand, k + 1), -kUnlimited,
                         Expression().add(first_gain + static_cast<ColumnId>(k), 1).add(reached, -line.gains[k].width),
                         0);
    }
  }
}

/// Coefficients this small derail GLPK's branch and bound. Without them the model is a relaxation, so its bound holds.
bool ObjectiveModel::takes_no_rate(DemandId demand, double width) const {
  return builder_.scaling() == Scaling::Precise && width < 1e-6 * rate_size(demand);
}

double ObjectiveModel::rate_size(DemandId demand) const {
  return plan_.common_size > 0 ? plan_.common_size : plan_.rate_sizes[demand];
}

double outcome_size(const Goal& goal, const NetworkPlan& plan) {
  std::vector<double> sizes;
  for (std::size_t i = 0; i < goal.parties.size(); ++i) {
    const Curve& curve = goal.curves[i];
    const double rate = plan.rate_sizes[goal.parties[i]];
    double size = curve.slope(rate) * rate;
    if (!curve.points.empty()) {
      const double span = curve.points.back().y - curve.points.front().y;
      if (size == 0 || size > span) size = span;
    }
    if (size > 0) sizes.push_back(size);
  }
  std::ranges::sort(sizes);
  return sizes.empty() ? 1 : sizes[(sizes.size() - 1) / 2];
}

}  // namespace fairc
