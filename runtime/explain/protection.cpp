#include "runtime/explain/protection.hpp"

#include "runtime/solve/solve.hpp"
#include "support/errors.hpp"

namespace fairc {

std::optional<UnprotectedPlan> plan_unprotected(const Problem& problem, const Allocation& allocation,
                                                const SolveOptions& options) {
  if (problem.outages.empty() || problem.stages.empty() || allocation.status != Status::Optimal) return std::nullopt;
  Problem unprotected = problem;
  unprotected.outages.clear();
  try {
    const Allocation found = solve(unprotected, options);
    if (found.status != Status::Optimal) return std::nullopt;
    UnprotectedPlan plan{found.cost};
    for (const StageResult& stage : found.objectives) plan.values.push_back(stage.value);
    return plan;
  } catch (const Failure&) {
    return std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace fairc
