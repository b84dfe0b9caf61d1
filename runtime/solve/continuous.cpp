#include "runtime/solve/continuous.hpp"

#include "runtime/solve/convex/convex_solver.hpp"

namespace fairc {

namespace {

/// A budget with a price is spent in full in every optimum, so then no routing is cheaper than another.
bool may_be_cheaper(const Problem& problem, const Allocation& allocation) {
  const bool budget_binds = allocation.prices && allocation.prices->budget > 0;
  return allocation.cost > 0 && !(budget_binds && allocation.cost >= problem.spendable() * (1 - 1e-7));
}

/// An Infeasible result if the max-min method proves that some demand must stay below its minimum. On a backbone that
/// takes a small part of the time that the LPs need to find out.
std::optional<Allocation> refute_minimums(const SolveContext& context) {
  Goals shares{.stages = {{.aggregate = Aggregate::Min, .outcome = OutcomeKind::Share, .tails = {{}}}}};
  Goal& goal = shares.stages.front();
  for (DemandId id = 0; id < context.goals.ranges.size(); ++id) {
    const double minimum = context.goals.ranges[id].lower;
    shares.ranges.push_back({0, minimum});
    if (minimum == 0) continue;
    goal.demands.push_back(id);
    goal.curves.push_back({.factor = 1 / minimum});
    goal.weights.push_back(1);
  }
  if (context.options.backend || goal.demands.empty() || !has_only_link_limits(context)) return std::nullopt;
  const auto best = solve_max_min({context.problem, shares, context.routes, context.options, context.deadline});
  if (!best || best->objectives.front().bound >= 1 - kContinuousGap) return std::nullopt;
  return Allocation{.status = Status::Infeasible, .method = best->method};
}

}  // namespace

std::optional<Allocation> solve_on_network(const SolveContext& context) {
  if (context.options.backend || !has_only_link_limits(context)) return std::nullopt;
  std::optional<Allocation> allocation = solve_concave_sum(context);
  return allocation ? std::move(allocation) : solve_max_min(context);
}

Allocation solve_continuous(const SolveContext& context, const Backend& backend) {
  if (std::optional<Allocation> allocation = solve_on_network(context)) {
    if (allocation->status == Status::Optimal && may_be_cheaper(context.problem, *allocation)) {
      if (!reroute_at_least_cost(context, backend, *allocation)) allocation->status = Status::Feasible;
      tally(context.problem, context.goals, *allocation);
    }
    return std::move(*allocation);
  }
  if (std::optional<Allocation> refuted = refute_minimums(context)) return std::move(*refuted);
  ConvexResult result = solve_convex(context, backend, {plan_split_network(context, backend), context.goals});
  if (!result.starved.empty()) return starvation(context, result.starved);
  if (result.allocation.has_rates()) tally(context.problem, context.goals, result.allocation);
  return std::move(result.allocation);
}

}  // namespace fairc
