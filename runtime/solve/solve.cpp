#include "runtime/solve/solve.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "compiler/extensive/extensive_form.hpp"
#include "runtime/lp_series/convex_program.hpp"
#include "runtime/mip/incumbent/incumbent.hpp"
#include "runtime/mip/integer_solver.hpp"
#include "runtime/scenarios/solve_scenarios.hpp"
#include "runtime/solve/penalties.hpp"
#include "runtime/stages/methods.hpp"
#include "runtime/stages/stage_chain.hpp"
#include "runtime/verify/price_proof.hpp"
#include "runtime/verify/tolerance.hpp"
#include "runtime/verify/verifier.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

bool has_whole_choices(const Problem& problem) {
  return problem.routing.mode == RoutingMode::Single || std::ranges::any_of(problem.links, is_lumpy);
}

/// The language makes this infeasible, whatever the demand's weight or stage.
bool has_stranded_demand(const SolveContext& context) {
  const auto is_stranded = [&](DemandId id) { return context.routes.freedom(id) == Freedom::None; };
  return std::ranges::any_of(context.goals.stages, [&](const Goal& goal) {
    if (goal.parties.empty() || !goal.curves.front().needs_rate()) return false;
    if (goal.sets.empty()) return std::ranges::any_of(goal.parties, is_stranded);
    return std::ranges::any_of(goal.sets, [&](const Party& set) {
      return std::ranges::all_of(set.members, is_stranded, &Party::Member::demand);
    });
  });
}

std::shared_ptr<const Backend> backend_for(const SolveOptions& options) {
  return options.backend ? options.backend : make_glpk_backend();
}

/// Whether the prices are offered as a proof of the first bound, and prove less.
bool has_weak_proof(const SolveContext& context, const Allocation& allocation) {
  if (!offers_price_proof(context.problem, context.goals, allocation)) return false;
  const double bound = allocation.objectives.front().bound;
  const double proved = price_bound(context.problem, context.goals, context.routes, *allocation.prices);
  return proved > bound && context.goals.stages.front().gap(bound, proved) > kVerifyTolerance;
}

/// Another solver works to its own tolerances, and may round its answer.
void allow_for_rounding(const SolveContext& context, Allocation& allocation) {
  constexpr int kEnoughDigits = 8;
  if (allocation.digits < kEnoughDigits) {
    allocation.notes.push_back(fmt::format("{} writes {} digits, so the rates and the gap hold about {}",
                                           allocation.method, allocation.digits, allocation.digits - 2));
  }
  if (has_weak_proof(context, allocation)) {
    allocation.prices.reset();
    allocation.notes.push_back(
        fmt::format("the prices from {} are too rough to prove the bound, and are left out", allocation.method));
  }
}

/// A method's bound also uses the most that each rate could reach, which the verifier's proof does not.
void keep_to_proof(const SolveContext& context, Allocation& allocation) {
  if (!has_weak_proof(context, allocation)) return;
  if (allocation.prices->outcome_weights.empty()) {
    allocation.prices.reset();
  } else {
    allocation.prices->outcome_weights.clear();
  }
}

void check_answer(const Problem& problem, const Allocation& allocation, const SolveOptions& options,
                  const RouteCatalog* routes) {
  const double tolerance = tolerance_for_digits(allocation.digits);
  const std::vector<Violation> violations =
      verify(problem, allocation, tolerance, std::max(options.gap, kIntegerGap), routes, options.threads);
  if (violations.empty()) return;
  throw Failure(
      fmt::format("the answer from {} did not pass the check: {}", allocation.method, violations.front().message));
}

bool has_overflowed(const Goals& goals, const Allocation& allocation) {
  for (std::size_t stage = 0; stage < goals.stages.size(); ++stage) {
    if (goals.stages[stage].outcome == OutcomeKind::Alpha && !std::isfinite(allocation.objectives[stage].value))
      return true;
  }
  return false;
}

Allocation solve_continuous(const SolveContext& context, const Backend& backend) {
  // A stopped solve still has to list its paths and fill them, which takes seconds for half a million demands.
  const double left = context.deadline.seconds_left();
  const double reserve =
      std::clamp(kSecondsForEachDemand * static_cast<double>(context.problem.demands.size()) - 0.5, 0.0, left / 2);
  SolveContext hurried = context;
  hurried.deadline = context.deadline.within(left - reserve);
  ConvexResult result = solve_convex(hurried, backend, {context.goals});
  return result.starved.empty() ? std::move(result.allocation) : starvation(context, result.starved);
}

