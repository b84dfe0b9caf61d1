#pragma once

#include <span>
#include <string>
#include <vector>

#include "compiler/formulation/objective_model.hpp"

namespace fairc {

/// The rates over which tangents are spread, and their largest error there.
struct TangentSpan {
  double lowest = kUnlimited;
  double highest = 0;
  double largest_error = 0;

  void widen(const TangentSpan& other);
};

struct ExportTangents {
  std::vector<TangentPoints> points;  ///< Parallel to the goal's demands
  TangentSpan span;
};

/// A fixed set of tangents for a goal with smooth outcomes, over the rates that an optimum is likely to have. If
/// `known_rates` (for all demands) is not empty, tangents touch there too, so that a value fixed at them is exact. If
/// the goal's value is `kept` by a row, more touch close by and far below, so that little of it is lost unseen.
ExportTangents export_tangents(const Goal& goal, const NetworkPlan& plan, const Reach& reach, std::size_t segments,
                               std::span<const double> known_rates, bool kept);

/// A sentence for a model's header, on the stage with this text.
std::string describe_tangents(const std::string& stage, const TangentSpan& span, std::size_t segments,
                              bool has_known_rates, bool kept);

}  // namespace fairc
