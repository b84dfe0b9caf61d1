#include "runtime/explain/plan_findings.hpp"

#include <algorithm>
#include <map>
#include <memory>
#include <utility>

#include "runtime/solve/solve.hpp"
#include "runtime/verify/party_numbers.hpp"
#include "support/parallel.hpp"

namespace fairc {
namespace {

/// What the worst cases and the unprotected plan get when nobody asked for them.
constexpr std::size_t kDemandsInWorstCases = 200'000;
constexpr double kSecondsForUnprotected = 3;

std::vector<Hold> find_worst_holds(const Problem& problem, const Allocation& allocation, const PlanFindings& plan,
                                   bool at_any_price, unsigned threads) {
  std::vector<Hold> holds(problem.demands.size());
  std::map<ScenarioId, std::vector<DemandId>> by_scenario;
  const std::vector<bool> covered = covered_demands(problem);
  for (DemandId id = 0; id < holds.size(); ++id) {
    if (!plan.demands[id].worst) continue;
    if (covered[id]) {
      by_scenario[plan.demands[id].worst->scenario].push_back(id);
    } else {
      holds[id].reasons = {HoldReason::Objective};
    }
  }
  if (!at_any_price && by_scenario.size() * holds.size() > kDemandsInWorstCases) return holds;
  const std::vector<std::pair<ScenarioId, std::vector<DemandId>>> cases(by_scenario.begin(), by_scenario.end());
  parallel_for(cases.size(), threads, [&](std::size_t i, unsigned) {
    const ScenarioView view = view_of(problem, allocation, cases[i].first);
    std::vector<Hold> found = holds_in(problem, allocation, view);
    for (const DemandId id : cases[i].second)
      holds[id] = std::move(found[std::ranges::lower_bound(view.demands, id) - view.demands.begin()]);
  });
  return holds;
}

void examine_first(const Problem& problem, const Allocation& allocation, PlanFindings& plan, Findings& findings) {
  plan.first = view_of(problem, allocation, 0);
  const std::vector<double> rates = plan.first.allocation.rates();
  Findings& own = plan.of_first;
  own.goals = plan.first.goals;
  own.outcomes = own.goals.reported_outcomes(rates);
  own.holds = holds_in(problem, allocation, plan.first);
  own.policies = findings.policies;
  own.outcome_fairness = measure_outcomes(own.goals, rates);
  findings.fairness = own.fairness = measure_fairness(plan.first.problem, rates);
  findings.outcomes.resize(problem.demands.size());
  findings.holds.resize(problem.demands.size());
  for (std::size_t i = 0; i < rates.size(); ++i) {
    findings.outcomes[plan.first.demands[i]] = own.outcomes[i];
    findings.holds[plan.first.demands[i]] = own.holds[i];
  }
}

SolveOptions options_for_unprotected(const SolveOptions& options, PriceProbing probing) {
  if (probing == PriceProbing::All) return options;
  return {.time_limit = std::min(kSecondsForUnprotected, options.time_limit.value_or(kUnlimited) / 10),
          .gap = options.gap,
          .threads = options.threads};
}

}  // namespace

void examine_plan(const Problem& problem, const Allocation& allocation, const SolveOptions& options,
                  PriceProbing probing, Findings& findings) {
  PlanGoals counted = plan_goals(problem, allocation);
  findings.goals = std::move(counted.goals);
  if (!allocation.has_rates()) return;
  const auto plan = std::make_shared<PlanFindings>(
      PlanFindings{measure_survival(problem, allocation, options.threads), std::move(counted.numbers)});
  findings.policies = policy_states(problem, allocation);
  examine_first(problem, allocation, *plan, findings);
  plan->worst_holds = find_worst_holds(problem, allocation, *plan, probing == PriceProbing::All, options.threads);
  findings.upgrades = rank_plan_upgrades(problem, allocation, findings.policies);
  findings.upgrades.choices_held = has_integer_choices(problem, plan->first.goals);
  findings.parties = plan_party_results(problem, findings.goals, plan->numbers, allocation.rates(), findings.holds);
  for (std::size_t stage = 0; stage < plan->numbers.size(); ++stage) {
    if (!plan->numbers[stage].empty())
      findings.outcome_fairness.push_back(measure_stage(findings.goals, stage, plan->numbers[stage]));
  }
  if (probing != PriceProbing::Ties)
    plan->unprotected = plan_unprotected(problem, allocation, options_for_unprotected(options, probing));
  findings.plan = plan;
}

}  // namespace fairc
