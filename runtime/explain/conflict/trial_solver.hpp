// The solves that look for a conflict, under one deadline.
#pragma once

#include <functional>

#include "runtime/allocation.hpp"
#include "runtime/solve_options.hpp"
#include "support/deadline.hpp"

namespace fairc {

enum class Verdict : std::uint8_t { Feasible, Infeasible, Unknown };

Verdict verdict_of(Status status);

class TrialSolver {
 public:
  /// All its solves together have options.time_limit seconds, or 20.
  explicit TrialSolver(const SolveOptions& options);

  [[nodiscard]] bool out_of_time() const { return deadline_.passed(); }
  /// With only this part of the time that is left.
  [[nodiscard]] TrialSolver hurried(double part) const;

  /// Both give NoSolution if time runs out or the solver fails, since the spec is infeasible all the same.
  [[nodiscard]] Allocation attempt(const Problem& variant) const;
  [[nodiscard]] Allocation guarded(const std::function<Allocation(const SolveOptions&)>& work) const;

 private:
  SolveOptions options_;
  Deadline deadline_;
};

}  // namespace fairc
