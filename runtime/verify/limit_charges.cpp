#include "runtime/verify/limit_charges.hpp"

#include "compiler/problem/policy_limits.hpp"

namespace fairc {
namespace {

void charge_terms(const Limit& limit, double price, LimitCharges& charges) {
  for (const auto& [quantity, id, factor] : limit.terms) {
    switch (quantity) {
      case Limit::Term::Quantity::Load:
        for (double& charge : charges.links[id].load) charge += price * factor;
        break;
      case Limit::Term::Quantity::Size: charges.links[id].size += price * factor; break;
      case Limit::Term::Quantity::Cost: charges.links[id].money += price * factor; break;
      case Limit::Term::Quantity::Throughput: charges.throughput[id] += price * factor;
    }
  }
}

}  // namespace

LimitCharges limit_charges(const Problem& problem, double budget_price, std::span<const double> policy_prices) {
  LimitCharges charges{.links = std::vector<LinkCharges>(problem.links.size(), {budget_price})};
  if (budget_price > 0) charges.supply = budget_price * problem.spendable();
  if (policy_prices.empty()) return charges;

  charges.throughput.resize(problem.demands.size());
  charges.subsidy.resize(problem.demands.size());
  std::vector<double> entering(problem.nodes.size());
  std::vector<double> sending(problem.nodes.size());
  std::vector<double> receiving(problem.nodes.size());
  std::vector<double> floors(problem.groups.size());
  std::vector<double> ceilings(problem.groups.size());
  const std::vector<PolicyLimit> limits = policy_limits(problem);
  for (std::size_t i = 0; i < limits.size(); ++i) {
    const auto [kind, id, bound] = limits[i];
    const double price = policy_prices[i];
    charges.supply += limits[i].is_floor() ? -price * bound : price * bound;
    switch (kind) {
      case PolicyLimit::Kind::NodeCapacity: entering[id] = price; break;
      case PolicyLimit::Kind::NodeSent: sending[id] = price; break;
      case PolicyLimit::Kind::NodeReceived: receiving[id] = price; break;
      case PolicyLimit::Kind::GroupMinimum: floors[id] = price; break;
      case PolicyLimit::Kind::GroupMaximum: ceilings[id] = price; break;
      case PolicyLimit::Kind::Own: charge_terms(problem.limits[id], price, charges);
    }
  }
  // A toll holds the price of the node that its arc enters, so a demand pays for its source apart.
  for (ArcId arc = 0; arc < problem.arc_count(); ++arc)
    charges.links[link_of(arc)].load[arc % 2] += entering[problem.head(arc)];
  for (DemandId id = 0; id < problem.demands.size(); ++id) {
    const Demand& demand = problem.demands[id];
    charges.throughput[id] += entering[demand.from] + sending[demand.from] + receiving[demand.to];
    if (!demand.group) continue;
    charges.throughput[id] += ceilings[*demand.group];
    charges.subsidy[id] = floors[*demand.group];
  }
  return charges;
}

}  // namespace fairc
