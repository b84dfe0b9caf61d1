#include <algorithm>
#include <cmath>

#include "runtime/lp_series/stage_optimum.hpp"

namespace fairc {
namespace {

/// Sizes the rates by what the goal makes of them. Returns whether one was so far off that the LP is not to be trusted.
bool resize_by_use(const Goal& goal, const LpStep& step, NetworkPlan& plan) {
  bool far_off = false;
  const std::vector<double> useful = useful_rates(goal, step.rates);
  for (std::size_t i = 0; i < useful.size(); ++i) {
    double& size = plan.rate_sizes[goal.parties[i]];
    if (useful[i] == 0 || useful[i] > 1e-2 * size) continue;
    size = useful[i];
    far_off = true;
  }
  return far_off;
}

/// The value that the goal would have with rates of the expected size: what its rounding errors are relative to.
double expected_value(const ConvexProgram& program, const Goal& goal) {
  if (goal.minimizes_utilization) return 0;
  if (!goal.minimizes_cost) return std::abs(goal.value(program.plan.rate_sizes));
  double dearest = 0;
  for (const Link& link : program.context.problem.links) dearest = std::max(dearest, link.cost + link.usage_cost);
  return program.plan.rate_sizes.empty() ? 0 : dearest * std::ranges::max(program.plan.rate_sizes);
}

}  // namespace

LpStep optimize_linear(ConvexProgram& program, std::size_t stage, StageProof& proof) {
  const Goal& goal = program.goals.stages[stage];
  const auto aim = [&](ModelBuilder&, const NetworkModel&, ObjectiveModel& objectives) {
    objectives.optimize({stage});
  };
  program.task->report("solving an LP");
  LpStep step = program.optimize(aim);
  // Under `worst` and `owa`, wide demands count with the rates of narrow ones.
  if (goal.aggregate != Aggregate::Sum && resize_by_use(goal, step, program.plan)) step = program.optimize(aim);
  // At a value of 0 the relative gap has no scale, and rounding must not pass for one.
  const bool is_zero = std::abs(step.objective) <= step.noise() * expected_value(program, goal) &&
                       goal.value(step.rates, step.expense) == 0;
  proof.bound = is_zero ? 0 : step.objective;
  proof.prices = step.prices;
  return step;
}

}  // namespace fairc
