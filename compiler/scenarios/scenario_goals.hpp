// What the objective means across scenarios: outcomes in each, one number for each party, and their aggregate.
#pragma once

#include <span>
#include <vector>

#include "compiler/goals/goals.hpp"
#include "compiler/scenarios/scenarios.hpp"

namespace fairc {

/// What the scenario weighs in the stage: its time under a mean, and otherwise 1. With 0 it has no part in it.
double stage_time(const Problem& problem, const Stage& stage, ScenarioId id);

/// Whether a demand that is cut off counts, at rate 0.
bool counts_cut_off(const Stage& stage);

/// The curves and ranges in one scenario. The commodities and stages are those of `whole`, which is goals_of(problem),
/// but a stage has only the parties that count in the scenario, and may have none. The scenario's own stages are set
/// to match.
Goals goals_in(const Problem& problem, const Goals& whole, ScenarioId id, ScenarioProblem& scenario);

/// How room that the last stage leaves is handed out: max-min fairly in its outcomes where they are linear in the
/// rates, and otherwise in the rates. The stage must have a party.
Goal for_spare_room(Goal last);

struct TimedOutcome {
  double outcome = 0;
  double time = 0;  ///< Positive
};

/// A party's one number. There is at least one outcome, and the times need not add up to 1.
double over_time(const Stage& stage, std::vector<TimedOutcome> outcomes);

/// The best of those outcomes that has a part in the number.
double last_counted_in_time(const Stage& stage, std::vector<TimedOutcome> outcomes);

/// The goal that joins the numbers of some of `whole`'s parties, given by their positions in it. Its parties count from
/// 0, and their "rates" are those numbers.
Goal aggregate_over(const Stage& stage, const Goal& whole, std::span<const std::size_t> positions);

}  // namespace fairc
