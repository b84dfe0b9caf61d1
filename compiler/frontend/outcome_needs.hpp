#pragma once

#include "compiler/frontend/lowering.hpp"

namespace fairc {

/// Reports the demands of a stage that lack what its outcome needs: one error for each kind of lack, with a count.
void check_outcome_needs(const Stage& stage, Lowering& lowering);

}  // namespace fairc
