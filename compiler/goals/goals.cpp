#include "compiler/goals/goals.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compiler/routing/graph.hpp"
#include "compiler/routing/route_catalog.hpp"
#include "support/tolerances.hpp"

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

/// Σ v_k y_(k) = Σ (v_k - v_(k+1)) * the sum of the k worst, where each rank holds `rank_mass` of weight.
std::vector<Tail> tails_of_ranks(std::span<const double> weights, double rank_mass) {
  std::vector<Tail> tails;
  for (std::size_t k = 1; k <= weights.size(); ++k) {
    const double step = weights[k - 1] - (k < weights.size() ? weights[k] : 0);
    if (step > 0) tails.push_back({static_cast<double>(k) * rank_mass, step / rank_mass});
  }
  return tails;
}

Goal goal_of(const Problem& problem, const Stage& stage, Goals& goals) {
  Goal goal{.minimizes_cost = stage.minimizes_cost, .minimizes_utilization = stage.minimizes_utilization};
  if (stage.minimizes()) return goal;
  goal.aggregate = stage.aggregate;
  goal.outcome = plain_kind(stage.outcome);
  const auto add_party = [&](CommodityId id, const Demand& demand, double top) {
    goal.parties.push_back(id);
    goal.curves.push_back(outcome_curve(demand, stage.outcome, top, goals.ranges[id]));
    if (stage.outcome.per_weight) goal.curves.back().factor /= demand.weight;
    goal.weights.push_back(goal.is_weighted() ? demand.weight : 1);
  };
  if (stage.per == PartyKind::Demand) {
    const bool has_tops = stage.outcome.kind == OutcomeKind::AchievementPieces;
    const std::vector<double> tops = has_tops ? achievement_tops(problem) : std::vector<double>{};
    goal.curves.reserve(stage.demands.size());
    for (const DemandId id : stage.demands) add_party(id, problem.demands[id], has_tops ? tops[id] : 0);
  } else {
    goal.sets = parties_of(problem, stage);
    for (const Party& party : goal.sets) {
      goals.sets.push_back(party);
      goals.ranges.emplace_back();
      add_party(static_cast<CommodityId>(goals.ranges.size() - 1), as_demand(problem, party), 0);
    }
  }
  goal.tails = tails_of(stage, goal.total_weight());
  return goal;
}

}  // namespace

std::vector<Tail> tails_of(const Stage& stage, double total_weight) {
  if (stage.aggregate == Aggregate::WorstPart) {
    return {{stage.worst_part * total_weight, 1 / (stage.worst_part * total_weight)}};
  }
  if (stage.aggregate != Aggregate::Wowa) {
    std::vector<double> weights = stage.order_weights;
    // Parties that no scenario serves leave fewer ranks than the spec counts on.
    if (total_weight >= 1 && static_cast<double>(weights.size()) > total_weight) {
      weights.resize(static_cast<std::size_t>(total_weight));
      const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
      for (double& weight : weights) weight /= sum;
    }
    return tails_of_ranks(weights, 1);
  }
  return tails_of_ranks(stage.order_weights, total_weight / static_cast<double>(stage.order_weights.size()));
}

OutcomeKind plain_kind(const Outcome& outcome) {
  if (outcome.kind != OutcomeKind::Alpha) return outcome.kind;
  if (outcome.alpha == 0) return OutcomeKind::Rate;
  return outcome.alpha == 1 ? OutcomeKind::Log : OutcomeKind::Alpha;
}

std::vector<double> Goal::outcomes(std::span<const double> rates) const {
  std::vector<double> result(parties.size());
  for (std::size_t i = 0; i < parties.size(); ++i) result[i] = curves[i].value(rate_of(i, rates));
  return result;
}

double Goal::total_weight() const { return std::accumulate(weights.begin(), weights.end(), 0.0); }

