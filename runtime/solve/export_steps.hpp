// What the exports of specs with and without scenarios have in common.
#pragma once

#include <optional>

#include "compiler/formulation/criterion.hpp"
#include "compiler/formulation/plan.hpp"
#include "compiler/model/model_builder.hpp"
#include "runtime/solve/model_export.hpp"

namespace fairc {

/// The part of earlier optima that is given away, so that another solver's rounding does not make them infeasible.
double export_slack(bool with_integers);

/// From ExportOptions::stage. Throws InputError if that is missing or out of range.
Criterion chosen_criterion(const Goals& goals, std::optional<std::uint32_t> number);

/// Throws InputError if a demand has admissible paths that the plan lacks.
void require_all_paths(const Problem& problem, const NetworkPlan& plan);

/// Fills in all that follows from the Problem and the criterion alone.
void describe_objective(const Problem& problem, Criterion criterion, ExportedModel& exported);
/// Adds the next stage that was solved for the criterion.
void describe_fixed(const Problem& problem, Criterion criterion, std::size_t stage, const StageResult& found,
                    ExportedModel& exported);

/// The objective's constant, less `counted_already`, rides on a column.
LinearModel finished_model(ModelBuilder builder, double counted_already);

}  // namespace fairc
