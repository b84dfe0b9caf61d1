#include "runtime/verify/policy_use.hpp"

#include <algorithm>

#include "runtime/verify/scenario_use.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

double quantity_of(const Problem& problem, const Limit::Term& term, std::span<const LinkAllocation> links,
                   std::span<const double> rates) {
  switch (term.quantity) {
    case Limit::Term::Quantity::Load: return links[term.id].load + links[term.id].reverse_load;
    case Limit::Term::Quantity::Size: return links[term.id].size;
    case Limit::Term::Quantity::Cost: return links[term.id].cost;
    case Limit::Term::Quantity::Throughput: break;
  }
  return static_cast<double>(problem.demands[term.id].connections) * rates[term.id];
}

PolicyState state_at(const PolicyLimit& limit, double use) {
  return {limit, use,
          limit.is_floor() ? use <= limit.bound * (1 + kVerifyTolerance) : use >= limit.bound * (1 - kVerifyTolerance)};
}

/// 1 where the use meets the bound, and less where there is room.
double tightness(const PolicyState& state) {
  if (state.binding) return 1;
  return state.is_floor() ? state.bound / state.use : state.use / state.bound;
}

/// Replaces each state by that in the scenario, where this is tighter.
void tighten(const Problem& problem, const Allocation& allocation, ScenarioId id, std::vector<PolicyState>& states) {
  std::vector<PolicyLimit> limits(states.begin(), states.end());
  const auto is_of_group = [](const PolicyLimit& limit) {
    return limit.is_floor() || limit.kind == PolicyLimit::Kind::GroupMaximum;
  };
  const std::vector<const DemandAllocation*> demands = demands_in(problem, allocation, id);
  std::vector<bool> is_served(problem.groups.size());
  if (std::ranges::any_of(limits, is_of_group)) {
    Problem own = in_scenario(problem, id).problem;
    for (PolicyLimit& limit : limits) limit.bound = policy_bound(own, limit);
    for (DemandId demand = 0; demand < demands.size(); ++demand) {
      if (demands[demand] != nullptr && own.demands[demand].group) is_served[*own.demands[demand].group] = true;
    }
  }
  const PeriodAllocation& period = allocation.periods[scenario_at(problem, id).period];
  std::vector<LinkAllocation> links = links_in(problem, allocation, id);
  for (LinkId link = 0; link < links.size(); ++link) links[link].size = period.links[link].size;
  const std::vector<double> uses =
      policy_uses(problem, limits, links, rates_of(demands), reserved_totals(problem, period));
  for (PolicyId i = 0; i < limits.size(); ++i) {
    const PolicyLimit& limit = limits[i];
    const bool lapses = is_of_group(limit) && (!is_served[limit.id] || (limit.is_floor() && limit.bound == 0));
    if (lapses || limit.is_of_money(problem)) continue;
    const PolicyState state = state_at(limit, uses[i]);
    if (states[i].scenario && tightness(state) <= tightness(states[i]) * (1 + kNegligible)) continue;
    states[i] = state;
    states[i].scenario = id;
  }
}

}  // namespace

std::vector<double> policy_uses(const Problem& problem, std::span<const PolicyLimit> limits,
                                std::span<const LinkAllocation> links, std::span<const double> rates,
                                std::span<const double> reserved) {
  if (limits.empty()) return {};
  std::vector<double> sent(problem.nodes.size());
  std::vector<double> received(problem.nodes.size());
  std::vector<double> leaving(problem.nodes.size());
  std::vector<double> ending(problem.nodes.size());
  std::vector<double> grouped(problem.groups.size());
  for (DemandId id = 0; id < rates.size(); ++id) {
    const Demand& demand = problem.demands[id];
    const double throughput = static_cast<double>(demand.connections) * rates[id];
    sent[demand.from] += throughput;
    received[demand.to] += throughput;
    ending[demand.to] += reserved.empty() ? throughput : reserved[id];
    if (demand.group) grouped[*demand.group] += throughput;
  }
  for (LinkId id = 0; id < links.size(); ++id) {
    leaving[problem.links[id].from] += links[id].load;
    leaving[problem.links[id].to] += links[id].reverse_load;
  }

  std::vector<double> uses;
  for (const auto& [kind, id, bound] : limits) {
    double& use = uses.emplace_back();
    switch (kind) {
      // Each unit at a node either leaves it or ends there.
      case PolicyLimit::Kind::NodeCapacity: use = leaving[id] + ending[id]; break;
      case PolicyLimit::Kind::NodeSent: use = sent[id]; break;
      case PolicyLimit::Kind::NodeReceived: use = received[id]; break;
      case PolicyLimit::Kind::GroupMinimum:
      case PolicyLimit::Kind::GroupMaximum: use = grouped[id]; break;
      case PolicyLimit::Kind::Own:
        for (const Limit::Term& term : problem.limits[id].terms)
          use += term.factor * quantity_of(problem, term, links, rates);
    }
  }
  return uses;
}

std::vector<PolicyState> policy_states(const Problem& problem, const Allocation& allocation) {
  const std::vector<PolicyLimit> limits = policy_limits(problem);
  std::vector<PolicyState> states;
  for (const double use : policy_uses(problem, limits, allocation.links, allocation.rates()))
    states.push_back(state_at(limits[states.size()], use));
  for (ScenarioId id = 0; !limits.empty() && id < allocation.scenarios.size(); ++id)
    tighten(problem, allocation, id, states);
  return states;
}

}  // namespace fairc
