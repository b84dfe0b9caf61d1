// What a method is given for one stage of a problem without integer choices, and what it returns.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/formulation/criterion.hpp"
#include "compiler/formulation/reach.hpp"
#include "runtime/context.hpp"

namespace fairc {

/// What the stages so far have secured.
struct Secured {
  Goals goals;  ///< Concave. Stages that finish the answer follow the spec's
  Bounds bounds;
  std::vector<Lock> locks;
  std::optional<Allocation> best;  ///< Tallied, and optimal for those stages
  Expense expense;                 ///< Of `best`, with purchases as fractional or fixed as the task has them
};

struct StageTask {
  const SolveContext& context;
  Secured& secured;
  std::size_t stage = 0;  ///< In secured.goals
  Reach reach;            ///< Within the secured bounds
  std::string title;      ///< "stage 2"
  bool finishes = false;  ///< Whether it only finishes the answer. A party may then have an outcome of minus infinity

  [[nodiscard]] const Goal& goal() const { return secured.goals.stages[stage]; }
  void report(std::string_view activity, std::optional<double> value = {}, std::optional<double> bound = {}) const {
    if (context.options.on_progress)
      context.options.on_progress({fmt::format("{}, {}", title, activity), value, bound});
  }
};

struct StageSolution {
  /// Feasible or NoSolution if time ran out. Infeasible and Unbounded are proved.
  Status status = Status::NoSolution;
  /// If the method could not prove its answer: why. The next method then has its turn.
  std::string failure;

  Allocation allocation;  ///< Tallied. Its own status, bounds and prices are unused
  Expense expense;
  std::optional<double> bound;
  std::optional<Prices> prices;
  /// For each commodity, or empty: what the stage loses by a unit more of its traffic, apart from its own outcome.
  /// 0 unless that is clear. Where it is positive, the rate cannot rise unless another falls.
  std::vector<double> traffic_prices;
  /// How many rates count for so little that they may hold fewer than five digits, although the value is proved.
  std::size_t unsettled = 0;
  bool spends_budget = false;  ///< Whether every optimum does
  /// Parties that need a positive rate and cannot have one. The status is then Feasible.
  std::vector<CommodityId> starved;

  static StageSolution failed(std::string reason) { return {.failure = std::move(reason)}; }
};

}  // namespace fairc
