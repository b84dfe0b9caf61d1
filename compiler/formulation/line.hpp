// Outcomes as broken lines, which is how they enter a linear model.
#pragma once

#include <span>
#include <vector>

#include "compiler/goals/goals.hpp"

namespace fairc {

/// A broken line, as pieces that lead away from a point on it. With the anchor near the expected rate, no large values
/// cancel, and a model's solution is found near all pieces at 0.
struct Line {
  struct Piece {
    double width = 0;  ///< May be infinite for the last gain
    double slope = 0;
  };
  Point anchor;
  std::vector<Piece> gains;   ///< To the right of the anchor, nearest first
  std::vector<Piece> losses;  ///< To the left of it, nearest first
};

/// Where tangents touch a smooth curve.
struct TangentPoints {
  double anchor = 0;          ///< One of `rates`
  std::vector<double> rates;  ///< Positive and ascending

  double end = kUnlimited;  ///< The line need reach no further

  /// No tangent is exact at 0. If this is positive, a rate is either at least this, or has the curve's true value at 0.
  double least_positive = 0;

  /// Adds a rate, unless one that is there lies as good as on it.
  void insert(double rate);
  void anchor_at(double rate);
};

/// A Broken curve itself, anchored at its first point.
Line exact_line(const Curve& curve);

/// The least of the tangents, over `range`, which must hold the anchor. It lies above the curve, so the optimum of a
/// model with it is a bound on the true one.
Line tangent_line(const Curve& curve, const TangentPoints& tangents, RateRange range);

/// `count` points from `low` to `high` in geometric progression, anchored in the middle.
TangentPoints spread_tangents(double low, double high, std::size_t count);

/// The most by which the tangents lie above the curve within `range`, which is finite.
double tangent_error(const Curve& curve, const TangentPoints& tangents, RateRange range);

/// The least concave curve above a Broken one.
Curve concave_envelope(const Curve& curve);

}  // namespace fairc
