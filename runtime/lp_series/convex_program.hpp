#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "compiler/formulation/objective_model.hpp"
#include "runtime/lp_series/warm_start.hpp"
#include "runtime/stage.hpp"

namespace fairc {

/// What the objective gains from a unit more of a row's bound, in the spec's units. A saving in cost is a gain.
double row_gain(const LinearModel& model, const ModelSolution& solution, RowId row);

/// A solution of one LP, in the spec's units.
struct LpStep {
  Allocation allocation;
  std::vector<double> rates;  ///< For each commodity
  Expense expense;            ///< As the model counts it, with fractional or fixed purchases
  double objective = 0;       ///< No solution is better, over all paths
  std::vector<double> columns;
  /// For each demand: what the objective loses when a unit more of its traffic must be carried, less what that traffic
  /// does for the values that are kept. Empty without duals.
  std::vector<double> traffic_prices;
  std::optional<Prices> prices;
  int digits = 15;

  /// The relative error of its numbers.
  [[nodiscard]] double noise() const;
};

/// The LPs go round in circles, which takes rates that are lost in each other's rounding. The best so far stands.
struct Unsettled : OutOfTime {};

/// rate^(1 - alpha) is beyond the range of floating point.
struct AlphaTooLarge : InputError {
  AlphaTooLarge()
      : InputError(
            "this alpha is too large for rates of this size; choose a unit near the rates, or use 'leximin of rate'") {}
};

/// A convex problem under way: what has been kept so far, and a series of LPs over it. Each LP is built afresh from the
/// public members, which the strategies change between solves.
class ConvexProgram {
 public:
  /// Adds the objective, and whatever rows and columns it needs.
  using Aim = std::function<void(ModelBuilder&, const NetworkModel&, ObjectiveModel&)>;

  ConvexProgram(const SolveContext& solve_context, const Backend& backend, NetworkPlan network_plan, Secured& secured);

  /// For an LP that is known to have an optimum. `hop_cost` is what the aim charges a unit of traffic on each arc,
  /// beside the links' rows.
  LpStep optimize(const Aim& aim, double hop_cost = 0);
  /// Nothing if the LP is infeasible.
  std::optional<LpStep> try_optimize(const Aim& aim) { return solve_over_paths(aim, 0, false); }

  const SolveContext& context;
  NetworkPlan plan;
  Goals& goals;
  std::vector<Lock>& locks;
  const StageTask* task = nullptr;  ///< The one in hand
  Tangents tangents;
  WarmStart warm_start;
  /// Sees every solution on the way, also those of LPs that are cut short.
  std::function<void(const LpStep&)> on_solution;

 private:
  std::optional<LpStep> solve_over_paths(const Aim& aim, double hop_cost, bool known_to_have_optimum);
  [[nodiscard]] LpStep read_step(const LinearModel& model, const NetworkModel& network,
                                 const ModelSolution& solution) const;
  bool generate_paths(const LinearModel& model, const NetworkModel& network, const ModelSolution& solution,
                      const LpStep& step, double hop_cost);

  const Backend& backend_;
  double last_noise_ = 0;
};

}  // namespace fairc
