#include "runtime/explain/resolving.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/solve/solve.hpp"
#include "support/errors.hpp"
#include "support/tolerances.hpp"

namespace fairc {

Resolver::Resolver(const Problem& varied, const Goals& its_goals, const Allocation& its_optimum,
                   const SolveOptions& options)
    : problem(varied),
      goals(its_goals),
      optimum(its_optimum),
      options_(options),
      deadline_(Deadline::after(options.time_limit.value_or(kUnlimited))),
      accuracy_(has_integer_choices(varied, its_goals) ? std::max(options.gap, kContinuousGap) : kContinuousGap) {
  options_.on_progress = nullptr;
  options_.on_log = nullptr;
}

Allocation Resolver::solve_variant(const Problem& variant) const {
  if (deadline_.passed()) return {};
  SolveOptions options = options_;
  if (options.time_limit) options.time_limit = deadline_.seconds_left();
  try {
    return solve(variant, options);
  } catch (const Failure&) {
    return {};
  } catch (const InputError&) {
    return {};  // The variant's model is too large
  }
}

bool Resolver::differ(std::size_t stage, double before, double after) const {
  // What follows a smooth aggregate rests on its rates, which are less sure than its value.
  const bool blurred = std::ranges::any_of(std::span(goals.stages).first(stage), &Goal::is_smooth_aggregate);
  const Goal& goal = goals.stages[stage];
  const double scale = std::max(goal.gap_scale(before), goal.gap_scale(after));
  return std::abs(after - before) > 2 * std::max(accuracy_, blurred ? kPromisedRates : 0) * scale;
}

std::optional<Change> Resolver::first_change(const Problem& variant, const Allocation& allocation) const {
  const Goals varied = goals_of(variant);  // The top of achievement(n) moves with the budget
  for (std::size_t stage = 0; stage < goals.stages.size(); ++stage) {
    const Goal& goal = goals.stages[stage];
    std::vector<double> before{optimum.objectives[stage].value};
    std::vector<double> after{allocation.objectives[stage].value};
    if (!goal.minimizes() && goal.aggregate == Aggregate::Leximin) {
      std::ranges::sort(before = goal.outcomes(optimum.rates()));
      std::ranges::sort(after = varied.stages[stage].outcomes(allocation.rates()));
    }
    for (std::size_t rank = 0; rank < before.size(); ++rank) {
      if (!differ(stage, before[rank], after[rank])) continue;
      return Change{stage, rank, before[rank], after[rank], (after[rank] > before[rank]) != goal.minimizes()};
    }
  }
  return std::nullopt;
}

}  // namespace fairc
