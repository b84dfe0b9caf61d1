#pragma once

#include "runtime/allocation.hpp"
#include "runtime/mip/design/design_model.hpp"

namespace fairc {

/// Answers as backend.solve would, but sooner where modules or set-ups make the model hard. `start`, which may be
/// null, has purchases near which good ones are likely.
ModelSolution solve_design(DesignModel design, const Backend& backend, const ModelRequest& request,
                           const Allocation* start);

}  // namespace fairc
