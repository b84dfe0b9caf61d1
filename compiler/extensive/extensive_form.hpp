// A Problem with scenarios as one program: a block for each scenario, tied by what is bought and by the objective.
#pragma once

#include <memory>

#include "compiler/extensive/block.hpp"
#include "compiler/scenarios/scenario_goals.hpp"

namespace fairc {

/// For each period and each of the design variables that its scenarios share: how much of it the period has.
using Holdings = std::vector<std::vector<double>>;

/// For each block, the rate of each of its commodities.
using BlockRates = std::vector<std::vector<double>>;

/// A party's part in one block.
struct Appearance {
  std::uint32_t block = 0;
  std::uint32_t position = 0;  ///< In the block's goal
  double time = 1;             ///< A party's add up to 1
};

/// A stage, with the parties that have an outcome in some scenario.
struct TimedGoal {
  Stage stage;     ///< For its measure over time
  Goal aggregate;  ///< See aggregate_over
  std::vector<CommodityId> ids;
  std::vector<std::vector<Appearance>> appearances;
  bool is_smooth = false;
};

/// Σ factor * a rate of the block + Σ factor * a design variable of the period <= bound. It follows from a
/// scenario's rows, and stands in for that scenario's flows.
struct MetricCut {
  std::size_t block = 0;
  std::size_t period = 0;
  std::vector<Term> rates;
  std::vector<Term> variables;
  double bound = 0;
  std::vector<std::pair<Origin, double>> multipliers;  ///< Of those rows
  std::uint32_t number = 0;                            ///< Its name
  int idle_solves = 0;
};

/// What the criteria so far have secured, beside each block's `kept_rates`.
struct Kept {
  std::vector<Lock> locks;
  std::vector<std::vector<double>> floors;  ///< For each stage, for each party's number. A stage's may be empty
  double spendable = kUnlimited;
  double utilization = kUnlimited;
  std::optional<Holdings> holdings;  ///< No period may have more
  double slack = 0;                  ///< The part of all these that is given up for a solver's rounding
};

class ExtensiveForm {
 public:
  /// With a block for each scenario. With `lists_paths`, no paths are left to be generated where the model can have
  /// them all. Throws ModelTooLarge, and OutOfTime. The Problem must outlive it.
  ExtensiveForm(const Problem& whole, bool lists_paths, const Deadline& deadline = {});
  /// With blocks that have no network, and in which the demands of `master` stand for the parties: one block for each
  /// scenario, or one for all. The cuts say what rates they can have.
  ExtensiveForm(const Problem& whole, const Problem& master, const Goals& master_goals,
                std::span<const Goals> block_goals);

  const Problem& problem;
  std::unique_ptr<Block> catalog;  ///< Its Program has the design variables, and the rows of money
  std::vector<std::unique_ptr<Block>> blocks;
  std::vector<std::unique_ptr<Block>> reservations;  ///< For each period, under `recovery dedicated`
  std::vector<TimedGoal> goals;
  std::vector<MetricCut> cuts;
  Kept kept;
  bool has_whole_choices = false;
  /// With whole choices, a rate that nothing limits stops here.
  double cap = kUnlimited;
  /// If positive, the one size of all rates, which keeps a model readable.
  double common_size = 0;

  /// Works out the ceilings and sizes again, after a change in `cap`, or in the money or utilization that is kept.
  void measure();
  /// Brings the blocks' plans up to date with what is kept. Call it before each model is built.
  void narrow();
  /// Adds a stage, for which each block's goals must have one more.
  void add_goal(const Stage& stage, const Goal& whole);

  [[nodiscard]] std::vector<TimedOutcome> outcomes(std::size_t stage, std::size_t party, const BlockRates& rates) const;
  /// Each party's.
  [[nodiscard]] std::vector<double> numbers(std::size_t stage, const BlockRates& rates) const;
  /// More is better: what is minimised counts negative.
  [[nodiscard]] double value(Criterion criterion, const BlockRates& rates, Expense expense) const;
  /// Infinite where nothing limits a rate, whatever the cap.
  [[nodiscard]] BlockRates ceilings() const;
  /// Whether every admissible path is in the model.
  [[nodiscard]] bool is_complete() const;

 private:
  void add_goals(const Goals& whole);
  void plan_routes(bool lists_paths);
  void measure_block(Block& block) const;
  void measure_reservations(Block& reserved);
};

bool limits_money(const Problem& problem);

/// Whether some limit holds for all scenarios together, as those on money and on sizes do.
bool shares_limits(const Problem& problem);

/// Whether routing, modules, set-up costs or a non-concave outcome call for whole-number decisions.
bool has_whole_choices_in_scenarios(const Problem& problem);

}  // namespace fairc
