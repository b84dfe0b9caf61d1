// The mean over a party's worst time is the least of all weighted means in which no scenario has more than its time
// over that part. So any such weights bound a sum of those means by a sum that splits by scenario.
#pragma once

#include <vector>

#include "compiler/scenarios/scenario_goals.hpp"

namespace fairc {

class TimeWeights {
 public:
  /// For the Problem's one stage, which is a mean. They start in proportion to the times.
  TimeWeights(const Problem& problem, const Goals& whole, unsigned threads);

  /// Of a party in a scenario in which it has an outcome. A party's add up to 1.
  [[nodiscard]] double weight(ScenarioId id, CommodityId party) const { return weights_[id][party]; }
  /// May be called for several scenarios at once.
  void record(ScenarioId id, CommodityId party, const Curve& curve, double rate);
  /// The stage's value for what was recorded.
  [[nodiscard]] double value() const;
  /// For each commodity, a guess from the record at the best outcome in its worst time.
  [[nodiscard]] std::vector<double> levels() const;
  /// Moves weight to the scenarios in which a party had low rates: a step of mirror descent on the bound.
  void shift();

 private:
  void scale_to_one(CommodityId party);

  const Stage& stage_;
  const Goal& goal_;
  std::vector<double> times_;                 ///< For each scenario
  std::vector<std::vector<double>> weights_;  ///< For each scenario and commodity; 0 where it has no outcome
  std::vector<std::vector<double>> outcomes_;
  std::vector<std::vector<double>> slopes_;
};

}  // namespace fairc
