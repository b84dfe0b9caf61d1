// Checks an allocation against the spec from its paths alone. It shares no code with the formulations.
#pragma once

#include <string>
#include <vector>

#include "runtime/allocation.hpp"

namespace fairc {

/// The relative error that a check forgives when the numbers are known to full precision.
inline constexpr double kVerifyTolerance = 1e-6;

struct Violation {
  std::string code;     ///< Stable: "over-capacity"
  std::string message;  ///< In the spec's names
};

/// Everything that is wrong with an allocation that has rates.
std::vector<Violation> verify(const Problem& problem, const Allocation& allocation,
                              double tolerance = kVerifyTolerance);

}  // namespace fairc
