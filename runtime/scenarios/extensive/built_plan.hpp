// One of the PlanMaster's models.
#pragma once

#include "runtime/scenarios/extensive/plan_master.hpp"

namespace fairc {

struct PlanMaster::Built {
  explicit Built(ExtensiveForm& form) : parts(builder, form) {}

  ModelBuilder builder{Scaling::Precise};
  ExtensiveModel parts;
  LinearModel model;
  mutable std::vector<double> columns;  ///< Of the last step that was read
};

/// More is better.
inline double gain_of(const LinearModel& model, double scaled) {
  return (model.sense == Sense::Maximize ? 1 : -1) * (scaled * model.objective_unit + model.objective_offset);
}

inline double noise_of(const LinearModel& model) { return 256 * kNegligible * model.objective_unit; }

}  // namespace fairc
