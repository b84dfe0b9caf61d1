#include "runtime/solve/continuous.hpp"

#include "runtime/solve/convex/convex_solver.hpp"

namespace fairc {

namespace {

/// A budget with a price is spent in full in every optimum, so then no routing is cheaper than another.
bool may_be_cheaper(const Problem& problem, const Allocation& allocation) {
  const bool budget_binds = allocation.prices && allocation.prices->budget > 0;
  return allocation.cost > 0 && !(budget_binds && allocation.cost >= problem.spendable() * (1 - 1e-7));
}

}  // namespace

std::optional<Allocation> solve_on_network(const SolveContext& context) {
  if (context.options.backend) return std::nullopt;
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
  ConvexResult result = solve_convex(context, backend, {plan_split_network(context, backend), context.goals});
  if (!result.starved.empty()) return starvation(context.problem, result.starved);
  if (result.allocation.has_rates()) tally(context.problem, context.goals, result.allocation);
  return std::move(result.allocation);
}

}  // namespace fairc
