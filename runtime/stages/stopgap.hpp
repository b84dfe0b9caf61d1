#pragma once

#include "runtime/stage.hpp"

namespace fairc {

/// For a solve that was stopped in `stage`: replaces the best allocation by progressive filling on fixed routes, from
/// nothing or on top of that allocation, where this is better. The Program must have no whole variables.
void fill_after_stop(const SolveContext& context, std::size_t stage, Secured& secured);

}  // namespace fairc
