#include "runtime/mip/incumbent/priced_links.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "runtime/mip/incumbent/module_cover.hpp"
#include "runtime/mip/incumbent/whole_routing.hpp"
#include "runtime/stages/methods.hpp"

namespace fairc {
namespace {

bool is_large_design(const SolveContext& context) {
  constexpr std::size_t kFewFlows = 10'000;
  const Problem& problem = context.problem;
  return !context.options.backend && problem.routing.mode != RoutingMode::Single && has_lumpy_links(problem) &&
         !problem.minimizes_utilization() && problem.demands.size() * problem.links.size() > kFewFlows;
}

std::optional<ConvexResult> solve_in_place_of(const SolveContext& context, const Problem& problem, const Goals& goals,
                                              bool finish) {
  if (!goals.is_concave() || problem.spendable() < 0) return std::nullopt;
  SolveOptions options = context.options;
  options.on_progress = nullptr;
  options.methods = {kProgressiveFilling, kParametricSimplex, kInteriorPoint};
  const SolveContext continuous{problem, goals, context.routes, options, context.deadline};
  ConvexResult result = solve_convex(continuous, *make_glpk_backend(), {.goals = goals, .finish = finish});
  if (result.allocation.status != Status::Optimal || !result.starved.empty()) return std::nullopt;
  return result;
}

/// Whether the draft fits its purchases, and nothing could be gained by other rates or paths.
bool needs_no_solving(const SolveContext& context, const Problem& fixed, Allocation& draft) {
  const auto has_running_costs = [](const Link& link) { return link.cost > 0 || link.usage_cost > 0; };
  if (!std::ranges::all_of(context.goals.stages, &Goal::minimizes_cost) || context.goals.stages.empty() ||
      !has_only_link_limits(context) || std::ranges::any_of(fixed.links, has_running_costs) || fixed.spendable() < 0)
    return false;
  tally(context.problem, context.goals, draft);
  for (LinkId id = 0; id < fixed.links.size(); ++id) {
    if (draft.links[id].size * (1 - kSolveRounding) > fixed.links[id].capacity) return false;
  }
  for (DemandId id = 0; id < draft.demands.size(); ++id) {
    const double least = context.goals.ranges[id].lower;
    if (std::abs(draft.demands[id].rate - least) > kSumRounding * least ||
        (least > 0 && draft.demands[id].paths.empty()))
      return false;
    set_rate(draft.demands[id], least);
  }
  draft.status = Status::Optimal;
  draft.objectives.clear();
  return true;
}

}  // namespace

std::optional<ConvexResult> relax_purchases(const SolveContext& context, const Goals& goals) {
  if (!is_large_design(context)) return std::nullopt;
  const Reach reach = reach_of(context.program, context.routes, bounds_of(context.program));
  double traffic = 0;
  for (DemandId id = 0; id < context.problem.demands.size(); ++id)
    traffic += reach.ceiling[id] * context.program.connections[id];
  Problem problem = context.problem;
  for (Link& link : problem.links) {
    link.capacity = std::min(link.capacity, size_limit(link, problem.spendable()));
    if (!link.modules.empty()) {
      const Module best = std::ranges::min(link.modules, {}, [](const Module& own) { return own.price / own.size; });
      link.cost += best.price / best.size;
    }
    const double most = std::min(link.capacity, traffic / link.max_utilization);
    if (most > 0) link.cost += link.setup / most;
    link.modules.clear();
    link.setup = 0;
  }
  std::optional<ConvexResult> result = solve_in_place_of(context, problem, goals, false);
  if (!result) return std::nullopt;
  Allocation& relaxed = result->allocation;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    const Link& link = context.problem.links[id];
    if (!link.modules.empty())
      relaxed.links[id].modules =
          ModuleCover(link.modules)
              .counts(std::max(0.0, relaxed.links[id].size * (1 - kSolveRounding) - link.installed));
  }
  tally(context.problem, goals, relaxed);
  return result;
}

std::optional<Allocation> rates_for_purchases(const SolveContext& context, const PurchasePlan& purchases,
                                              const Allocation& draft, bool finish) {
  if (!is_large_design(context)) return std::nullopt;
  Problem problem = context.problem;
  std::vector<double> spent(problem.links.size());
  for (LinkId id = 0; id < spent.size(); ++id) {
    Link& link = problem.links[id];
    for (std::size_t m = 0; m < link.modules.size(); ++m)
      spent[id] += link.modules[m].price * static_cast<double>(purchases.modules[id][m]);
    spent[id] += purchases.open[id] ? link.setup : 0;
    link.capacity =
        link.setup > 0 && !purchases.open[id] ? 0 : size_available(link, {.modules = purchases.modules[id]});
    link.modules.clear();
    link.setup = 0;
  }
  const auto pay = [](double& money, double amount) {
    money = amount <= money * (1 + kSumRounding) ? std::max(0.0, money - amount) : -1;
  };
  problem.budget = problem.spendable();
  for (TrafficClass& traffic_class : problem.classes) traffic_class.reserve = 0;
  pay(problem.budget, std::reduce(spent.begin(), spent.end()));
  for (Limit& limit : problem.limits) {
    double amount = 0;
    for (const Limit::Term& term : limit.is_of_money() ? limit.terms : std::vector<Limit::Term>())
      amount += term.factor * spent[term.id];
    pay(limit.bound, amount);
    if (limit.bound < 0) return std::nullopt;
  }
  if (Allocation as_it_is = draft; needs_no_solving(context, problem, as_it_is)) return as_it_is;

  std::optional<ConvexResult> result = solve_in_place_of(context, problem, context.goals, finish);
  if (!result) return std::nullopt;
  Allocation& allocation = result->allocation;
  allocation.objectives.clear();
  for (LinkId id = 0; id < spent.size(); ++id) {
    allocation.links[id].modules = purchases.modules[id];
    // More `capacity` is worth nothing where the purchases are what limits the link.
    if (allocation.prices && problem.links[id].capacity < context.problem.links[id].capacity)
      allocation.prices->capacity[forward_arc(id)] = allocation.prices->capacity[reverse_arc(id)] = 0;
  }
  return std::move(allocation);
}

}  // namespace fairc
