// Everything that a report says about an allocation beyond its own numbers.
#pragma once

#include <optional>
#include <vector>

#include "runtime/explain/conflict.hpp"
#include "runtime/explain/holds.hpp"
#include "runtime/explain/unbounded.hpp"
#include "runtime/explain/upgrades.hpp"
#include "runtime/fairness/measures.hpp"

namespace fairc {

/// How much solving may go into settling whether prices are unique.
enum class PriceProbing : std::uint8_t { None, IfCheap, All };

struct Findings {
  Goals goals;

  // These are filled if the allocation has rates.
  std::vector<std::optional<double>> outcomes;  ///< See Goals::reported_outcomes
  std::vector<Hold> holds;
  Upgrades upgrades;
  Fairness fairness;
  std::vector<double> outcome_lorenz;  ///< cumulative_ordered of the outcomes of leading_goal(goals), if there is one

  std::optional<Conflict> conflict;
  std::optional<UnboundedExplanation> unbounded;
};

/// The first stage that maximises, or null.
const Goal* leading_goal(const Goals& goals);

/// `options` serve the further solves, which explain an infeasible spec and probe prices.
Findings examine(const Problem& problem, const Allocation& allocation, const SolveOptions& options,
                 PriceProbing probing);

}  // namespace fairc
