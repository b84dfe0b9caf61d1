#include "compiler/goals/curve.hpp"

#include <algorithm>
#include <cmath>

namespace fairc {
namespace {

double chord_slope(const Point& left, const Point& right) { return (right.y - left.y) / (right.x - left.x); }

/// The first point to the right of `rate`.
auto point_after(const std::vector<Point>& points, double rate) {
  return std::ranges::upper_bound(points, rate, {}, &Point::x);
}

}  // namespace

double Curve::value(double rate) const {
  switch (shape) {
    case Shape::Linear: return factor * rate;
    case Shape::Log: return factor * std::log(rate) + offset;
    case Shape::Power: return std::pow(rate, 1 - alpha) / (1 - alpha);
    case Shape::Broken: break;
  }
  const auto right = point_after(points, rate);
  if (right == points.begin()) return right->y;
  const Point& left = *std::prev(right);
  return right == points.end() ? left.y : left.y + chord_slope(left, *right) * (rate - left.x);
}

double Curve::slope(double rate) const {
  switch (shape) {
    case Shape::Linear: return factor;
    case Shape::Log: return factor / rate;
    case Shape::Power: return std::pow(rate, -alpha);
    case Shape::Broken: break;
  }
  const auto right = point_after(points, std::max(rate, points.front().x));
  return right == points.end() ? 0 : chord_slope(*std::prev(right), *right);
}

double Curve::rate_for(double level) const {
  switch (shape) {
    case Shape::Linear: return std::max(0.0, level / factor);
    case Shape::Log: return std::exp((level - offset) / factor);
    case Shape::Power:
      if (level * (1 - alpha) <= 0) return alpha < 1 ? 0 : kUnlimited;
      return std::pow(level * (1 - alpha), 1 / (1 - alpha));
    case Shape::Broken: break;
  }
  const auto right = std::ranges::lower_bound(points, level, {}, &Point::y);
  if (right == points.end()) return kUnlimited;
  if (right == points.begin() || right->y == level) return right->x;
  const Point& left = *std::prev(right);
  return std::min(right->x, left.x + (level - left.y) / chord_slope(left, *right));
}

double Curve::rate_with_slope(double slope) const {
  return shape == Shape::Log ? factor / slope : std::pow(slope, -1 / alpha);
}

std::vector<double> Curve::convex_corners() const {
  // Collinear points that were typed in decimal differ in slope by rounding alone.
  constexpr double kRounding = 1e-11;
  std::vector<double> corners;
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    if (chord_slope(points[i], points[i + 1]) > chord_slope(points[i - 1], points[i]) * (1 + kRounding)) {
      corners.push_back(points[i].x);
    }
  }
  return corners;
}

Curve Curve::clipped(double low, double high) const {
  if (shape != Shape::Broken) return *this;
  std::vector<Point> kept{{low, value(low)}};
  for (const Point& point : points) {
    if (point.x > low && point.x < high) kept.push_back(point);
  }
  if (high > low && high <= points.back().x) kept.push_back({high, value(high)});
  return broken(std::move(kept));
}

}  // namespace fairc
