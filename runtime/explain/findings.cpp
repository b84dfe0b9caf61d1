#include "runtime/explain/findings.hpp"

#include <algorithm>

#include "support/errors.hpp"

namespace fairc {
namespace {

constexpr std::size_t kLinksProbedUnasked = 10;
constexpr double kSecondsProbingUnasked = 1;

Upgrades upgrades_found(const Problem& problem, const Allocation& allocation, const SolveOptions& options,
                        PriceProbing probing) {
  if (probing == PriceProbing::All) return probe_upgrades(problem, allocation, options, problem.links.size());
  if (probing == PriceProbing::None || !probing_is_cheap(problem, allocation))
    return rank_upgrades(problem, allocation);
  try {
    // In-process, because starting another solver this often is not cheap.
    return probe_upgrades(problem, allocation, {.time_limit = kSecondsProbingUnasked, .threads = options.threads},
                          kLinksProbedUnasked);
  } catch (const Failure&) {
    return rank_upgrades(problem, allocation);  // Its prices are marked as not settled
  }
}

Conflict conflict_found(const Problem& problem, const SolveOptions& options) {
  try {
    return explain_infeasible(problem, options);
  } catch (const Failure& failure) {
    return {.summary = std::string("The spec is infeasible, and the search for the cause failed: ") + failure.what()};
  }
}

}  // namespace

const Goal* leading_goal(const Goals& goals) {
  const auto found = std::ranges::find(goals.stages, false, &Goal::minimizes);
  return found == goals.stages.end() ? nullptr : &*found;
}

Findings examine(const Problem& problem, const Allocation& allocation, const SolveOptions& options,
                 PriceProbing probing) {
  Findings findings{.goals = goals_of(problem)};
  if (allocation.status == Status::Infeasible) findings.conflict = conflict_found(problem, options);
  if (allocation.unlimited) findings.unbounded = explain_unbounded(problem, *allocation.unlimited);
  if (!allocation.has_rates()) return findings;

  const std::vector<double> rates = allocation.rates();
  findings.outcomes = findings.goals.reported_outcomes(rates);
  findings.holds = find_holds(problem, allocation);
  findings.upgrades = upgrades_found(problem, allocation, options, probing);
  findings.fairness = measure_fairness(problem, rates);
  if (const Goal* goal = leading_goal(findings.goals))
    findings.outcome_lorenz = cumulative_ordered(goal->outcomes(rates));
  return findings;
}

}  // namespace fairc
