#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "runtime/network/network_methods.hpp"

namespace fairc::maxmin {

/// The rate that a demand asks for as a level, common to all demands, rises.
struct Claim {
  double connections = 1;
  double lower = 0;
  double upper = 0;
  double pace = 0;               ///< Rate per unit of level, if there is no `curve`
  const Curve* curve = nullptr;  ///< If there is one, the level is its value

  [[nodiscard]] bool can_rise() const { return lower < upper; }
  [[nodiscard]] double rate_at(double level) const {
    return std::clamp(curve != nullptr ? curve->rate_for(level) : pace * level, lower, upper);
  }
  [[nodiscard]] double level_of(double rate) const { return curve != nullptr ? curve->value(rate) : rate / pace; }
  /// The traffic that a unit of level adds at this rate, bounds aside.
  [[nodiscard]] double growth_at(double rate) const {
    return connections * (curve != nullptr ? 1 / curve->slope(rate) : pace);
  }
};

struct Claims {
  std::vector<Claim> demands;
  /// Whether every claim has a pace. The level then starts at 0, and traffic is piecewise linear in it.
  bool proportional = true;
  Curve outcome;                  ///< The outcome at each level
  double worst_top = kUnlimited;  ///< The worst outcome if every demand had the most that it may
};

/// The claims under the only stage. Nothing if an outcome does not rise strictly, or if a minimum is out of reach.
std::optional<Claims> claims_of(const SolveContext& context);

}  // namespace fairc::maxmin
