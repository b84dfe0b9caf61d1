#include "runtime/solve/solve.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "runtime/solve/continuous.hpp"
#include "runtime/solve/integer/incumbent.hpp"
#include "runtime/solve/integer/integer_solver.hpp"
#include "runtime/verify/price_proof.hpp"
#include "runtime/verify/tolerance.hpp"
#include "runtime/verify/verifier.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

/// The language makes this infeasible, whatever the demand's weight or stage.
bool has_stranded_demand(const SolveContext& context) {
  const auto is_stranded = [&](DemandId id) { return context.routes.freedom(id) == Freedom::None; };
  return std::ranges::any_of(context.goals.stages, [&](const Goal& goal) {
    return !goal.demands.empty() && goal.curves.front().needs_rate() && std::ranges::any_of(goal.demands, is_stranded);
  });
}

std::shared_ptr<const Backend> backend_for(const SolveOptions& options) {
  return options.backend ? options.backend : make_glpk_backend();
}

/// Another solver works to its own tolerances, and may round its answer.
void allow_for_rounding(const Problem& problem, const Goals& goals, Allocation& allocation) {
  constexpr int kEnoughDigits = 8;
  if (allocation.digits < kEnoughDigits) {
    allocation.notes.push_back(fmt::format("{} writes {} digits, so the rates and the gap hold about {}",
                                           allocation.method, allocation.digits, allocation.digits - 2));
  }
  if (!offers_price_proof(problem, goals, allocation)) return;
  const double bound = allocation.objectives.front().bound;
  const double proved = price_bound(problem, goals, RouteCatalog(problem), *allocation.prices);
  if (proved > bound && goals.stages.front().gap(bound, proved) > kVerifyTolerance) {
    allocation.prices.reset();
    allocation.notes.push_back(
        fmt::format("the prices from {} are too rough to prove the bound, and are left out", allocation.method));
  }
}

void check_answer(const Problem& problem, const SolveOptions& options, const Allocation& allocation) {
  const double tolerance = tolerance_for_digits(allocation.digits);
  const std::vector<Violation> violations = verify(problem, allocation, tolerance, options.gap);
  if (violations.empty()) return;
  throw Failure(
      fmt::format("the answer from {} did not pass the check: {}", allocation.method, violations.front().message));
}

}  // namespace

bool has_integer_choices(const Problem& problem, const Goals& goals) {
  const auto is_concave = [](const Goal& goal) { return std::ranges::all_of(goal.curves, &Curve::concave); };
  return problem.routing.mode == RoutingMode::Single || std::ranges::any_of(problem.links, is_lumpy) ||
         !std::ranges::all_of(goals.stages, is_concave);
}

Allocation solve_goals(const Problem& problem, const Goals& goals, const SolveOptions& options) {
  constexpr double kIntegerTimeLimit = 60;
  const bool integer = has_integer_choices(problem, goals);
  const Deadline deadline = Deadline::after(options.time_limit.value_or(integer ? kIntegerTimeLimit : kUnlimited));
  const RouteCatalog routes(problem);
  const SolveContext context{problem, goals, routes, options, deadline};
  const std::shared_ptr<const Backend> backend = backend_for(options);

  Allocation allocation{.status = Status::Infeasible};
  if (!has_stranded_demand(context)) {
    allocation = integer ? solve_integer(context, *backend) : solve_continuous(context, *backend);
  }
  const auto is_finite = [](const StageResult& stage) { return std::isfinite(stage.value); };
  if (allocation.status == Status::Feasible && !std::ranges::all_of(allocation.objectives, is_finite)) allocation = {};
  if (allocation.method.empty()) allocation.method = backend->name();
  return allocation;
}

Allocation solve_with_choices(const Problem& problem, const Allocation& held, const SolveOptions& options) {
  const Goals goals = goals_of(problem);
  if (!has_integer_choices(problem, goals)) return solve(problem, options);
  const RouteCatalog routes(problem);
  const SolveContext context{problem, goals, routes, options, Deadline::after(options.time_limit.value_or(kUnlimited))};
  std::optional<Candidate> best = best_for_choices(context, *backend_for(options), held, false);
  if (best && best->starved.empty()) return std::move(best->allocation);
  return {.status = context.deadline.passed() ? Status::NoSolution : Status::Infeasible};
}

Allocation solve(const Problem& problem, const SolveOptions& options) {
  const Goals goals = goals_of(problem);
  Allocation allocation = solve_goals(problem, goals, options);
  if (!allocation.has_rates()) return allocation;
  if (options.backend && !options.backend->warm_starts()) allow_for_rounding(problem, goals, allocation);
  check_answer(problem, options, allocation);
  return allocation;
}

}  // namespace fairc
