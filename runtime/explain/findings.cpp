#include "runtime/explain/findings.hpp"

#include <algorithm>

#include "runtime/explain/plan_findings.hpp"
#include "runtime/saturation.hpp"
#include "runtime/solve/solve.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

/// How much solving again a question gets when nobody asked for it.
struct Allowance {
  std::size_t demands_times_links;
  std::size_t links;
  double seconds;
};

constexpr Allowance kForUniqueness{400, 10, 1};
constexpr Allowance kForLaterStages{5000, 40, 1};
constexpr Allowance kForNextSteps{5000, 10, 2};
/// With --probe-prices and no time limit.
constexpr double kSecondsForAllNextSteps = 60;

class UpgradeStudy {
 public:
  UpgradeStudy(const Problem& problem, const Allocation& allocation, const SolveOptions& options, PriceProbing probing)
      : problem_(problem), allocation_(allocation), options_(options), probing_(probing) {}

  void add_to(Findings& findings) const {
    Upgrades& upgrades = findings.upgrades;
    upgrades = allows(kForUniqueness)
                   ? probe_upgrades(problem_, allocation_, options_for(kForUniqueness), links_for(kForUniqueness))
                   : rank_upgrades(problem_, allocation_);
    upgrades.choices_held = has_integer_choices(problem_, findings.goals);
    if (upgrades.choices_held) forget_slopes(upgrades);
    if (probing_ == PriceProbing::Ties) return;
    if (upgrades.choices_held) {
      if (allows(kForNextSteps)) findings.next_steps = next_steps(findings);
    } else if (allows(kForLaterStages)) {
      measure_stage_gains({problem_, findings.goals, allocation_, options_for(kForLaterStages)},
                          links_for(kForLaterStages), upgrades);
    }
  }

 private:
  [[nodiscard]] bool allows(const Allowance& allowance) const {
    if (allocation_.status != Status::Optimal || problem_.stages.empty()) return false;
    return probing_ == PriceProbing::All ||
           problem_.demands.size() * problem_.links.size() <= allowance.demands_times_links;
  }

  /// Unasked solves are in-process, because starting another solver this often is not cheap. They add at most a tenth
  /// to a time limit.
  [[nodiscard]] SolveOptions options_for(const Allowance& allowance) const {
    if (probing_ == PriceProbing::All) return options_;
    return {.time_limit = std::min(allowance.seconds, options_.time_limit.value_or(kUnlimited) / 20),
            .gap = options_.gap,
            .threads = options_.threads};
  }

  [[nodiscard]] std::size_t links_for(const Allowance& allowance) const {
    return probing_ == PriceProbing::All ? problem_.links.size() + policy_limits(problem_).size() : allowance.links;
  }

  /// Other choices may gain more and lose less than the slopes say.
  static void forget_slopes(Upgrades& upgrades) {
    for (Worth& worth : upgrades.links) worth.gain = worth.loss = std::nullopt;
    for (Worth& worth : upgrades.policies) worth.gain = worth.loss = std::nullopt;
    if (upgrades.budget) upgrades.budget->gain = upgrades.budget->loss = std::nullopt;
  }

  [[nodiscard]] std::vector<NextStep> next_steps(const Findings& findings) const {
    std::vector<SpecLimit> full(findings.upgrades.links.begin(), findings.upgrades.links.end());
    for (LinkId id = 0; !allocation_.prices && id < problem_.links.size(); ++id) {
      if (is_limiting(problem_, allocation_, id)) full.push_back({id});
    }
    full.resize(std::min(full.size(), links_for(kForNextSteps)));
    const std::size_t most = full.size() + links_for(kForNextSteps);
    for (PolicyId id = 0; id < findings.policies.size() && full.size() < most; ++id) {
      // Money that is left may still be too little for a module.
      const PolicyState& state = findings.policies[id];
      if (state.binding || state.is_of_money(problem_)) full.push_back({.policy = id});
    }
    SolveOptions options = options_for(kForNextSteps);
    options.time_limit = options.time_limit.value_or(kSecondsForAllNextSteps);
    return find_next_steps({problem_, findings.goals, allocation_, options}, full);
  }

  const Problem& problem_;
  const Allocation& allocation_;
  const SolveOptions& options_;
  PriceProbing probing_;
};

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

const Stage* leading_stage(const Problem& problem) {
  const auto found = std::ranges::find(problem.stages, false, &Stage::minimizes);
  return found == problem.stages.end() ? nullptr : &*found;
}

Findings examine(const Problem& problem, const Allocation& allocation, const SolveOptions& options,
                 PriceProbing probing) {
  Findings findings;
  if (allocation.status == Status::Infeasible) findings.conflict = conflict_found(problem, options);
  if (allocation.unlimited) findings.unbounded = explain_unbounded(problem, *allocation.unlimited);
  if (problem.has_scenarios()) {
    examine_plan(problem, allocation, options, probing, findings);
    return findings;
  }
  findings.goals = goals_of(problem);
  if (!allocation.has_rates()) return findings;

  const std::vector<double> rates = allocation.rates();
  findings.outcomes = findings.goals.reported_outcomes(rates);
  findings.policies = policy_states(problem, allocation);
  UpgradeStudy(problem, allocation, options, probing).add_to(findings);
  findings.holds = find_holds(problem, findings.goals, allocation, findings.upgrades);
  findings.parties = party_results(problem, findings.goals, rates, findings.holds);
  findings.fairness = measure_fairness(problem, rates);
  findings.outcome_fairness = measure_outcomes(findings.goals, rates);
  return findings;
}

}  // namespace fairc
