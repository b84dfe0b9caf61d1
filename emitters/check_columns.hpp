// Columns that have no effect on the optimum, but make a solution file prove where it came from.
//
// `model_stamp` is fixed at six digits of a hash of the model. It comes last and is never 0, so every solution format
// lists it: a wrong value means another model's solution, and its absence a file that was cut short.
//
// `wrong_sense` stands before it where the objective is negated. It lies in [0, 1] and only does harm, so it is 1 if
// the solver was told to maximise after all.
#pragma once

#include <span>

#include "compiler/model/linear_model.hpp"
#include "emitters/text/model_format.hpp"

namespace fairc {

/// The stamp for a model that has no check columns yet.
double stamp_of(const LinearModel& model, ModelFormat format);

/// Also adds a last row, which never binds. It holds the stamp, since MathProg drops unused variables and LP needs a
/// row, and the columns that are only in the objective, with which lp_solve 5.5.2.5 calls a poor MIP solution optimal.
void add_check_columns(LinearModel& model, ModelFormat format, double stamp);

// These take a model with check columns and the values of all its columns.
bool has_right_stamp(const LinearModel& model, std::span<const double> values);
bool was_solved_in_wrong_sense(const LinearModel& model, ModelFormat format, std::span<const double> values);

}  // namespace fairc
