// Warnings for options that change nothing, as the spec or the other options stand.
#pragma once

#include <string_view>

#include "compiler/problem/problem.hpp"
#include "runtime/solve_options.hpp"

namespace fairc {

void print_warning(std::string_view warning);

/// "--gap changes nothing: REASON".
void warn_of_idle(std::string_view option, std::string_view reason);

/// Whether the Problem has no integer choices, and --gap is neither its default nor the gap that then holds anyway.
bool is_gap_idle(const Problem& problem, const SolveOptions& options);
void warn_of_idle_gap();

}  // namespace fairc
