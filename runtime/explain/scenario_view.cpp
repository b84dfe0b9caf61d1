#include "runtime/explain/scenario_view.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "runtime/verify/party_numbers.hpp"
#include "runtime/verify/scenario_use.hpp"

namespace fairc {
namespace {

/// Returns the ids that the demands had.
std::vector<DemandId> keep_served(ScenarioProblem& scenario) {
  Problem& problem = scenario.problem;
  std::vector<DemandId> kept;
  std::vector<DemandId> new_ids(problem.demands.size());
  std::vector<Demand> demands;
  for (DemandId id = 0; id < new_ids.size(); ++id) {
    if (!scenario.serves(id)) continue;
    new_ids[id] = static_cast<DemandId>(kept.size());
    kept.push_back(id);
    demands.push_back(std::move(problem.demands[id]));
  }
  problem.demands = std::move(demands);
  for (Stage& stage : problem.stages) {
    for (DemandId& id : stage.demands) id = new_ids[id];
  }
  const auto is_of_demand = [](const Limit::Term& term) { return term.quantity == Limit::Term::Quantity::Throughput; };
  for (Limit& limit : problem.limits) {
    std::erase_if(limit.terms,
                  [&](const Limit::Term& term) { return is_of_demand(term) && !scenario.serves(term.id); });
    for (Limit::Term& term : limit.terms) term.id = is_of_demand(term) ? new_ids[term.id] : term.id;
  }
  return kept;
}

/// The most that could still be bought for the period, at the spec's own prices.
double money_left(const Problem& problem, const Allocation& allocation, std::size_t period) {
  const double in_all = problem.spendable() - allocation.cost;
  double most = problem.periods.empty() ? in_all : 0;
  for (std::size_t p = 0; p <= period && p < problem.periods.size(); ++p) {
    const double left = std::min(in_all, problem.periods[p].budget - allocation.periods[p].cost);
    most = std::max(most, left / problem.periods[p].price_factor);
  }
  return std::max(0.0, most);
}

void hold_purchases(const Problem& problem, const Allocation& allocation, ScenarioView& view) {
  const std::size_t period = scenario_at(problem, view.id).period;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    Link& link = view.problem.links[id];
    LinkAllocation& use = view.allocation.links[id];
    use.cost = allocation.links[id].cost;
    use.modules.resize(link.modules.size());
    for (const PeriodAllocation& earlier : std::span(allocation.periods).first(period + 1)) {
      const PeriodLink& paid = earlier.links[id];
      if (link.modules.empty()) link.installed += paid.bought;
      if (paid.setup) link.setup = 0;
      for (std::size_t m = 0; m < use.modules.size(); ++m) use.modules[m] += paid.modules[m];
    }
  }
  view.problem.budget = problem.reserves() + allocation.cost + money_left(problem, allocation, period);
}

/// The view's allocation with each demand on all the paths that it holds.
Allocation on_reservations(const ScenarioView& view, const std::vector<Reservation>& reserved) {
  Allocation held = view.allocation;
  for (DemandId id = 0; id < view.demands.size(); ++id) {
    held.demands[id].paths.clear();
    for (const Reservation& own : std::ranges::equal_range(reserved, view.demands[id], {}, &Reservation::demand)) {
      if (std::ranges::all_of(own.path, [&](ArcId arc) { return view.problem.has_arc(arc); }))
        held.demands[id].paths.push_back({own.path, own.flow});
    }
  }
  return held;
}

}  // namespace

ScenarioView view_of(const Problem& problem, const Allocation& allocation, ScenarioId id) {
  ScenarioProblem scenario = in_scenario(problem, id);
  std::erase_if(scenario.problem.stages, [&](const Stage& stage) {
    return !stage.minimizes() && (stage.demands.empty() || time_in_stage(problem, stage, id) == 0);
  });
  ScenarioView view{id, keep_served(scenario), std::move(scenario.problem)};
  view.goals = goals_of(view.problem);
  view.allocation = {.status = allocation.status,
                     .links = links_in(problem, allocation, id),
                     .cost = allocation.cost,
                     .utilization = allocation.utilization};
  const std::vector<const DemandAllocation*> demands = demands_in(problem, allocation, id);
  view.allocation.demands.reserve(view.demands.size());
  for (const DemandId demand : view.demands) view.allocation.demands.push_back(*demands[demand]);
  hold_purchases(problem, allocation, view);
  return view;
}

std::vector<Hold> holds_in(const Problem& problem, const Allocation& allocation, const ScenarioView& view) {
  const std::vector<Reservation>& reserved = allocation.periods[scenario_at(problem, view.id).period].reserved;
  std::vector<Hold> holds = problem.recovery == Recovery::Dedicated
                                ? find_holds(view.problem, view.goals, on_reservations(view, reserved), {})
                                : find_holds(view.problem, view.goals, view.allocation, {});
  std::map<std::pair<PolicyLimit::Kind, std::uint32_t>, PolicyId> spec_ids;
  for (const PolicyLimit& limit : policy_limits(problem))
    spec_ids.emplace(std::pair(limit.kind, limit.id), spec_ids.size());
  const std::vector<PolicyLimit> own_limits = policy_limits(view.problem);
  const std::vector<bool> covered = covered_demands(view.problem);
  for (DemandId id = 0; id < holds.size(); ++id) {
    Hold& hold = holds[id];
    for (const PolicyId policy : std::exchange(hold.policies, {})) {
      const auto found = spec_ids.find({own_limits[policy].kind, own_limits[policy].id});
      if (found != spec_ids.end()) hold.policies.push_back(found->second);
    }
    std::erase_if(hold.reasons, [&](HoldReason reason) {
      if (reason == HoldReason::Limits) return hold.policies.empty() && hold.closed_nodes.empty();
      return reason == HoldReason::Choices || (reason == HoldReason::Objective && covered[id]);
    });
  }
  return holds;
}

}  // namespace fairc
