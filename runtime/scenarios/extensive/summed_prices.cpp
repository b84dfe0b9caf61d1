#include "runtime/scenarios/extensive/summed_prices.hpp"

#include "compiler/formulation/families.hpp"
#include "compiler/formulation/program.hpp"

namespace fairc {

SummedPrices::SummedPrices(const Problem& problem) : problem_(problem) {
  for (const PolicyLimit& limit : policy_limits(problem)) policies_.emplace(policy_origin(limit), policies_.size());
  prices.capacity.resize(problem.arc_count());
  prices.policies.resize(policies_.size());
  prices.period_budgets.resize(problem.periods.size());
}

void SummedPrices::add(const Origin& row, double price, double utilization) {
  if (price <= 0) return;
  if (row.family == &family::kCapacity || row.family == &family::kUtilized) {
    const LinkId link = row.index[0];
    const ArcId arc = row.index[1] == problem_.links[link].from ? forward_arc(link) : reverse_arc(link);
    prices.capacity[arc] += row.family == &family::kUtilized ? price * utilization : price;
  } else if (const auto policy = policies_.find(row); policy != policies_.end()) {
    prices.policies[policy->second] += price;
  }
}

void SummedPrices::add(const Problem& scenario, const Prices& own) {
  for (ArcId arc = 0; arc < own.capacity.size(); ++arc) prices.capacity[arc] += own.capacity[arc];
  const std::vector<PolicyLimit> limits = policy_limits(scenario);
  for (std::size_t i = 0; i < own.policies.size(); ++i) add(policy_origin(limits[i]), own.policies[i]);
}

}  // namespace fairc
