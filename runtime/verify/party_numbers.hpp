// A stage over scenarios: each party's outcomes, the one number that they become, and the aggregate of those.
#pragma once

#include <span>
#include <vector>

#include "compiler/goals/goals.hpp"
#include "compiler/scenarios/scenarios.hpp"
#include "runtime/allocation.hpp"

namespace fairc {

/// An outcome, or the number that outcomes become, with its values at the two ends of a tolerance on the rates.
struct PartyNumber {
  std::uint32_t party = 0;  ///< The id of the demand, group, class or node
  double low = 0;
  double value = 0;
  double high = 0;
};

/// Whether the stage takes a mean in which a demand that is cut off stands at rate 0.
bool counts_down_time(const Stage& stage);

/// What the scenario weighs in the stage. With 0 the stage does not count it.
double time_in_stage(const Problem& problem, const Stage& stage, ScenarioId id);

/// The goals whose ranges hold in the scenario. A stage that does not count it narrows none.
Goals scenario_goals(const Problem& problem, ScenarioId id, ScenarioProblem& scenario);

/// For each stage, the outcomes of the parties that have one in the scenario. `goals` are its scenario_goals.
std::vector<std::vector<PartyNumber>> scenario_outcomes(const Problem& problem, ScenarioId id,
                                                        const ScenarioProblem& scenario, const Goals& goals,
                                                        std::span<const double> rates, double tolerance);

/// Makes one number of each party's outcomes in one stage.
class OutcomesOverTime {
 public:
  OutcomesOverTime(const Problem& problem, const Stage& stage);

  void add(ScenarioId id, std::span<const PartyNumber> outcomes);
  /// By ascending party, without those that have had no outcome, or under a mean none for any time.
  [[nodiscard]] std::vector<PartyNumber> numbers() &&;

 private:
  struct Spell {
    PartyNumber outcome;
    double time = 0;
  };

  const Problem& problem_;
  const Stage& stage_;
  /// For each party. Only `in worst` needs more than one: the least so far, or the sum of time * outcome.
  std::vector<std::vector<Spell>> spells_;
};

const std::string& party_name(const Problem& problem, PartyKind kind, std::uint32_t party);

/// The stage's aggregate over these parties. It has their weights, and serves aggregate_of and Goal::gap.
Goal aggregate_goal(const Problem& problem, const Stage& stage, std::span<const std::uint32_t> parties);

/// `numbers` are parallel to the goal's parties. Without any the value is 0.
double aggregate_of(const Goal& goal, std::span<const double> numbers);

/// What goals_of is to a Problem without scenarios, as far as reports need it: for each stage, its aggregate_goal over
/// the parties that have a number in the allocation. It has no curves, and its ranges say nothing.
struct PlanGoals {
  Goals goals;
  std::vector<std::vector<double>> numbers;  ///< For each stage, parallel to its parties
};

PlanGoals plan_goals(const Problem& problem, const Allocation& allocation);

}  // namespace fairc
