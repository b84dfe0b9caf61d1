#include "runtime/stages/optimal_face.hpp"

#include <algorithm>
#include <cmath>

namespace fairc {
namespace {

/// The rates at which the slope of a concave line is within `doubt` of `slope`.
RateRange rates_with_slope(const Curve& curve, double slope, double doubt) {
  const auto first_rate_below = [&](double limit) {
    if (curve.points.empty()) return curve.factor < limit ? 0 : kUnlimited;
    const auto found =
        std::ranges::find_if(curve.points, [&](const Point& point) { return curve.slope(point.x) < limit; });
    return found == curve.points.end() ? kUnlimited : found->x;
  };
  return {first_rate_below(std::nextafter(slope + doubt, kUnlimited)), first_rate_below(slope - doubt)};
}

/// A face that does not hold the known optimum rests on prices that are too rough.
void narrow(RateRange& range, RateRange face, double rate) {
  const double lower = std::clamp(face.lower, range.lower, range.upper);
  const double upper = std::clamp(face.upper, range.lower, range.upper);
  if (rate < lower * (1 - kRateAccuracy) || rate > upper * (1 + kRateAccuracy)) return;
  const double kept = std::clamp(rate, range.lower, range.upper);
  if (upper == range.lower) {
    range.upper = upper;
  } else {
    range = lower == upper ? RateRange{kept, kept} : RateRange{std::min(lower, kept), std::max(upper, kept)};
  }
}

}  // namespace

void narrow_to_face(const Program& program, const Goal& goal, bool is_held, std::span<const double> rates,
                    std::span<const double> traffic_prices, std::vector<RateRange>& ranges) {
  if (traffic_prices.empty()) return;
  std::vector<bool> counts(ranges.size());
  double highest = 0;
  for (const double price : traffic_prices.first(ranges.size()))
    highest = std::max(highest, price < kUnlimited ? std::abs(price) : 0);
  const bool is_linear_sum = goal.aggregate == Aggregate::Sum && !goal.is_smooth();
  for (std::size_t i = 0; i < goal.parties.size(); ++i) {
    const CommodityId id = goal.parties[i];
    counts[id] = goal.counts(i) && (!is_held || is_linear_sum);
    if (!counts[id] || is_held || !is_linear_sum) continue;
    const double per_slope = program.connections[id] / goal.weights[i];
    const double doubt =
        traffic_prices[id] < kUnlimited ? kVerifyTolerance * std::abs(traffic_prices[id]) + kNegligible * highest : 0;
    narrow(ranges[id], rates_with_slope(goal.curves[i], traffic_prices[id] * per_slope, doubt * per_slope), rates[id]);
  }
  for (DemandId id = 0; id < program.problem.demands.size(); ++id) {
    if (counts[id] || traffic_prices[id] == 0) continue;
    narrow(ranges[id], traffic_prices[id] > 0 ? RateRange{0, 0} : RateRange{kUnlimited, kUnlimited}, rates[id]);
  }
}

}  // namespace fairc
