#include "runtime/explain/next_steps.hpp"

#include <algorithm>

#include "runtime/saturation.hpp"

namespace fairc {
namespace {

constexpr int kMostBudgetsTried = 24;

NextStep try_limit(const Resolver& resolver, SpecLimit which, double limit) {
  const Problem variant = which.set_to(resolver.problem, limit);
  Allocation found = resolver.solve_variant(variant);
  NextStep step{which, limit};
  if (!found.has_rates()) return step;
  step.optimal = found.status == Status::Optimal;
  const std::optional<Change> change = resolver.first_change(variant, found);
  if (!change || !change->is_gain) {
    if (step.optimal) step.verdict = StepVerdict::DoesNotHelp;
    return step;
  }
  step.verdict = StepVerdict::Helps;
  step.change = *change;
  for (const StageResult& stage : found.objectives) step.values.push_back(stage.value);
  step.links = std::move(found.links);
  return step;
}

/// The cheapest module or set-up, or without any a tenth of the budget.
double first_increment(const Resolver& resolver) {
  double cheapest = kUnlimited;
  for (const Link& link : resolver.problem.links) {
    if (link.failed) continue;
    if (link.setup > 0) cheapest = std::min(cheapest, link.setup);
    for (const Module& module : link.modules) {
      if (module.price > 0) cheapest = std::min(cheapest, module.price);
    }
  }
  return cheapest < kUnlimited ? cheapest : SpecLimit{}.extent(resolver.problem, resolver.optimum) / 10;
}

double budget_needed(const Problem& problem, const NextStep& step) {
  double total = problem.reserves();
  for (const LinkAllocation& use : step.links) total += use.cost;
  return total;
}

/// The top of achievement(n) may be what the budget buys, so that the objective itself changes with the budget.
bool objective_follows_budget(const Problem& problem) {
  return std::ranges::any_of(problem.stages, [&](const Stage& stage) {
    const auto has_no_top = [&](DemandId id) { return problem.demands[id].maximum == kUnlimited; };
    return stage.outcome.kind == OutcomeKind::AchievementPieces && std::ranges::any_of(stage.demands, has_no_top);
  });
}

/// Lowers the budget to just under what the purchase needs, for as long as a cheaper one helps too.
NextStep cheapest_that_helps(const Resolver& resolver, NextStep step) {
  const Problem& problem = resolver.problem;
  for (int tried = 0; tried < kMostBudgetsTried; ++tried) {
    const double needed = budget_needed(problem, step);
    if (needed <= problem.budget) break;
    step.limit = needed;
    const double lower = needed * (1 - 10 * kSaturationTolerance);
    NextStep cheaper = try_limit(resolver, {}, lower);
    step.least = cheaper.verdict == StepVerdict::DoesNotHelp;
    // Where every bit of money is spent, capacity is bought by the unit, and there is no least purchase.
    if (cheaper.verdict != StepVerdict::Helps || reaches(budget_needed(problem, cheaper), lower)) break;
    step = std::move(cheaper);
  }
  return step;
}

NextStep next_purchase(const Resolver& resolver) {
  const double budget = resolver.problem.budget;
  const bool comparable = !objective_follows_budget(resolver.problem);
  double increment = first_increment(resolver);
  NextStep step = try_limit(resolver, {}, budget + increment);
  if (step.verdict == StepVerdict::DoesNotHelp && comparable) {
    NextStep without_limit = try_limit(resolver, {}, kUnlimited);
    if (without_limit.verdict == StepVerdict::DoesNotHelp) return without_limit;
  }
  for (int tried = 0; step.verdict == StepVerdict::DoesNotHelp && tried < kMostBudgetsTried; ++tried) {
    NextStep larger = try_limit(resolver, {}, budget + (increment *= 2));
    if (larger.verdict == StepVerdict::Unsettled) break;
    step = std::move(larger);
  }
  return step.verdict == StepVerdict::Helps && comparable ? cheapest_that_helps(resolver, std::move(step)) : step;
}

}  // namespace

std::string_view verdict_name(StepVerdict verdict) {
  switch (verdict) {
    case StepVerdict::Helps: return "helps";
    case StepVerdict::DoesNotHelp: return "does_not_help";
    case StepVerdict::Unsettled: break;
  }
  return "unsettled";
}

bool budget_may_matter(const Problem& problem) {
  return problem.budget < kUnlimited && !problem.stages.empty() && !problem.stages.front().minimizes_cost;
}

std::vector<NextStep> find_next_steps(const Resolver& resolver, std::span<const SpecLimit> reached) {
  std::vector<NextStep> steps;
  if (budget_may_matter(resolver.problem)) steps.push_back(next_purchase(resolver));
  for (const SpecLimit& limit : reached) {
    const double bound = limit.bound_in(resolver.problem);
    if (bound > 0)
      steps.push_back(try_limit(resolver, limit, limit.is_floor(resolver.problem) ? bound / 2 : 2 * bound));
  }
  return steps;
}

}  // namespace fairc
