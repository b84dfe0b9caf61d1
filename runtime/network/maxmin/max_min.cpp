#include <cmath>

#include <fmt/core.h>

#include "runtime/network/maxmin/filling.hpp"

namespace fairc::maxmin {
namespace {

bool is_continuous_max_min(const Problem& problem, const Goals& goals) {
  if (goals.stages.size() != 1 || problem.routing.mode == RoutingMode::Single) return false;
  const Goal& goal = goals.stages.front();
  if (goal.minimizes_cost || (goal.aggregate != Aggregate::Leximin && goal.aggregate != Aggregate::Min)) return false;
  return std::ranges::none_of(problem.links, [](const Link& link) { return !link.modules.empty() || link.setup > 0; });
}

bool keeps_limits(const Problem& problem, const Allocation& allocation) {
  constexpr double kMostOverload = 1 + 1e-8;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    if (!(allocation.links[id].size <= problem.links[id].capacity * kMostOverload)) return false;
  }
  return allocation.cost <= problem.spendable() * kMostOverload;
}

std::optional<Allocation> allocation_of(const SolveContext& context, const Claims& claims, const Resources& resources,
                                        Filling filling) {
  const Goal& goal = context.goals.stages.front();
  double bound = claims.worst_top;
  std::vector<double> row_prices(resources.size());
  if (filling.first && claims.outcome.value(filling.first->level) < bound) {
    bound = claims.outcome.value(filling.first->level);
    const double gain = claims.outcome.slope(filling.first->level);
    // Where the outcome starts vertically, as alpha(0.5) does at 0, no number is its price.
    std::ranges::transform(filling.first->row_prices, row_prices.begin(),
                           [&](double price) { return std::isfinite(gain * price) ? gain * price : 0; });
  }

  Allocation allocation{.status = filling.complete ? Status::Optimal : Status::Feasible,
                        .demands = std::move(filling.demands),
                        .objectives = {{.bound = bound}}};
  if (filling.complete) allocation.prices = resources.prices(row_prices);
  tally(context.problem, context.goals, allocation);
  const StageResult& result = allocation.objectives.front();
  if (!std::isfinite(result.value) || !keeps_limits(context.problem, allocation)) return std::nullopt;
  if (filling.complete && !(goal.gap(result.value, result.bound) <= kContinuousGap)) return std::nullopt;
  return allocation;
}

}  // namespace

void report_level(const SolveContext& context, const Claims& claims, std::size_t number, double first_level) {
  if (!context.options.on_progress) return;
  Progress progress{fmt::format("level {}", number)};
  const double outcome = claims.outcome.value(first_level);
  if (std::isfinite(outcome)) progress.value = std::min(outcome, claims.worst_top);
  context.options.on_progress(progress);
}

}  // namespace fairc::maxmin

namespace fairc {

std::optional<Allocation> solve_max_min(const SolveContext& context) {
  if (!maxmin::is_continuous_max_min(context.problem, context.goals) || context.problem.spendable() <= 0)
    return std::nullopt;
  const std::optional<maxmin::Claims> claims = maxmin::claims_of(context);
  if (!claims) return std::nullopt;
  const maxmin::Resources resources(context.problem);

  bool has_choices = !resources.purchases().empty();
  bool has_fixed_splits = false;
  for (DemandId id = 0; id < claims->demands.size(); ++id) {
    has_fixed_splits = has_fixed_splits || context.routes.fixed(id).size() > 1;
    has_choices = has_choices || (context.routes.freedom(id) != Freedom::Fixed && claims->demands[id].upper > 0);
  }
  if (has_choices && (!claims->proportional || has_fixed_splits)) return std::nullopt;

  const auto fill = has_choices ? maxmin::fill_free_routes : maxmin::fill_fixed_routes;
  std::optional<maxmin::Filling> filling = fill(context, *claims, resources);
  if (!filling) return std::nullopt;
  std::optional<Allocation> allocation = maxmin::allocation_of(context, *claims, resources, std::move(*filling));
  if (allocation) allocation->method = has_choices ? "parametric simplex" : "progressive filling";
  return allocation;
}

}  // namespace fairc
