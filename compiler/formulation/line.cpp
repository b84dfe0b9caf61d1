#include "compiler/formulation/line.hpp"

#include <algorithm>
#include <cmath>

#include "support/tolerances.hpp"

namespace fairc {
namespace {

/// The rate at which the tangents at `left` and `right` meet. With slopes θ^-a and r = ln(right / left) it is
/// left * E(1 - a) / E(-a), where E(k) = (e^(k r) - 1) / k. This form keeps its digits for close points.
double tangent_crossing(const Curve& curve, double left, double right) {
  const double r = std::log(right / left);
  const auto growth = [r](double k) { return k == 0 ? r : std::expm1(k * r) / k; };
  return std::clamp(left * growth(1 - curve.alpha) / growth(-curve.alpha), left, right);
}

}  // namespace

void TangentPoints::insert(double rate) {
  const auto next = std::ranges::lower_bound(rates, rate * (1 - kNegligible));
  if (std::isnormal(rate) && (next == rates.end() || *next > rate * (1 + kNegligible))) rates.insert(next, rate);
}

void TangentPoints::anchor_at(double rate) {
  insert(rate);
  anchor = *std::ranges::min_element(rates, {}, [rate](double other) { return std::abs(other - rate); });
}

Line exact_line(const Curve& curve) {
  Line line{.anchor = curve.points.front()};
  for (std::size_t i = 1; i < curve.points.size(); ++i) {
    const double left = curve.points[i - 1].x;
    line.gains.push_back({curve.points[i].x - left, curve.slope(left)});
  }
  return line;
}

Line tangent_line(const Curve& curve, const TangentPoints& tangents, RateRange range) {
  const std::vector<double>& rates = tangents.rates;
  const auto anchor = static_cast<std::size_t>(std::ranges::lower_bound(rates, tangents.anchor) - rates.begin());
  Line line{.anchor = {tangents.anchor, curve.value(tangents.anchor)}};
  double reached = tangents.anchor;
  for (std::size_t i = anchor; i == anchor || reached < range.upper; ++i) {
    const double end = i + 1 < rates.size() ? tangent_crossing(curve, rates[i], rates[i + 1]) : kUnlimited;
    line.gains.push_back({std::max(0.0, std::min(end, range.upper) - reached), curve.slope(rates[i])});
    reached = end;
  }
  reached = tangents.anchor;
  for (std::size_t i = anchor; reached > range.lower; --i) {
    const double end = i > 0 ? tangent_crossing(curve, rates[i - 1], rates[i]) : 0;
    line.losses.push_back({reached - std::max(end, range.lower), curve.slope(rates[i])});
    reached = end;
  }
  return line;
}

TangentPoints spread_tangents(double low, double high, std::size_t count) {
  TangentPoints tangents;
  tangents.rates.reserve(count);
  if (count < 2) tangents.insert(std::sqrt(low) * std::sqrt(high));
  const double step = count < 2 ? 1 : std::pow(high / low, 1 / static_cast<double>(count - 1));
  for (double rate = low; count >= 2 && tangents.rates.size() < count; rate *= step) {
    tangents.rates.push_back(std::min(rate, high));
    if (step < 1 + kNegligible) break;
  }
  tangents.anchor = tangents.rates[tangents.rates.size() / 2];
  return tangents;
}

double tangent_error(const Curve& curve, const TangentPoints& tangents, RateRange range) {
  const auto error = [&](double touching, double rate) {
    return curve.value(touching) + curve.slope(touching) * (rate - touching) - curve.value(rate);
  };
  const std::vector<double>& rates = tangents.rates;
  double largest = std::max(error(rates.front(), std::min(rates.front(), range.lower)),
                            error(rates.back(), std::max(rates.back(), range.upper)));
  for (std::size_t i = 1; i < rates.size(); ++i) {
    largest = std::max(largest, error(rates[i], tangent_crossing(curve, rates[i - 1], rates[i])));
  }
  return largest;
}

Curve concave_envelope(const Curve& curve) {
  std::vector<Point> hull;
  for (const Point& next : curve.points) {
    while (hull.size() >= 2) {
      const Point& first = hull[hull.size() - 2];
      const Point& middle = hull.back();
      if ((middle.y - first.y) * (next.x - first.x) > (next.y - first.y) * (middle.x - first.x)) break;
      hull.pop_back();
    }
    hull.push_back(next);
  }
  return Curve::broken(std::move(hull));
}

}  // namespace fairc
