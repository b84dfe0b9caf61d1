// From the columns of an extensive form back to each scenario's rates and paths, and each period's purchases.
#pragma once

#include "compiler/extensive/extensive_model.hpp"
#include "runtime/allocation.hpp"

namespace fairc {

struct PlanDraft {
  std::vector<std::vector<DemandAllocation>> demands;  ///< For each block
  std::vector<std::vector<Reservation>> reserved;      ///< For each period, under `recovery dedicated`
  Holdings holdings;
};

/// `columns` are in the spec's units, and the integer ones are whole. Those of the objective may be missing.
PlanDraft decode_plan(const ExtensiveForm& form, const ExtensiveModel& model, std::span<const double> columns);

/// The periods, with what each pays for.
std::vector<PeriodAllocation> purchases_of(const ExtensiveForm& form, const Holdings& holdings);

/// A Feasible allocation for tally_plan, from a form that has a block for each scenario.
Allocation plan_of(const ExtensiveForm& form, PlanDraft draft);

}  // namespace fairc
