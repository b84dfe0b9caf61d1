#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "compiler/problem/problem.hpp"

namespace fairc {

/// A rectangle. Around no points its width and height are minus infinity.
struct Bounds {
  Point low;
  Point high;

  [[nodiscard]] double width() const { return high.x - low.x; }
  [[nodiscard]] double height() const { return high.y - low.y; }
  [[nodiscard]] bool overlaps(const Bounds& other) const {
    return low.x < other.high.x && other.low.x < high.x && low.y < other.high.y && other.low.y < high.y;
  }
};

inline bool is_drawable(const Point& point) { return std::isfinite(point.x) && std::isfinite(point.y); }

/// Around the points that are drawable.
inline Bounds bounds_of(std::span<const Point> points) {
  Bounds bounds{{kUnlimited, kUnlimited}, {-kUnlimited, -kUnlimited}};
  for (const Point& point : points) {
    if (!is_drawable(point)) continue;
    bounds.low = {std::min(bounds.low.x, point.x), std::min(bounds.low.y, point.y)};
    bounds.high = {std::max(bounds.high.x, point.x), std::max(bounds.high.y, point.y)};
  }
  return bounds;
}

}  // namespace fairc
