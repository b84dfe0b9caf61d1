#pragma once

#include "runtime/backend/backend.hpp"

namespace fairc {

/// A solution of a MIP, by rounding its most nearly whole columns up and solving the LP again until all are whole.
/// Empty if that leads nowhere, or the deadline passes. The back end should restart from a basis.
std::vector<double> dive_for_integers(LinearModel model, const Backend& backend, ModelRequest request);

}  // namespace fairc
