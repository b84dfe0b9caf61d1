// The most that a network can carry, against which the price of fairness is measured.
#pragma once

#include "runtime/allocation.hpp"
#include "runtime/solve_options.hpp"

namespace fairc {

/// With failures, the most is that of the intact network, while every failure still gets its minimums. With several
/// traffics or periods there is no one most, and the functions below do not apply.
bool has_most_throughput(const Problem& problem);

/// Whether the first stage is the total throughput, so that its optimum is the most.
bool maximizes_throughput(const Problem& problem);

/// Under all the spec's limits, with any lifted capacities back in force. NoSolution if the solver fails or the model
/// is too large.
Allocation solve_for_most_throughput(Problem problem, const SolveOptions& options);

/// What `throughput` lacks of `most`; 0 if they are equal as far as they are known.
double throughput_given_up(double throughput, double most);

}  // namespace fairc
