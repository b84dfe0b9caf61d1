#pragma once

#include <algorithm>
#include <cmath>

#include "compiler/problem/problem.hpp"

namespace fairc::concave {

/// base ^ exponent, at no cost for the logarithm's exponent of 1.
inline double raised(double base, double exponent) { return exponent == 1 ? base : std::pow(base, exponent); }

/// How a demand values its flow, which is that of all its connections together.
struct Appetite {
  DemandId demand = 0;
  double lower = 0;
  double upper = kUnlimited;  ///< Positive
  double connections = 1;
  double strength = 0;  ///< The worth of more flow at a rate of 1
  double alpha = 1;

  [[nodiscard]] bool held() const { return lower == upper; }
  /// The objective's gain from a unit more of flow.
  [[nodiscard]] double worth_at(double flow) const { return strength * raised(connections / flow, alpha); }
  /// The best flow within the bounds, at this price for a unit.
  [[nodiscard]] double flow_at(double price) const {
    return held() ? lower : std::clamp(connections * raised(strength / price, 1 / alpha), lower, upper);
  }
};

/// A flow below this part of what its path could carry is lost in the rounding of the loads, and counts as 0.
inline constexpr double kNegligibleFlow = 1e-14;

}  // namespace fairc::concave
