#include "compiler/problem/goals.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compiler/routing/graph.hpp"
#include "compiler/routing/route_catalog.hpp"

namespace fairc {
namespace {

/// Chords of the achievement from the minimum to the reservation, on in equal steps to the aspiration, and to the top.
Curve achievement_chords(const Demand& demand, const Outcome& outcome, double top) {
  const Curve exact = achievement_curve(demand);
  std::vector<Point> points;
  if (demand.minimum < *demand.reservation) {
    points.push_back({demand.minimum, outcome.penalty ? -*outcome.penalty : exact.value(demand.minimum)});
  }
  for (std::uint32_t k = 0; k <= outcome.pieces; ++k) {
    const double rate = std::lerp(*demand.reservation, *demand.aspiration, static_cast<double>(k) / outcome.pieces);
    if (points.empty() || rate > points.back().x) points.push_back({rate, exact.value(rate)});
  }
  if (top > *demand.aspiration && top < kUnlimited) points.push_back({top, exact.value(top)});
  return Curve::broken(std::move(points));
}

OutcomeKind plain_kind(const Outcome& outcome) {
  if (outcome.kind != OutcomeKind::Alpha) return outcome.kind;
  if (outcome.alpha == 0) return OutcomeKind::Rate;
  return outcome.alpha == 1 ? OutcomeKind::Log : OutcomeKind::Alpha;
}

/// The demand's curve. Narrows `range` to the rates for which the curve is defined.
Curve outcome_curve(const Demand& demand, const Outcome& outcome, double top, RateRange& range) {
  switch (plain_kind(outcome)) {
    case OutcomeKind::Rate: break;
    case OutcomeKind::Throughput: return {.factor = static_cast<double>(demand.connections)};
    case OutcomeKind::Share: return {.factor = 1 / *demand.volume};
    case OutcomeKind::Log: return Curve::logarithm(1, 0);
    case OutcomeKind::Alpha: return {.shape = Curve::Shape::Power, .alpha = outcome.alpha};
    case OutcomeKind::Achievement: return achievement_curve(demand);
    case OutcomeKind::AchievementPieces:
      range.upper = std::min(range.upper, top);
      return achievement_chords(demand, outcome, top);
    case OutcomeKind::Utility:
      range.lower = std::max(range.lower, demand.utility.front().x);
      return Curve::broken(demand.utility);
  }
  return {};
}

Goal goal_of(const Problem& problem, const Stage& stage, std::vector<RateRange>& ranges) {
  if (stage.minimizes_cost) return {.minimizes_cost = true};
  Goal goal{.aggregate = stage.aggregate,
            .outcome = plain_kind(stage.outcome),
            .order_weights = stage.order_weights,
            .demands = stage.demands};
  const bool has_tops = stage.outcome.kind == OutcomeKind::AchievementPieces;
  const std::vector<double> tops = has_tops ? achievement_tops(problem) : std::vector<double>{};
  goal.curves.reserve(stage.demands.size());
  for (const DemandId id : stage.demands) {
    goal.curves.push_back(outcome_curve(problem.demands[id], stage.outcome, has_tops ? tops[id] : 0, ranges[id]));
    goal.weights.push_back(problem.demands[id].weight);
  }
  return goal;
}

}  // namespace

std::vector<double> Goal::outcomes(std::span<const double> rates) const {
  std::vector<double> result(demands.size());
  for (std::size_t i = 0; i < demands.size(); ++i) result[i] = curves[i].value(rates[demands[i]]);
  return result;
}

double Goal::value(std::span<const double> rates, double cost) const {
  if (minimizes_cost) return cost;
  std::vector<double> values = outcomes(rates);
  if (aggregate != Aggregate::Sum) std::ranges::sort(values);
  const std::vector<double>& factors = aggregate == Aggregate::Sum ? weights : order_weights;
  double total = 0;
  for (std::size_t i = 0; i < factors.size(); ++i) {
    if (factors[i] > 0) total += factors[i] * values[i];
  }
  return total;
}

double Goal::gap_scale(double value) const {
  if (minimizes_cost) return std::abs(value);
  switch (outcome) {
    case OutcomeKind::Log: return aggregate == Aggregate::Sum ? std::reduce(weights.begin(), weights.end()) : 1;
    case OutcomeKind::Achievement:
    case OutcomeKind::AchievementPieces:
    case OutcomeKind::Utility: return std::max(1.0, std::abs(value));
    default: return std::abs(value);
  }
}

double Goal::gap(double value, double bound) const {
  if (value == bound) return 0;
  return std::isfinite(value) ? std::abs(bound - value) / gap_scale(value) : kUnlimited;
}

std::vector<std::optional<double>> Goals::reported_outcomes(std::span<const double> rates) const {
  std::vector<std::optional<double>> result(ranges.size());
  for (const Goal& goal : stages) {
    for (std::size_t i = 0; i < goal.demands.size(); ++i) {
      const DemandId id = goal.demands[i];
      if (!result[id]) result[id] = goal.curves[i].value(rates[id]);
    }
  }
  return result;
}

Goals goals_of(const Problem& problem) {
  Goals goals;
  for (const Demand& demand : problem.demands) goals.ranges.push_back({demand.minimum, demand.maximum});
  std::vector<bool> covered(problem.demands.size());
  for (const Stage& stage : problem.stages) {
    goals.stages.push_back(goal_of(problem, stage, goals.ranges));
    for (const DemandId id : goals.stages.back().demands) covered[id] = true;
  }
  for (DemandId id = 0; id < covered.size(); ++id) {
    RateRange& range = goals.ranges[id];
    if (!covered[id]) range.upper = std::min(range.upper, range.lower);
  }
  // Corners outside a demand's range must not make its line count as non-concave.
  for (Goal& goal : goals.stages) {
    for (std::size_t i = 0; i < goal.demands.size(); ++i) {
      const RateRange& range = goals.ranges[goal.demands[i]];
      goal.curves[i] = goal.curves[i].clipped(range.lower, range.upper);
    }
  }
  return goals;
}

std::vector<double> achievement_tops(const Problem& problem) {
  std::vector<double> tops;
  std::vector<DemandId> open;
  for (DemandId id = 0; id < problem.demands.size(); ++id) {
    tops.push_back(problem.demands[id].maximum);
    if (tops.back() == kUnlimited) open.push_back(id);
  }
  if (open.empty() || problem.budget == kUnlimited) return tops;

  const std::vector<double> costs = arc_values(problem, &Link::cost);
  const RouteCatalog routes(problem, open);
  routes.visit_cheapest(costs, open, [&](const CheapestRoute& route) {
    double cheapest = route.length;
    if (routes.freedom(route.demand) == Freedom::Fixed) {
      for (const PathShare& part : routes.fixed(route.demand))
        cheapest = std::min(cheapest, path_length(part.path, costs));
    }
    const auto connections = static_cast<double>(problem.demands[route.demand].connections);
    if (cheapest > 0) tops[route.demand] = problem.budget / (connections * cheapest);
  });
  return tops;
}

Curve achievement_curve(const Demand& demand) {
  // Each criterion is part * ln(θ / zero) / ln(ratio), so their sum is again a logarithm.
  Curve curve = Curve::logarithm(0, 0);
  const auto add_criterion = [&curve](double part, double zero, double ratio) {
    const double factor = part / std::log(ratio);
    curve.factor += factor;
    curve.offset -= factor * std::log(zero);
  };
  add_criterion(1 - demand.delay_weight, *demand.reservation, *demand.aspiration / *demand.reservation);
  if (demand.delay_weight > 0) {
    add_criterion(demand.delay_weight, *demand.delay_reservation * *demand.volume,
                  *demand.delay_aspiration / *demand.delay_reservation);
  }
  return curve;
}

}  // namespace fairc
