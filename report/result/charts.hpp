// The charts of an allocation that has rates.
#pragma once

#include <string>
#include <vector>

#include "report/result/result.hpp"

namespace fairc {

/// For each class, its demands' curves of satisfaction with their rates marked. Demands that have no class are one
/// group, or a chart each if they are few. Empty where every outcome is a straight line.
std::vector<std::string> satisfaction_charts(const Result& result);

/// The rates, and the Lorenz curves of the rates and of the outcomes.
std::vector<std::string> fairness_charts(const Result& result);

/// The rates from the least to the greatest, against the percentage of the demands.
std::vector<Point> sorted_rate_points(std::vector<double> rates);

/// "worst-off groups (%)".
std::string worst_off_axis(PartyKind per);

}  // namespace fairc