/// On fixed routes, progressive filling needs the outcomes only to rise. Nothing if it does not apply.
std::optional<Allocation> fill_rising_outcomes(const SolveContext& context, const Backend& backend) {
  const Goals& goals = context.goals;
  if (context.options.backend || has_whole_choices(context.problem) || goals.stages.size() != 1 ||
      !goals.stages.front().is_max_min())
    return std::nullopt;
  Goals fairly = goals;
  Goal& goal = fairly.stages.front();
  goal.aggregate = Aggregate::Leximin;
  for (std::size_t i = 0; i < goal.parties.size(); ++i) {
    const std::vector<Point>& points = goal.curves[i].points;
    const auto is_level = [](const Point& point, const Point& next) { return next.y == point.y; };
    const auto first_level = std::ranges::adjacent_find(points, is_level);
    if (goals.ranges[goal.parties[i]].upper > (first_level == points.end() ? points.back() : *first_level).x)
      return std::nullopt;
  }
  SolveOptions options = context.options;
  options.methods = {kProgressiveFilling};
  Allocation allocation = solve_convex({context.problem, goals, context.routes, options, context.deadline}, backend,
                                       {.goals = std::move(fairly), .finish = false})
                              .allocation;
  return allocation.status == Status::NoSolution ? std::nullopt : std::optional(std::move(allocation));
}

Allocation optimize_goals(const SolveContext& context) {
  const std::shared_ptr<const Backend> backend = backend_for(context.options);
  Allocation allocation{.status = Status::Infeasible};
  if (!has_stranded_demand(context)) {
    allocation = optimize_around_penalties(context, [&](const SolveContext& mild) {
      if (!has_integer_choices(mild.problem, mild.goals)) return solve_continuous(mild, *backend);
      std::optional<Allocation> filled = fill_rising_outcomes(mild, *backend);
      return filled ? std::move(*filled) : solve_integer(mild, *backend);
    });
  }
  const auto is_finite = [](const StageResult& stage) { return std::isfinite(stage.value); };
  if (allocation.status == Status::Feasible && !std::ranges::all_of(allocation.objectives, is_finite)) allocation = {};
  if (allocation.status == Status::Optimal && has_overflowed(context.goals, allocation)) throw AlphaTooLarge();
  if (allocation.method.empty()) allocation.method = backend->name();
  return allocation;
}

/// Starts the clock and lists the admissible paths, for `work` to use.
Allocation with_routes(const Problem& problem, const Goals& goals, const SolveOptions& options,
                       const std::function<Allocation(const SolveContext&)>& work) {
  const Deadline deadline = options.deadline(has_integer_choices(problem, goals));
  std::optional<RouteCatalog> routes;
  try {
    routes.emplace(problem, deadline);
  } catch (const OutOfTime&) {
    return {.status = Status::NoSolution,
            .method = backend_for(options)->name(),
            .notes = {"stopped while listing the admissible paths"}};
  }
  return work({problem, goals, *routes, options, deadline});
}

}  // namespace

bool has_integer_choices(const Problem& problem, const Goals& goals) {
  if (problem.has_scenarios()) return has_whole_choices_in_scenarios(problem);
  return has_whole_choices(problem) || !goals.is_concave();
}

Allocation solve_goals(const Problem& problem, const Goals& goals, const SolveOptions& options) {
  return with_routes(problem, goals, options, optimize_goals);
}

Allocation solve_with_choices(const Problem& problem, const Allocation& held, const SolveOptions& options) {
  const Goals goals = goals_of(problem);
  if (!has_integer_choices(problem, goals)) return solve(problem, options);
  SolveOptions unhurried = options;
  unhurried.time_limit = options.time_limit.value_or(kUnlimited);
  return with_routes(problem, goals, unhurried, [&](const SolveContext& context) -> Allocation {
    std::optional<Candidate> best = best_for_choices(context, *backend_for(options), held, false);
    if (best && best->starved.empty()) return std::move(best->allocation);
    return {.status = context.deadline.passed() ? Status::NoSolution : Status::Infeasible};
  });
}

Allocation solve(const Problem& problem, const SolveOptions& options) {
  if (problem.has_scenarios()) {
    Allocation plan = solve_scenarios(problem, options);
    if (plan.has_rates()) check_answer(problem, plan, options, nullptr);
    return plan;
  }
  return with_routes(problem, goals_of(problem), options, [&](const SolveContext& context) {
    Allocation allocation = optimize_goals(context);
    if (!allocation.has_rates()) return allocation;
    if (options.backend && !options.backend->warm_starts()) allow_for_rounding(context, allocation);
    if (allocation.prices && (!allocation.prices->outcome_weights.empty() || allocation.status != Status::Optimal))
      keep_to_proof(context, allocation);
    check_answer(problem, allocation, options, &context.routes);
    return allocation;
  });
}

}  // namespace fairc
