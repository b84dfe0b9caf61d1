#include "runtime/explain/conflict/trial_solver.hpp"

#include <algorithm>

#include "runtime/solve/solve.hpp"
#include "support/errors.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

constexpr double kConflictSeconds = 20;

}  // namespace

Verdict verdict_of(Status status) {
  if (status == Status::NoSolution) return Verdict::Unknown;
  return status == Status::Infeasible ? Verdict::Infeasible : Verdict::Feasible;
}

TrialSolver::TrialSolver(const SolveOptions& options)
    : options_(options), deadline_(Deadline::after(options.time_limit.value_or(kConflictSeconds))) {
  options_.gap = std::min(options.gap, kNegligible);  // A least budget is quoted to nine digits.
  if (options.on_progress) {
    options_.on_progress = [show = options.on_progress](const Progress&) { show({"looking for the conflict"}); };
  }
}

TrialSolver TrialSolver::hurried(double part) const {
  TrialSolver other = *this;
  other.deadline_ = deadline_.within(part * deadline_.seconds_left());
  return other;
}

Allocation TrialSolver::attempt(const Problem& variant) const {
  return guarded([&](const SolveOptions& options) { return solve(variant, options); });
}

Allocation TrialSolver::guarded(const std::function<Allocation(const SolveOptions&)>& work) const {
  if (out_of_time()) return {};
  SolveOptions options = options_;
  options.time_limit = deadline_.seconds_left() / 2;  // One hard question must leave time for the others.
  try {
    return work(options);
  } catch (const Failure&) {
    return {};
  } catch (const InputError&) {
    return {};
  }
}

}  // namespace fairc
