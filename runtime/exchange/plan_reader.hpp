// From the values of a model file's columns to a plan with scenarios.
#pragma once

#include <span>

#include "compiler/model/linear_model.hpp"
#include "runtime/allocation.hpp"

namespace fairc {

/// As read_columns. It builds the extensive form's purchases and networks again, and finds each of their columns in
/// `model` by its family's name and its indices. Throws InputError if one is not there.
Allocation read_plan_columns(const Problem& problem, const LinearModel& model, std::span<const double> values);

}  // namespace fairc
