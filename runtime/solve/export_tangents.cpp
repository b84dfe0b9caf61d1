#include "runtime/solve/export_tangents.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

namespace fairc {
namespace {

/// Giving each demand its weight's part of what it could get alone is feasible. A proportionally fair rate is at least
/// that; under other objectives no outcome falls far below the worst of those.
std::vector<double> low_rates(const Goal& goal, const NetworkPlan& plan, const Reach& reach) {
  const bool weighted = goal.aggregate == Aggregate::Sum;
  const auto count = static_cast<double>(goal.parties.size());
  const double total = weighted ? std::reduce(goal.weights.begin(), goal.weights.end()) : count;
  std::vector<double> rates;
  double worst = kUnlimited;
  for (std::size_t i = 0; i < goal.parties.size(); ++i) {
    const DemandId id = goal.parties[i];
    const double part = weighted && goal.weights[i] > 0 ? goal.weights[i] / total : 1 / count;
    const double alone = std::min(reach.alone[id], plan.ceilings[id]);
    rates.push_back(alone > 0 ? alone * part : reach.typical[id]);
    worst = std::min(worst, goal.curves[i].value(rates.back()));
  }
  for (std::size_t i = 0; i < rates.size(); ++i) {
    if (!weighted || goal.curves[i].alpha > 1) rates[i] = std::min(rates[i], goal.curves[i].rate_for(worst));
    rates[i] = std::max(rates[i] / 2, plan.ranges[goal.parties[i]].lower);
  }
  return rates;
}

/// A later objective gains from every error in a kept one: from drifting along the tangent at the known rate, and from
/// starving a demand, which the lowest tangent makes look cheap. The slopes grow by 1e4 at most.
void add_guards(const Curve& curve, double known, double least, double most, TangentPoints& points) {
  constexpr int kSteps = 8;
  const double lowest = points.rates.front();
  for (int step = 1; step <= kSteps; ++step) {
    const double factor = 1 + std::pow(3.0, -step);
    const double far_below = lowest * std::pow(10.0, -step / (2 * std::max(1.0, curve.alpha)));
    for (const double rate : {known * factor, known / factor, far_below}) {
      if (rate >= least && rate <= most) points.insert(rate);
    }
  }
}

}  // namespace

void TangentSpan::widen(const TangentSpan& other) {
  lowest = std::min(lowest, other.lowest);
  highest = std::max(highest, other.highest);
  largest_error = std::max(largest_error, other.largest_error);
}

ExportTangents export_tangents(const Goal& goal, const NetworkPlan& plan, const Reach& reach, std::size_t segments,
                               std::span<const double> known_rates, bool kept) {
  const std::vector<double> lows = low_rates(goal, plan, reach);
  ExportTangents result;
  for (std::size_t i = 0; i < lows.size(); ++i) {
    const DemandId id = goal.parties[i];
    const double high = std::max(lows[i], plan.ceilings[id]);
    TangentPoints points = spread_tangents(lows[i], high, segments);
    if (!known_rates.empty()) points.insert(known_rates[id]);
    points.end = std::max(high, reach.ceiling[id]);
    if (kept) add_guards(goal.curves[i], known_rates[id], plan.ranges[id].lower, high, points);
    result.span.widen({lows[i], high, tangent_error(goal.curves[i], points, {lows[i], high})});
    result.points.push_back(std::move(points));
  }
  return result;
}

std::string describe_tangents(const std::string& stage, const TangentSpan& span, std::size_t segments,
                              bool has_known_rates, bool kept) {
  return fmt::format(
      "In '{}', each curved outcome is replaced by {} tangent pieces{}, spread over the rates that its demand is "
      "likely to get "
      "(from {:.4g} to {:.4g} in all). They lie above the curve, so the optimum is an upper bound; the largest error "
      "of an outcome at those rates is {:.3g}.",
      stage, segments,
      kept               ? " and more around the rate found so far"
      : !has_known_rates ? ""
                         : " and one at the rate found so far",
      span.lowest, span.highest, span.largest_error);
}

}  // namespace fairc
