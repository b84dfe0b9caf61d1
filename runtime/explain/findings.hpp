// Everything that a report says about an allocation beyond its own numbers.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "runtime/explain/conflict/conflict.hpp"
#include "runtime/explain/holds.hpp"
#include "runtime/explain/next_steps.hpp"
#include "runtime/explain/party_results.hpp"
#include "runtime/explain/unbounded.hpp"
#include "runtime/explain/upgrades.hpp"
#include "runtime/fairness/measures.hpp"
#include "runtime/verify/policy_use.hpp"

namespace fairc {

/// How much solving may go into what more capacity or money would gain.
enum class PriceProbing : std::uint8_t {
  Ties,  ///< Only what bears on the prices and on the links that hold a demand back, and only if that is cheap
  IfCheap,
  All,
};

struct PlanFindings;

/// With scenarios, the outcomes, holds and fairness of the rates are those of the first, which has neither an outcome
/// nor a reason for a demand that is absent. The parties' outcomes and their fairness are the stages' own numbers.
struct Findings {
  Goals goals;  ///< With scenarios, see PlanGoals

  // These are filled if the allocation has rates.
  std::vector<std::optional<double>> outcomes;  ///< See Goals::reported_outcomes
  std::vector<Hold> holds;
  std::vector<PartyResult> parties;
  std::vector<PolicyState> policies;
  Upgrades upgrades;
  /// With integer choices; absent if they were not looked for.
  std::optional<std::vector<NextStep>> next_steps;
  Fairness fairness;
  std::vector<OutcomeFairness> outcome_fairness;  ///< For each stage that maximises
  std::shared_ptr<const PlanFindings> plan;       ///< If there are scenarios

  std::optional<Conflict> conflict;
  std::optional<UnboundedExplanation> unbounded;

  /// Of an allocation that has rates; absent if it has no prices.
  [[nodiscard]] std::optional<double> policy_price(PolicyId id) const {
    if (!upgrades.prices || upgrades.prices->policies.empty()) return std::nullopt;
    return upgrades.prices->policies[id];
  }

  [[nodiscard]] std::optional<double> period_price(std::size_t period) const {
    if (!upgrades.prices || period >= upgrades.prices->period_budgets.size()) return std::nullopt;
    return upgrades.prices->period_budgets[period];
  }

  /// cumulative_ordered of the outcomes of leading_goal(goals); empty if there is none.
  [[nodiscard]] const std::vector<double>& outcome_lorenz() const {
    static const std::vector<double> none;
    return outcome_fairness.empty() ? none : outcome_fairness.front().lorenz;
  }
};

/// The first stage that maximises, or null.
const Goal* leading_goal(const Goals& goals);
const Stage* leading_stage(const Problem& problem);

/// `options` serve the further solves, which explain an infeasible spec and probe prices.
Findings examine(const Problem& problem, const Allocation& allocation, const SolveOptions& options,
                 PriceProbing probing);

}  // namespace fairc
