#include "runtime/network/concave/fitting.hpp"

#include <algorithm>
#include <cmath>

namespace fairc::concave {
namespace {

bool exceeds_limit(double amount, double limit) {
  constexpr double kRounding = 1e-12;  // Of a sum of many flows
  return amount > limit * (1 + kRounding);
}

bool keeps_limits(const Problem& problem, const Allocation& allocation) {
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    if (exceeds_limit(allocation.links[id].size, problem.links[id].capacity)) return false;
  }
  return !exceeds_limit(allocation.cost, problem.spendable());
}

/// Keeps this part of the rate above the minimum.
void keep_part(DemandAllocation& demand, double minimum, double part) {
  if (part >= 1 || demand.rate <= minimum) return;
  const double rate = minimum + part * (demand.rate - minimum);
  for (PathFlow& path : demand.paths) path.flow *= rate / demand.rate;
  demand.rate = rate;
}

/// How far from `least` towards `amount` a convex quantity can go within the limit.
double part_that_fits(double least, double amount, double limit) {
  if (!exceeds_limit(amount, limit)) return 1;
  return least < limit ? (limit - least) / (amount - least) : 0;
}

void lower_rates_to_fit(const Problem& problem, const Goals& goals, Allocation& allocation) {
  Allocation least{.demands = allocation.demands};
  for (DemandId id = 0; id < problem.demands.size(); ++id) keep_part(least.demands[id], goals.ranges[id].lower, 0);
  tally(problem, goals, least);

  std::vector<double> link_parts;
  link_parts.reserve(problem.links.size());
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    link_parts.push_back(part_that_fits(least.links[id].size, allocation.links[id].size, problem.links[id].capacity));
  }
  const double budget_part = part_that_fits(least.cost, allocation.cost, problem.spendable());
  for (DemandId id = 0; id < problem.demands.size(); ++id) {
    double part = budget_part;
    for (const PathFlow& path : allocation.demands[id].paths) {
      for (const ArcId arc : path.path) part = std::min(part, link_parts[link_of(arc)]);
    }
    keep_part(allocation.demands[id], goals.ranges[id].lower, part);
  }
  tally(problem, goals, allocation);
}

}  // namespace

std::optional<Allocation> fitted_allocation(const Problem& problem, const Goals& goals,
                                            std::vector<DemandAllocation> demands) {
  Allocation allocation{.status = Status::Feasible, .demands = std::move(demands)};
  tally(problem, goals, allocation);
  if (!keeps_limits(problem, allocation)) lower_rates_to_fit(problem, goals, allocation);
  if (!keeps_limits(problem, allocation) || !std::isfinite(allocation.objectives.front().value)) return std::nullopt;
  return allocation;
}

}  // namespace fairc::concave
