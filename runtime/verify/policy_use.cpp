#include "runtime/verify/policy_use.hpp"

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

}  // namespace

std::vector<double> policy_uses(const Problem& problem, std::span<const PolicyLimit> limits,
                                std::span<const LinkAllocation> links, std::span<const double> rates) {
  if (limits.empty()) return {};
  std::vector<double> sent(problem.nodes.size());
  std::vector<double> received(problem.nodes.size());
  std::vector<double> leaving(problem.nodes.size());
  std::vector<double> grouped(problem.groups.size());
  for (DemandId id = 0; id < rates.size(); ++id) {
    const Demand& demand = problem.demands[id];
    const double throughput = static_cast<double>(demand.connections) * rates[id];
    sent[demand.from] += throughput;
    received[demand.to] += throughput;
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
      case PolicyLimit::Kind::NodeCapacity: use = leaving[id] + received[id]; break;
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
  for (const double use : policy_uses(problem, limits, allocation.links, allocation.rates())) {
    const PolicyLimit& limit = limits[states.size()];
    states.push_back(
        {limit, use,
         limit.is_floor() ? use <= limit.bound * (1 + kVerifyTolerance) : use >= limit.bound * (1 - kVerifyTolerance)});
  }
  return states;
}

}  // namespace fairc