std::vector<double> Goal::factors(std::span<const double> outcomes) const {
  if (aggregate == Aggregate::Sum) return weights;
  std::vector<double> result(outcomes.size());
  if (is_max_min()) {
    result[std::ranges::min_element(outcomes) - outcomes.begin()] = tails.front().factor;
    return result;
  }
  std::vector<std::size_t> order(outcomes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return outcomes[i]; });
  // What a unit of weight counts for, up to each tail's mass.
  std::vector<double> densities(tails.size() + 1);
  for (std::size_t t = tails.size(); t-- > 0;) densities[t] = densities[t + 1] + tails[t].factor;
  double mass = 0;
  std::size_t t = 0;
  for (const std::size_t i : order) {
    const double end = mass + weights[i];
    // A tail that ends at a party's border but for rounding ends there.
    for (; t < tails.size() && tails[t].mass <= end * (1 + kSumRounding); ++t) {
      result[i] += densities[t] * (std::min(end, tails[t].mass) - mass);
      mass = std::min(end, tails[t].mass);
    }
    result[i] += densities[t] * (end - mass);
    mass = end;
  }
  return result;
}

double Goal::last_counted(std::span<const double> outcomes) const {
  if (aggregate == Aggregate::Sum || aggregate == Aggregate::Leximin) return kUnlimited;
  const std::vector<double> parts = factors(outcomes);
  double last = -kUnlimited;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (parts[i] > 0) last = std::max(last, outcomes[i]);
  }
  return last;
}

double Goal::value(std::span<const double> rates, Expense expense) const {
  if (minimizes()) return minimizes_cost ? expense.cost : expense.utilization;
  const std::vector<double> values = outcomes(rates);
  const std::vector<double> parts = factors(values);
  double total = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (parts[i] > 0) total += parts[i] * values[i];
  }
  return total;
}

double Goal::gap_scale(double value) const {
  if (minimizes()) return std::abs(value);
  switch (outcome) {
    case OutcomeKind::Log: return aggregate == Aggregate::Sum ? total_weight() : 1;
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

bool Goals::is_concave() const {
  return std::ranges::all_of(stages,
                             [](const Goal& goal) { return std::ranges::all_of(goal.curves, &Curve::concave); });
}

std::vector<double> Goals::with_sets(std::vector<double> rates) const {
  rates.resize(demand_count());
  for (const Party& set : sets) rates.push_back(set.total(rates));
  return rates;
}

std::vector<std::optional<double>> Goals::reported_outcomes(std::span<const double> rates) const {
  std::vector<std::optional<double>> result(demand_count());
  for (const Goal& goal : stages) {
    for (std::size_t i = 0; goal.sets.empty() && i < goal.parties.size(); ++i) {
      const DemandId id = goal.parties[i];
      if (!result[id]) result[id] = goal.curves[i].value(rates[id]);
    }
  }
  return result;
}

const std::string& commodity_name(const Problem& problem, const Goals& goals, CommodityId id) {
  const std::size_t demands = problem.demands.size();
  return id < demands ? problem.demands[id].name : party_name(problem, goals.sets[id - demands]);
}

std::vector<bool> covered_demands(const Problem& problem) {
  std::vector<bool> covered(problem.demands.size());
  for (const Stage& stage : problem.stages) {
    for (const DemandId id : stage.demands) covered[id] = true;
  }
  return covered;
}

Goals goals_of(const Problem& problem) {
  Goals goals;
  for (const Demand& demand : problem.demands) goals.ranges.push_back({demand.minimum, demand.maximum});
  for (const Stage& stage : problem.stages) goals.stages.push_back(goal_of(problem, stage, goals));
  const std::vector<bool> covered = covered_demands(problem);
  for (DemandId id = 0; id < covered.size(); ++id) {
    if (covered[id]) continue;
    const Demand& demand = problem.demands[id];
    const double needed = demand.group ? problem.groups[*demand.group].minimum : 0;
    RateRange& range = goals.ranges[id];
    range.upper = std::min(range.upper, std::max(range.lower, needed / static_cast<double>(demand.connections)));
  }
  // Corners outside a demand's range must not make its line count as non-concave.
  for (Goal& goal : goals.stages) {
    for (std::size_t i = 0; i < goal.parties.size(); ++i) {
      const RateRange& range = goals.ranges[goal.parties[i]];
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
