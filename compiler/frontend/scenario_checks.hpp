#pragma once

#include "compiler/frontend/lowering.hpp"

namespace fairc {

/// Returns whether the scenarios have the times that the stage needs, and warns of words that change nothing.
bool check_time_measure(const Stage& stage, const syntax::Stage& written, Lowering& lowering);

}  // namespace fairc
