// How the optimum of one criterion is kept for those after it.
#pragma once

#include "runtime/scenarios/extensive/plan_master.hpp"

namespace fairc {

/// The least rates with which every party has the same number in every stage.
BlockRates useful_block_rates(const ExtensiveForm& form, const BlockRates& rates);

/// Keeps one party's number at `level`, which it has in the step. If `is_blocked`, it has no more in any optimum.
void keep_number(ExtensiveForm& form, std::size_t stage, std::size_t party, double level, const PlanStep& step,
                 bool is_blocked);

/// Restricts the form to the plans that match the step in the criterion. If `any_optimum_will_do`, it may restrict it
/// to fewer.
void keep_criterion(ExtensiveForm& form, Criterion criterion, const PlanStep& step, bool any_optimum_will_do);

/// Keeps every rate of the step in place of all values that are kept, so that only routes and purchases can change.
void keep_rates(ExtensiveForm& form, const PlanStep& step);

}  // namespace fairc
