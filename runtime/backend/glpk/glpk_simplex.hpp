#pragma once

#include "runtime/backend/backend.hpp"

namespace fairc {

/// Solves the model as an LP, whatever its integer columns. An optimum is returned only once its residuals have been
/// checked; other settings are tried until one passes.
ModelSolution glpk_solve_lp(const LinearModel& model, const ModelRequest& request);

}  // namespace fairc
