// Where one unit of a small rate is lost in the rounding of a large one, a model may promise more than its choices turn
// out to give. Choices whose best rates are known are then ruled out one by one.
#pragma once

#include <vector>

#include "runtime/mip/design/design_model.hpp"

namespace fairc {

struct Exclusion {
  /// Of the purchases and the paths, each with its value.
  std::vector<std::pair<Origin, double>> choices;
  /// Whether the same paths with fewer purchases are ruled out too.
  bool covers_less = false;
};

Exclusion choices_of(const LinearModel& model, std::span<const double> columns);

/// Some choice has to differ.
void exclude(const Exclusion& exclusion, DesignModel& design);

}  // namespace fairc
