#pragma once

#include <algorithm>
#include <cmath>

#include "runtime/verify/verifier.hpp"

namespace fairc {

/// What a check must forgive in a solution of which only `digits` significant digits hold.
inline double tolerance_for_digits(int digits) { return std::max(kVerifyTolerance, 2 * std::pow(10.0, 1 - digits)); }

}  // namespace fairc
