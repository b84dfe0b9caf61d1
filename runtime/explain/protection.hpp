// What it takes to plan for failures.
#pragma once

#include <optional>
#include <vector>

#include "runtime/allocation.hpp"
#include "runtime/solve_options.hpp"

namespace fairc {

/// The optimum of the same spec without its failures.
struct UnprotectedPlan {
  double cost = 0;
  std::vector<double> values;  ///< For each stage
};

/// Absent unless the spec has failures, and both optima are proved within the options' time limit.
std::optional<UnprotectedPlan> plan_unprotected(const Problem& problem, const Allocation& allocation,
                                                const SolveOptions& options);

}  // namespace fairc
