#pragma once

#include <limits>

#include "compiler/problem/problem.hpp"
#include "support/tolerances.hpp"

namespace fairc {

/// Compares sums of lengths, so that those that differ by rounding alone (0.1 + 0.2 and 0.3) tie.
inline bool clearly_shorter(double length, double other) { return length * (1 + kPathRounding) < other; }

/// A demand's `max_hops` and `max_delay`.
struct PathLimits {
  static constexpr std::size_t kAnyHops = std::numeric_limits<std::uint32_t>::max();

  std::size_t hops = kAnyHops;
  double delay = kUnlimited;

  static PathLimits of(const Demand& demand) { return {demand.max_hops.value_or(kAnyHops), demand.max_delay}; }
  [[nodiscard]] bool admit(std::size_t path_hops, double path_delay) const {
    return path_hops <= hops && !clearly_shorter(delay, path_delay);
  }
};

}  // namespace fairc
