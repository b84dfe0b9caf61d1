// Solving a varied spec again, and telling what that changes.
#pragma once

#include <optional>

#include "runtime/explain/spec_limit.hpp"
#include "runtime/solve_options.hpp"

namespace fairc {

/// The first figure in which two allocations differ, in the order in which the objectives count them.
struct Change {
  std::size_t stage = 0;
  std::size_t rank = 0;  ///< 0 for the stage's value. Under leximin, k for the outcome with k worse ones before it
  double before = 0;
  double after = 0;
  bool is_gain = false;  ///< A saving in cost is a gain
};

/// Solves variants of a Problem under one deadline, and compares them with its optimum.
class Resolver {
 public:
  /// `options.time_limit` is for all solves together.
  Resolver(const Problem& varied, const Goals& its_goals, const Allocation& its_optimum, const SolveOptions& options);

  /// NoSolution once time is up, and if the solver fails.
  [[nodiscard]] Allocation solve_variant(const Problem& variant) const;
  /// Whether a stage's two values differ by more than they are known to.
  [[nodiscard]] bool differ(std::size_t stage, double before, double after) const;
  /// `allocation` has rates, and is the variant's.
  [[nodiscard]] std::optional<Change> first_change(const Problem& variant, const Allocation& allocation) const;

  const Problem& problem;
  const Goals& goals;
  const Allocation& optimum;

 private:
  SolveOptions options_;
  Deadline deadline_;
  double accuracy_;  ///< Of a value, as a gap
};

}  // namespace fairc
