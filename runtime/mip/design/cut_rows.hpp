#pragma once

#include "runtime/backend/backend.hpp"
#include "runtime/mip/design/design_model.hpp"

namespace fairc {

/// Adds cuts to a model with flows until its LP's optimum breaks none or hardly moves, and keeps those that bind.
/// Returns that optimum, or the status of the first LP if it has none.
ModelSolution add_cut_rows(DesignModel& design, const Backend& backend, const ModelRequest& request);

/// Answers as backend.solve would, but on the model with those cuts.
ModelSolution solve_with_cut_rows(DesignModel design, const Backend& backend, ModelRequest request);

}  // namespace fairc
