// Methods that exploit the network's structure and need no LP solver.
//
// Each returns nothing if the Problem is not of its kind (infeasible and unbounded ones included) or if it could not
// prove its answer; the caller then turns to an LP solver. Otherwise the allocation is tallied, has its method, bounds
// and prices, and is Optimal, or Feasible if the deadline passed.
#pragma once

#include <algorithm>
#include <optional>

#include "compiler/formulation/program.hpp"
#include "compiler/routing/route_catalog.hpp"
#include "runtime/allocation.hpp"
#include "runtime/solve_options.hpp"
#include "support/deadline.hpp"

namespace fairc {

/// A Problem with all that is worked out once before solving it.
struct SolveContext {
  const Problem& problem;
  const Goals& goals;
  const RouteCatalog& routes;
  const SolveOptions& options;
  Deadline deadline;
  Program program = lower(problem, goals);
};

/// Whether capacities and the budget are the only limits, and each party is a demand that counts like any other.
inline bool has_only_link_limits(const SolveContext& context) {
  const Program& program = context.program;
  const auto is_plain_link = [](const Link& link) { return link.max_utilization == 1; };
  const auto is_plain_goal = [](const Goal& goal) { return goal.aggregate == Aggregate::Sum || !goal.is_weighted(); };
  return program.first_policy_row == program.rows.size() && program.rows[program.utilization_row].variables.empty() &&
         context.goals.sets.empty() && std::ranges::all_of(context.problem.links, is_plain_link) &&
         std::ranges::all_of(context.goals.stages, is_plain_goal) &&
         std::ranges::all_of(context.problem.nodes, &Node::transit);
}

/// One stage that sums smooth concave outcomes, with no integer choices.
std::optional<Allocation> solve_concave_sum(const SolveContext& context);

/// One `leximin` or `min` stage with no integer choices.
std::optional<Allocation> solve_max_min(const SolveContext& context);

}  // namespace fairc
