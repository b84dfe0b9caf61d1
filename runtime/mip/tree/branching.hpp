#pragma once

#include <cmath>

#include "runtime/mip/tree/relaxation.hpp"

namespace fairc::tree {

inline bool is_fractional(double value) {
  constexpr double kWholeTolerance = 1e-7;
  return std::abs(value - std::floor(value + 0.5)) > kWholeTolerance;
}

/// One child has the variable at most at `below`, and the other above it.
struct Branch {
  Index variable = 0;
  double below = 0;
  bool up_first = true;
};

/// Reliability branching: the fractional variable with the best product of its children's losses. These are measured
/// by a few steps until their averages are reliable. A child that is thereby proved to be no better than `cutoff` is
/// ruled out by a bound in the LP, and nothing is returned. Nor is anything if no variable is fractional.
std::optional<Branch> choose_branch(DualSimplex& lp, const Relaxation& relaxation, double cutoff, Workshop& shop);

}  // namespace fairc::tree
