#include "runtime/scenarios/hand_out.hpp"

#include <algorithm>

#include "compiler/scenarios/scenario_goals.hpp"
#include "runtime/scenario_demands.hpp"
#include "runtime/stages/stage_chain.hpp"

namespace fairc {
namespace {

/// The largest size that the first period's purchases allow. It is never less than the first scenario has.
double held_size(const Problem& problem, const Link& link, const PeriodLink& own, LinkId id, double utilization) {
  double size = link.capacity;
  if (link.cost > 0) size = std::min(size, link.installed + own.bought);
  if (link.setup > 0 && !own.setup) size = 0;
  if (problem.minimizes_utilization() && link.has_utilization())
    size = std::min(size, utilization * link.stated_capacity() / link.max_utilization);
  for (const Limit& limit : problem.limits) {
    const auto is_its_size = [id](const Limit::Term& term) {
      return term.quantity == Limit::Term::Quantity::Size && term.id == id;
    };
    if (std::ranges::any_of(limit.terms, is_its_size)) size = std::min(size, own.size);
  }
  return std::min(size, size_built(link, {.modules = own.modules}));
}

/// Takes away all prices, and limits the links to what the plan has paid for.
void hold_purchases(const Problem& problem, const Allocation& plan, Problem& first) {
  using Quantity = Limit::Term::Quantity;
  const std::vector<PeriodLink>& links = plan.periods.front().links;
  std::erase_if(first.limits, [](const Limit& limit) { return limit.is_of_money(); });
  for (Limit& limit : first.limits) {
    for (const Limit::Term& term : limit.terms)
      limit.bound -= term.quantity == Quantity::Size ? term.factor * links[term.id].size : 0;
    limit.bound = std::max(0.0, limit.bound);
    std::erase_if(limit.terms, [](const Limit::Term& term) { return term.quantity == Quantity::Size; });
  }
  const double factor = price_factor(problem, 0);
  for (LinkId id = 0; id < links.size(); ++id) {
    Link& link = first.links[id];
    const PeriodLink& own = links[id];
    if (link.usage_cost > 0) {
      double paid = own.cost / factor - link.cost * own.bought - (own.setup ? link.setup : 0);
      for (std::size_t m = 0; m < own.modules.size(); ++m)
        paid -= link.modules[m].price * static_cast<double>(own.modules[m]);
      const double load = plan.links[id].load + plan.links[id].reverse_load;
      first.limits.push_back(
          {link.name, {{Quantity::Load, id}}, std::max(load, own.size > 0 ? paid / link.usage_cost : 0)});
    }
    link.capacity = held_size(problem, link, own, id, plan.utilization);
    link.lifted_capacity.reset();
    link.cost = link.usage_cost = link.setup = 0;
    link.modules.clear();
  }
  first.budget = kUnlimited;
  first.stages.clear();
}

/// Under `single`, connections stay on their paths.
RouteCatalog routes_of_first(Problem& first, const Allocation& plan, const Deadline& deadline) {
  if (first.routing.mode != RoutingMode::Single) return RouteCatalog(first, deadline);
  first.routing = {};
  std::vector<std::vector<PathShare>> fixed(first.demands.size());
  for (DemandId id = 0; id < fixed.size(); ++id) {
    for (const PathFlow& route : plan.demands[id].paths)
      fixed[id].push_back(
          {route.path, static_cast<double>(route.connections) / static_cast<double>(first.demands[id].connections)});
  }
  return {first, std::move(fixed)};
}

/// No rate may fall below the plan's.
Goals fair_goals(Goals goals, const Allocation& plan) {
  goals.stages = {for_spare_room(std::move(goals.stages.back()))};
  for (DemandId id = 0; id < plan.demands.size(); ++id)
    goals.ranges[id].lower = std::min(plan.demands[id].rate, goals.ranges[id].upper);
  return goals;
}

/// A failure lists what differs from the intact scenario, so it must now list what it had in common with that.
void replace_first(const Problem& problem, const ScenarioProblem& first, std::vector<DemandAllocation> demands,
                   Allocation& plan) {
  for (ScenarioId id = 1; id <= problem.outages.size(); ++id) {
    const std::vector<const DemandAllocation*> own = demands_in(problem, plan, id);
    std::vector<std::pair<DemandId, DemandAllocation>> listed;
    for (DemandId demand = 0; demand < own.size(); ++demand) {
      if (own[demand] != nullptr && *own[demand] != demands[demand]) listed.emplace_back(demand, *own[demand]);
    }
    plan.scenarios[id].demands = std::move(listed);
  }
  plan.scenarios.front() = stored_scenario(first, std::move(demands), nullptr);
}

}  // namespace

bool hand_out_room(const Problem& problem, const SolveOptions& options, const Deadline& deadline, Allocation& plan) {
  if (problem.stages.empty() || problem.stages.back().minimizes()) return false;
  ScenarioProblem first = in_scenario(problem, 0);
  Goals goals = goals_in(problem, goals_of(problem), 0, first);
  if (goals.stages.back().parties.empty()) return false;
  goals = fair_goals(std::move(goals), plan);
  hold_purchases(problem, plan, first.problem);
  const RouteCatalog routes = routes_of_first(first.problem, plan, deadline);
  const SolveOptions quiet{.threads = options.threads};
  const SolveContext context{first.problem, goals, routes, quiet, deadline};

  // A rate that nothing limits stays at what the objective needs.
  const Reach reach = reach_of(context.program, routes, bounds_of(context.program));
  for (DemandId id = 0; id < plan.demands.size(); ++id) {
    if (reach.ceiling[id] == kUnlimited) goals.ranges[id].upper = goals.ranges[id].lower;
  }
  Allocation raised = solve_convex(context, *make_glpk_backend(), {goals}).allocation;
  if (!raised.has_rates()) return false;
  bool rose = false;
  for (DemandId id = 0; id < plan.demands.size(); ++id) {
    DemandAllocation& demand = raised.demands[id];
    const double before = plan.demands[id].rate;
    if (demand.rate < before * (1 - kNegligible)) return false;
    rose = rose || demand.rate > before * (1 + 100 * kNegligible);
    if (problem.routing.mode != RoutingMode::Single) continue;
    demand.paths = plan.demands[id].paths;
    for (PathFlow& route : demand.paths) route.flow = demand.rate * static_cast<double>(route.connections);
  }
  if (rose) replace_first(problem, first, std::move(raised.demands), plan);
  return rose;
}

}  // namespace fairc
