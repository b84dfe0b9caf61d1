// The objective's part of the CountModel.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "runtime/mip/counts/count_model.hpp"
#include "support/tolerances.hpp"

namespace fairc::counts {

bool CountModel::add_criterion(Criterion criterion, double least, double unit, std::span<const RateRange> ranges) {
  const Goal& goal = context_->goals.stages[criterion.stage];
  CriterionVariable sum{.ordered = goal.aggregate != Aggregate::Sum};
  std::vector<double> tops;
  for (std::size_t i = 0; i < goal.parties.size(); ++i) {
    if (!sum.ordered && goal.weights[i] == 0) continue;
    tops.push_back(goal.curves[i].value(ranges[goal.parties[i]].upper));
    if (!sum.ordered) sum.weights.push_back(goal.weights[i]);
  }
  if (sum.ordered) {
    sum.weights = criterion.rank > 0 ? std::vector<double>(criterion.rank, 1) : goal.factors(tops);
    std::ranges::sort(sum.weights, std::greater{});
    std::erase(sum.weights, 0);
    std::ranges::sort(tops);
  }
  const double most = std::inner_product(sum.weights.begin(), sum.weights.end(), tops.begin(), 0.0);
  sum.unit = unit > kNegligible * std::abs(most) ? unit : most != 0 ? std::abs(most) : 1;

  for (std::size_t i = 0; i < goal.parties.size(); ++i) {
    if (!sum.ordered && goal.weights[i] == 0) continue;
    const Curve& curve = goal.curves[i];
    const auto known = std::ranges::find(outcomes_, &curve, &OutcomeVariable::curve);
    sum.outcomes.push_back(known - outcomes_.begin());
    if (known != outcomes_.end()) continue;
    const RateRange range = ranges[goal.parties[i]];
    if (!std::isfinite(curve.value(range.lower))) return false;
    const double own_unit = sum.ordered ? sum.unit : sum.unit / goal.weights[i];
    const Index variable = add_variable(curve.value(range.lower) / own_unit, curve.value(range.upper) / own_unit);
    outcomes_.push_back({variable, goal.parties[i], &curve, own_unit});
  }
  sum.variable = add_variable(least / sum.unit, most / sum.unit);
  if (goal.minimizes_cost || !sum.ordered) {
    std::vector<Term> terms{{sum.variable, 1}};
    for (const Index outcome : sum.outcomes) terms.push_back({outcomes_[outcome].variable, -1});
    for (std::size_t c = 0; goal.minimizes_cost && c < cost_.size(); ++c) {
      terms.push_back({cost_[c].variable, cost_[c].factor / sum.unit});
    }
    rows_.add(terms, 0);
    sum.ordered = false;
  }
  sums_.push_back(std::move(sum));
  return true;
}

/// Weights that never increase give their least sum to the outcomes worst first, so each order makes a valid row.
/// Returns the violation of the present order's.
double CountModel::ordered_cut(const CriterionVariable& sum, std::span<const double> values,
                               std::vector<Term>& terms) const {
  terms.clear();
  for (const Index outcome : sum.outcomes) terms.push_back({outcomes_[outcome].variable, outcomes_[outcome].unit});
  std::ranges::sort(terms, {}, [&](const Term& term) { return values[term.variable] * term.factor; });
  terms.resize(sum.weights.size());
  double violation = values[sum.variable];
  for (std::size_t i = 0; i < terms.size(); ++i) {
    terms[i].factor *= -sum.weights[i] / sum.unit;
    violation += terms[i].factor * values[terms[i].variable];
  }
  terms.push_back({sum.variable, 1});
  return violation;
}

std::optional<Index> CountModel::add_cut(std::span<const double> values, double least, double curve_tolerance,
                                         Rows& rows) const {
  for (const CriterionVariable& sum : sums_) {
    if (sum.ordered && ordered_cut(sum, values, cut_) > least) return rows.add(cut_, 0);
  }
  const auto rate_of = [&](const OutcomeVariable& outcome) {
    return std::max(values[outcome.demand], variables_[outcome.demand].lower) * rate_unit(outcome.demand);
  };
  const OutcomeVariable* worst = nullptr;
  for (const OutcomeVariable& outcome : outcomes_) {
    const double violation = values[outcome.variable] - outcome.curve->value(rate_of(outcome)) / outcome.unit;
    if (violation <= least || (outcome.curve->smooth() && violation <= curve_tolerance)) continue;
    least = violation;
    worst = &outcome;
  }
  if (worst == nullptr) return std::nullopt;

  // The tangent at any rate up to the one that has the claimed outcome cuts the claim off. Halfway, it is never
  // upright.
  const Curve& curve = *worst->curve;
  double rate = rate_of(*worst);
  if (curve.smooth()) rate = (rate + curve.rate_for(values[worst->variable] * worst->unit)) / 2;
  const double slope = curve.slope(rate) / worst->unit;
  cut_ = {{worst->variable, 1}, {worst->demand, -slope * rate_unit(worst->demand)}};
  return rows.add(cut_, curve.value(rate) / worst->unit - slope * rate);
}

std::vector<double> CountModel::criteria_at(std::span<const double> values) const {
  std::vector<double> rates;
  rates.reserve(demands_.size());
  for (DemandId id = 0; id < demands_.size(); ++id) rates.push_back(std::max(0.0, values[id]) * rate_unit(id));
  double cost = 0;
  for (const Term& term : cost_) cost += term.factor * values[term.variable];
  return criterion_values(context_->goals, rates, {cost});
}

}  // namespace fairc::counts
