#include "runtime/mip/integer_solver.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/mip/criteria_search.hpp"
#include "runtime/phrases.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

/// Hands out what is left and tidies the routing, if there is time.
void finish(const SolveContext& context, const Backend& backend, Allocation& allocation) {
  std::optional<Candidate> finished = best_for_choices(context, backend, allocation, true);
  if (!finished || finished->allocation.status != Status::Optimal) return;
  // On a step of a utility, a rate that moves by a rounding error loses much.
  for (std::size_t stage = 0; stage < context.goals.stages.size(); ++stage) {
    const Goal& goal = context.goals.stages[stage];
    const double before = allocation.objectives[stage].value;
    const double after = finished->allocation.objectives[stage].value;
    if (goal.gap(before, after) <= SolveOptions{}.gap / 10) continue;
    if (goal.outcome == OutcomeKind::Utility && after < before) return;
    break;
  }
  allocation = std::move(finished->allocation);
}

/// Replaces the purchases by the cheapest that carry the same rates. Those may leave new room, and then the
/// raised rates get their turn. Returns whether the purchases are proved to be the cheapest.
bool buy_cheapest(const SolveContext& context, const Backend& backend, const Deadline& deadline, int turns,
                  Allocation& allocation) {
  Goals goals{.stages = {{.minimizes_cost = true}}};
  for (DemandId id = 0; id < allocation.demands.size(); ++id) {
    // Rates that fill a module exactly must not need another for their rounding.
    const double rate = std::max(context.goals.ranges[id].lower, allocation.demands[id].rate * (1 - kSolveRounding));
    goals.ranges.push_back({rate, rate});
  }
  if (std::ranges::any_of(context.goals.stages, &Goal::minimizes_utilization))
    goals.stages.insert(goals.stages.begin(), {.minimizes_utilization = true});
  SolveOptions options = context.options;
  options.gap = std::min(options.gap, kContinuousGap);
  const SolveContext for_cost{context.problem, goals, context.routes, options, deadline};
  CriteriaSearch search(for_cost, backend);
  search.incumbent().offer(allocation);
  const Status status = search.run();
  const std::optional<Candidate>& best = search.incumbent().best();
  if (best && best->allocation.cost < allocation.cost * (1 - 1e-8)) {
    allocation.demands = best->allocation.demands;
    allocation.links = best->allocation.links;
    allocation.prices.reset();
    tally(context.problem, context.goals, allocation);
    const double cheapest = allocation.cost;
    finish(context, backend, allocation);
    if (status == Status::Optimal && allocation.cost > cheapest * (1 + 1e-7))
      return turns > 1 && buy_cheapest(context, backend, deadline, turns - 1, allocation);
  }
  return status == Status::Optimal;
}

void note_wide_gaps(const SolveContext& context, const Backend& backend, Allocation& allocation) {
  for (std::size_t stage = 0; stage < allocation.objectives.size(); ++stage) {
    const auto& [value, bound, outcomes] = allocation.objectives[stage];
    const double gap = context.goals.stages[stage].gap(value, bound);
    if (gap <= context.options.gap + kVerifyTolerance) continue;
    allocation.notes.push_back(
        fmt::format("the tolerances of {} leave stage {} with a gap of {:.1e}", backend.name(), stage + 1, gap));
  }
}

bool wants_cheapest_purchases(const SolveContext& context) {
  const std::vector<Goal>& stages = context.goals.stages;
  return std::ranges::any_of(context.problem.links, is_lumpy) && context.problem.routing.mode != RoutingMode::Single &&
         !stages.empty() && std::ranges::none_of(stages, &Goal::minimizes_cost);
}

}  // namespace

Allocation solve_integer(const SolveContext& context, const Backend& backend) {
  const auto start = std::chrono::steady_clock::now();
  CriteriaSearch search(context, backend);
  const Status status = search.run();
  if (!search.starved().empty()) return starvation(context, search.starved());
  if (status == Status::Infeasible || status == Status::Unbounded)
    return {.status = status, .unlimited = search.unlimited()};
  const std::optional<Candidate>& best = search.incumbent().best();
  if (!best || !std::ranges::all_of(best->values, [](double value) { return std::isfinite(value); })) {
    return {.status = Status::NoSolution, .notes = search.notes()};
  }

  Allocation allocation = best->allocation;
  finish(context, backend, allocation);
  if (wants_cheapest_purchases(context)) {
    // The objective is settled, so this gets no more time than that took, beyond a few seconds.
    constexpr int kMostTurns = 20;
    const double spent = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    if (!buy_cheapest(context, backend, context.deadline.within(std::max(10.0, spent)), kMostTurns, allocation) &&
        status == Status::Optimal) {
      allocation.notes.emplace_back(kCheaperPurchasesNote);
    }
  }
  allocation.status = status;
  allocation.method = search.method();
  allocation.notes.insert(allocation.notes.end(), search.notes().begin(), search.notes().end());
  allocation.objectives.clear();
  for (const double bound : search.stage_bounds()) allocation.objectives.push_back({.bound = bound});
  tally(context.problem, context.goals, allocation);
  allocation.levels = search.level_bounds();
  for (LevelBounds& levels : allocation.levels) {
    std::vector<double> outcomes = context.goals.stages[levels.stage].outcomes(allocation.rates());
    std::ranges::sort(outcomes);
    for (std::size_t k = 0; k < outcomes.size(); ++k) levels.bounds[k] = std::max(levels.bounds[k], outcomes[k]);
  }
  if (status == Status::Optimal) note_wide_gaps(context, backend, allocation);
  return allocation;
}

}  // namespace fairc
