// How far a limit must give way.
#pragma once

#include <functional>
#include <optional>

#include "runtime/explain/conflict/trial_solver.hpp"

namespace fairc {

/// Rounded up to the nine digits that are shown, so that it suffices.
double sufficient(double amount);

/// The number of four digits that is nearest to a bound that fails, and is feasible. Nothing if there is none within a
/// factor of a million, or a verdict is Unknown. A floor is eased downwards.
std::optional<double> nearest_feasible_bound(double bound, bool is_floor, const std::function<Verdict(double)>& judge);

}  // namespace fairc
