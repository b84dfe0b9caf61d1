#pragma once

#include "compiler/problem/problem.hpp"
#include "runtime/allocation.hpp"
#include "runtime/solve_options.hpp"

namespace fairc {

/// Optimises the Problem's stages; with none, it finds any allocation that meets the minimums. Every allocation that
/// it returns has passed the verifier. Throws Failure if a solver breaks, and InputError if the model is too large.
/// May run on several threads.
Allocation solve(const Problem& problem, const SolveOptions& options = {});

/// The best rates, with their prices, for the integer choices that `held` shows; Infeasible if those do not fit the
/// Problem. Without integer choices it is the same as solve.
Allocation solve_with_choices(const Problem& problem, const Allocation& held, const SolveOptions& options = {});

/// As solve, for other goals than the Problem's own, and so without the verifier.
Allocation solve_goals(const Problem& problem, const Goals& goals, const SolveOptions& options);

/// Whether routing, modules, set-up costs or a non-concave outcome call for whole-number decisions.
bool has_integer_choices(const Problem& problem, const Goals& goals);

}  // namespace fairc
