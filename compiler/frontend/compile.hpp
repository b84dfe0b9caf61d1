#pragma once

#include <string_view>

#include "compiler/problem/problem.hpp"

namespace fairc {

/// Compiles a spec that is held in memory. Throws InputError with the diagnostics if it has errors.
Problem compile_text(std::string_view text);

}  // namespace fairc
