#pragma once

#include <vector>

#include "compiler/problem/problem.hpp"

namespace fairc {

/// Whether a piece of a broken line is so narrow, beside the rate at its start, that it stands for a jump.
constexpr bool is_step(double start, double width) { return width < 1e-4 * start; }

/// A demand's outcome as a non-decreasing function of its rate θ >= 0.
struct Curve {
  enum class Shape : std::uint8_t {
    Linear,  ///< factor * θ
    Log,     ///< factor * ln θ + offset
    Power,   ///< θ^(1 - alpha) / (1 - alpha), with alpha > 0 and not 1
    Broken,  ///< Through `points`, level after the last
  };

  Shape shape = Shape::Linear;
  double factor = 1;  ///< Positive
  double offset = 0;
  double alpha = 1;  ///< Log and Power: the slope is factor * θ^-alpha
  std::vector<Point> points;

  static Curve logarithm(double factor, double offset) { return {Shape::Log, factor, offset}; }
  static Curve broken(std::vector<Point> points) { return {.shape = Shape::Broken, .points = std::move(points)}; }

  /// Minus infinity at 0 for Log, and for Power with alpha > 1.
  [[nodiscard]] double value(double rate) const;
  /// The slope to the right of `rate`.
  [[nodiscard]] double slope(double rate) const;
  /// The least rate whose value is at least `level`; infinite if there is none.
  [[nodiscard]] double rate_for(double level) const;
  /// Smooth curves only: the rate at which the slope is `slope`.
  [[nodiscard]] double rate_with_slope(double slope) const;

  /// Differentiable and strictly concave.
  [[nodiscard]] bool smooth() const { return shape == Shape::Log || shape == Shape::Power; }
  /// Minus infinity at 0.
  [[nodiscard]] bool needs_rate() const { return smooth() && alpha >= 1; }
  [[nodiscard]] bool concave() const { return convex_corners().empty(); }
  /// The rates at which the slope rises. The curve is concave between them.
  [[nodiscard]] std::vector<double> convex_corners() const;
  /// The same values on [low, high], without the points outside it.
  [[nodiscard]] Curve clipped(double low, double high) const;
};

}  // namespace fairc
