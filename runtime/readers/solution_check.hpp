// Recomputes what a solver claims from the model. `digits` is how many significant digits of the values hold.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "emitters/formats/model_file.hpp"
#include "runtime/readers/solution_values.hpp"

namespace fairc {

/// The relative error of a number that has this many significant digits, with room for a second rounding.
double rounding_error(int digits);

/// Σ objective_j x_j.
double objective_at(const LinearModel& model, std::span<const double> columns);

/// Why the values are no solution of the model, or not the one with the objective that the file states.
std::optional<std::string> solution_fault(const ModelFile& file, std::span<const double> columns,
                                          std::optional<double> stated_objective, int digits);

/// Whether the values break rows only by what a solver's integer tolerance explains. Times a big-M value, that
/// lets some traffic through a link or path that is shown as closed.
bool only_leaks(const ModelFile& file, std::span<const double> columns, int digits);

/// The most that the columns could still gain whose coefficients are too small for a solver to notice.
double overlooked_gain(const LinearModel& model, std::span<const double> columns);

/// Whether the duals fail to prove that the values are an LP's optimum, by far more than any solver's tolerance.
bool duals_contradict_optimality(const LinearModel& model, const SolutionValues& values, int digits);

}  // namespace fairc
