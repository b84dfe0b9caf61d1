#include "runtime/mip/budget_search.hpp"

#include <cmath>

#include "runtime/mip/design/level_search.hpp"
#include "runtime/mip/design/round_purchases.hpp"
#include "runtime/mip/incumbent/whole_routing.hpp"

namespace fairc {
namespace {

/// A curved outcome, or a tail, takes rows and columns for each party. With more, the tree cannot hold the model.
constexpr std::size_t kManyParties = 100;

/// The least rise of all rates together at which the criterion reaches the level.
std::vector<double> raised_rates(const Goals& goals, std::size_t criterion, const std::vector<double>& rates,
                                 double level) {
  std::vector<double> raised = rates;
  const auto reaches = [&](double rise) {
    for (DemandId id = 0; id < rates.size(); ++id)
      raised[id] = std::min(goals.ranges[id].upper, rates[id] * (1 + rise));
    return criterion_values(goals, raised, {})[criterion] >= level;
  };
  double short_of = 0;
  double enough = 1;
  while (enough - short_of > kContinuousGap) {
    const double rise = (short_of + enough) / 2;
    (reaches(rise) ? enough : short_of) = rise;
  }
  reaches(enough);
  return raised;
}

}  // namespace

bool suits_budget_search(const SolveContext& context, const Incumbent& incumbent, std::size_t criterion) {
  const Criterion aim = incumbent.criteria()[criterion];
  const Goal& goal = context.goals.stages[aim.stage];
  const bool is_linear_sum = goal.aggregate == Aggregate::Sum && !goal.is_smooth();
  return !context.options.backend && context.problem.routing.mode != RoutingMode::Single &&
         has_lumpy_links(context.problem) && !is_small_design(context.problem) && !goal.minimizes() &&
         std::isfinite(incumbent.best()->values[criterion]) && incumbent.allowance(criterion).spendable < kUnlimited &&
         (is_worst_outcome(goal, aim) || (aim.rank == 0 && !is_linear_sum && goal.parties.size() > kManyParties));
}

double search_within_budget(const SolveContext& context, const ChoiceModel& choices, std::size_t criterion,
                            double bound, Incumbent& incumbent) {
  if (bound == kUnlimited) return bound;
  const Criterion aim = incumbent.criteria()[criterion];
  const bool is_worst = is_worst_outcome(context.goals.stages[aim.stage], aim);
  const auto least_rates = [&](double level) {
    if (!is_worst) return raised_rates(context.goals, criterion, incumbent.best()->allocation.rates(), level);
    const Goal& goal = context.goals.stages[aim.stage];
    std::vector<double> rates(context.goals.ranges.size());
    for (std::size_t i = 0; i < goal.parties.size(); ++i) rates[goal.parties[i]] = goal.curves[i].rate_for(level);
    return rates;
  };
  DesignLevels levels{
      .design_at = [&](double level) { return choices.least_cost_design(criterion, least_rates(level)); },
      .reached = [&] { return incumbent.best()->values[criterion]; },
      .allowed_gap =
          [&] {
            // At a value of 0 no gap is small, so the search on the plain model has to take over.
            const double scale = incumbent.gap_scale(criterion, incumbent.best()->values);
            return scale > 0 ? std::max(context.options.gap, kContinuousGap) * scale : kIntegerGap * bound;
          }};
  if (context.options.on_progress) {
    levels.on_progress = [&](double proved) {
      context.options.on_progress(
          {fmt::format("cheapening designs for stage {}", aim.stage + 1), levels.reached(), proved});
    };
  }
  return search_levels(context, levels, incumbent.allowance(criterion).spendable, bound, is_worst, incumbent);
}

}  // namespace fairc
