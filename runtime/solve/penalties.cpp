#include "runtime/solve/penalties.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "compiler/formulation/plan.hpp"

namespace fairc {
namespace {

// As multiples of the numbers that matter.
constexpr double kHugePenalty = 1e5;
constexpr double kMildPenalty = 1e3;

/// Raises the first point of each broken line that lies far below all later points of its stage.
std::optional<Goals> with_mild_first_points(const Goals& goals) {
  std::optional<Goals> mild;
  for (std::size_t stage = 0; stage < goals.stages.size(); ++stage) {
    const std::vector<Curve>& curves = goals.stages[stage].curves;
    double usual = 1;
    for (const Curve& curve : curves) {
      for (std::size_t k = 1; k < curve.points.size(); ++k) usual = std::max(usual, std::abs(curve.points[k].y));
    }
    for (std::size_t i = 0; i < curves.size(); ++i) {
      if (!goals.stages[stage].sets.empty() || curves[i].points.size() < 2 ||
          curves[i].points.front().y > -kHugePenalty * usual)
        continue;
      if (!mild) mild = goals;
      Curve& curve = mild->stages[stage].curves[i];
      curve.points.front().y = -kMildPenalty * usual;
      if (curves[i].concave() && !curve.concave()) curve = curves[i];
    }
  }
  return mild;
}

/// Whether no rate lies on a piece that was changed. One that misses its end by rounding is put there.
bool clears_first_pieces(const Goals& goals, const Goals& mild, Allocation& allocation) {
  for (std::size_t stage = 0; stage < goals.stages.size(); ++stage) {
    const Goal& goal = goals.stages[stage];
    for (std::size_t i = 0; i < goal.curves.size(); ++i) {
      if (goal.curves[i].points == mild.stages[stage].curves[i].points) continue;
      DemandAllocation& demand = allocation.demands[goal.parties[i]];
      const double end = goal.curves[i].points[1].x;
      if (demand.rate < end * (1 - kNegligible)) return false;
      demand.rate = std::max(demand.rate, end);
    }
  }
  return true;
}

Allocation optimize_around_first_points(const SolveContext& context, const Optimizer& optimize) {
  const std::optional<Goals> mild = with_mild_first_points(context.goals);
  if (!mild) return optimize(context);
  Allocation allocation = optimize({context.problem, *mild, context.routes, context.options, context.deadline});
  if (!allocation.has_rates()) return allocation;
  if (!clears_first_pieces(context.goals, *mild, allocation)) {
    if (Allocation exact = optimize(context); exact.has_rates()) return exact;
    allocation.status = Status::Feasible;
  }
  allocation.prices.reset();  // At the end of a first piece, they may rest on its slope
  tally(context.problem, context.goals, allocation);
  return allocation;
}

/// Lowers the prices that dwarf the cost of `known`, and that it does not pay.
std::optional<Problem> with_mild_prices(const Problem& problem, const Allocation& known) {
  double traffic = 0;
  bool costs_limit_routes = false;  // Through `same_cost`
  for (DemandId id = 0; id < problem.demands.size(); ++id) {
    traffic += known.demands[id].rate * static_cast<double>(problem.demands[id].connections);
    costs_limit_routes |= problem.routing.mode == RoutingMode::Single && same_cost_matters(problem, id);
  }
  std::vector<Link> links = problem.links;
  bool any_huge = false;
  const auto soften = [&](double& price, double amount) {
    any_huge |= price * amount > kHugePenalty * known.cost;
    if (price * amount > kMildPenalty * known.cost) price = kMildPenalty * known.cost / amount;
  };
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    Link& link = links[id];
    soften(link.setup, 1);
    for (Module& module : link.modules) soften(module.price, 1);
    if (known.links[id].size == 0) soften(link.usage_cost, traffic);
    if (known.links[id].size <= link.installed && !costs_limit_routes) soften(link.cost, traffic);
  }
  if (!any_huge) return std::nullopt;
  Problem mild = problem;
  mild.links = std::move(links);
  return mild;
}

}  // namespace

Allocation optimize_around_penalties(const SolveContext& context, const Optimizer& optimize) {
  Allocation best = optimize_around_first_points(context, optimize);
  const bool cost_counts =
      std::ranges::any_of(context.goals.stages, &Goal::minimizes_cost) && context.problem.limits.empty();
  // A much cheaper allocation may show further prices to be huge.
  for (double before = kUnlimited; cost_counts && best.has_rates() && best.cost > 0 && best.cost < before / 10;) {
    before = best.cost;
    const std::optional<Problem> mild = with_mild_prices(context.problem, best);
    if (!mild) break;
    Allocation again = optimize_around_first_points(
        {*mild, context.goals, context.routes, context.options, context.deadline}, optimize);
    if (again.status != Status::Optimal) break;
    const double mild_cost = again.cost;
    tally(context.problem, context.goals, again);
    if (again.cost > mild_cost * (1 + kContinuousGap / 10)) break;
    if (!context.goals.stages.front().minimizes_cost) again.prices = best.prices;
    best = std::move(again);
  }
  return best;
}

}  // namespace fairc
