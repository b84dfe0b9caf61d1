#pragma once

#include <span>
#include <string>
#include <vector>

#include "compiler/formulation/objective_model.hpp"

namespace fairc {

struct ExportTangents {
  std::vector<TangentPoints> points;  ///< Parallel to the goal's demands
  std::string description;            ///< Their number, range and largest error
};

/// A fixed set of tangents for a goal with smooth outcomes, over the rates that an optimum is likely to have. If
/// `known_rates` (for all demands) is not empty, tangents touch there too, so that a value fixed at them is exact. If
/// the goal's value is `kept` by a row, more touch close by and far below, so that little of it is lost unseen.
ExportTangents export_tangents(const Goal& goal, const NetworkPlan& plan, const Reach& reach, std::size_t segments,
                               std::span<const double> known_rates, bool kept);

}  // namespace fairc
