// Max-min fairness as a level, common to all parties, that rises. Each party asks for the rate at which its outcome
// equals the level.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "runtime/master/exact_sum.hpp"
#include "runtime/master/master.hpp"

namespace fairc {

/// A commodity's rate as a function of the level.
struct LevelCurve {
  double connections = 1;
  double lower = 0;
  double upper = 0;
  double pace = 0;               ///< Rate per unit of level, if there is no `curve`
  const Curve* curve = nullptr;  ///< If there is one, the level is its value

  [[nodiscard]] bool can_rise() const { return lower < upper; }
  [[nodiscard]] double rate_at(double level) const {
    if (!can_rise()) return lower;
    return std::clamp(curve != nullptr ? curve->rate_for(level) : pace * level, lower, upper);
  }
  [[nodiscard]] double level_of(double rate) const { return curve != nullptr ? curve->value(rate) : rate / pace; }
  /// The rate that a unit of level adds at this rate, bounds aside.
  [[nodiscard]] double growth_at(double rate) const { return curve != nullptr ? 1 / curve->slope(rate) : pace; }
};

struct Levels {
  std::vector<LevelCurve> commodities;
  /// Whether each has a pace. The level then starts at 0, and traffic is piecewise linear in it.
  bool proportional = true;
  Curve outcome;                  ///< The outcome at each level
  double worst_top = kUnlimited;  ///< The worst outcome if every party had the most that it may
};

/// For the master's commodities, of which the goal's parties rise. Under `min` they stop at the worst top.
Levels levels_of(const Master& master, const Goal& goal);

/// A commodity's part in an inequality over the rates.
struct LevelTerm {
  CommodityId commodity = 0;
  double factor = 0;  ///< Positive
};

/// Σ factor * rate <= room.
struct LevelRow {
  std::vector<LevelTerm> terms;
  ExactSum room;
  double size = 0;  ///< Of the numbers that `room` came from

  [[nodiscard]] double room_at(const Levels& levels, double level) const;
  /// What is left above the lower bounds; 0 if that is lost in rounding, and negative if they do not fit.
  [[nodiscard]] double spare(const Levels& levels) const;
  /// A level at which it surely holds, found at little cost.
  [[nodiscard]] double safe_level(const Levels& levels) const;
  /// The level at which it becomes tight; infinite if it never does.
  [[nodiscard]] double filling_level(const Levels& levels) const;
};

/// A level that the parties cannot all pass, and the prices that prove it.
struct Bottleneck {
  double level = 0;
  std::vector<double> row_prices;  ///< The gain in level for each unit of a row's bound
};

/// The solution of a max-min stage with these flows. `first` says nothing about a party whose top lies below it.
StageSolution max_min_solution(const StageTask& task, const Master& master, const Levels& levels,
                               std::vector<DemandAllocation> demands, const std::optional<Bottleneck>& first,
                               bool complete);

}  // namespace fairc
