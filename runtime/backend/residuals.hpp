// A solver's word is checked by arithmetic on the model.
#pragma once

#include <span>
#include <vector>

#include "compiler/model/linear_model.hpp"

namespace fairc {

/// For each column, objective_j - Σ a_ij * dual_i.
std::vector<double> reduced_costs(const LinearModel& model, std::span<const double> duals);

/// The most by which a row or a bound is broken, relative to the row's terms or to 1.
double primal_residual(const LinearModel& model, std::span<const double> columns);

/// The most that the objective gains from moving a row or column that is free to move, for each unit of the move and
/// relative to the terms of that gain or to 1. It is 0 at an optimum.
double dual_residual(const LinearModel& model, std::span<const double> columns, std::span<const double> duals);

}  // namespace fairc
