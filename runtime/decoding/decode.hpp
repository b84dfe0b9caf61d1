// From the values of a model's columns back to rates, paths and purchases.
#pragma once

#include <span>
#include <vector>

#include "compiler/formulation/network_model.hpp"
#include "runtime/allocation.hpp"

namespace fairc {

/// A solver's columns in the spec's units, with the integer ones rounded.
std::vector<double> unscaled_columns(const LinearModel& model, std::span<const double> columns);

/// Fills in the demands and the links' modules; the rest is left to tally. Loops and the solver's rounding dust are
/// dropped, and fractional modules are rounded up.
Allocation decode(const Problem& problem, const Goals& goals, const NetworkPlan& plan, const NetworkModel& network,
                  std::span<const double> columns);

}  // namespace fairc
