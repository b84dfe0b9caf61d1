#include "runtime/explain/spec_limit.hpp"

#include <algorithm>

#include "runtime/saturation.hpp"

namespace fairc {

bool SpecLimit::is_floor(const Problem& problem) const { return policy && policy_limits(problem)[*policy].is_floor(); }

double SpecLimit::bound_in(const Problem& problem) const {
  if (policy) return policy_limits(problem)[*policy].bound;
  return link ? problem.links[*link].stated_capacity() : problem.budget;
}

Problem SpecLimit::set_to(Problem problem, double bound) const {
  if (policy) {
    policy_bound(problem, policy_limits(problem)[*policy]) = bound;
  } else if (link) {
    Link& changed = problem.links[*link];
    (changed.lifted_capacity ? *changed.lifted_capacity : changed.capacity) = bound;
  } else {
    problem.budget = bound;
  }
  return problem;
}

Problem SpecLimit::eased_by(const Problem& problem, double step) const {
  return set_to(problem, bound_in(problem) + (is_floor(problem) ? -step : step));
}

double SpecLimit::price_in(const Prices& prices) const {
  if (policy) return prices.policies.empty() ? 0 : prices.policies[*policy];
  return link ? link_price(prices, *link) : prices.budget;
}

double SpecLimit::extent(const Problem& problem, const Allocation& allocation) const {
  const double own = is_budget() ? problem.spendable() : bound_in(problem);
  if (own > 0) return own;
  const bool of_money = policy ? policy_limits(problem)[*policy].is_of_money(problem) : !link;
  double smallest = kUnlimited;
  for (const LinkAllocation& use : allocation.links) {
    if (!of_money && use.size > 0) smallest = std::min(smallest, use.size);
  }
  return smallest < kUnlimited ? smallest : 1;
}

}  // namespace fairc
