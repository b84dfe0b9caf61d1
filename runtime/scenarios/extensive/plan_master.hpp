// One objective over an extensive form. Paths, tangents and cuts join the model as its solutions call for them.
#pragma once

#include <functional>
#include <unordered_map>

#include "runtime/lp_series/warm_start.hpp"
#include "runtime/mip/design/design_model.hpp"
#include "runtime/scenarios/extensive/decode_plan.hpp"
#include "runtime/solve_options.hpp"

namespace fairc {

/// The values of a model's whole columns.
using WholeChoices = std::unordered_map<Origin, double, OriginHash>;

/// A solution of one model, in the spec's units.
struct PlanStep {
  PlanDraft draft;  ///< If the choices are relaxed, it has only the holdings
  BlockRates rates;
  Expense expense;  ///< As the model counts it
  WholeChoices choices;
  std::vector<double> row_gains;  ///< See row_gain. Empty without duals
  std::optional<Prices> prices;
  int digits = 15;
};

struct PlanAim {
  std::function<void(ModelBuilder&, ExtensiveModel&)> state;
  /// Its true value, of which more is better.
  std::function<double(const PlanStep&)> value = [](const PlanStep&) { return 0.0; };
  /// The goal that it is of, if any.
  const Goal* goal = nullptr;
  bool generates_paths = true;
};

struct PlanResult {
  ModelStatus status = ModelStatus::Stopped;
  std::optional<PlanStep> step;
  double bound = kUnlimited;  ///< On the aim's value, for the choices that were free
  double noise = 0;           ///< A difference in that value which the solver cannot tell
  bool has_all_paths = true;  ///< Otherwise Infeasible proves nothing
};

class PlanMaster {
 public:
  PlanMaster(ExtensiveForm& form, const Backend& backend, const SolveOptions& options, const Deadline& deadline);

  /// An LP, with the whole columns fixed at `choices`, or fractional without them. Those that the choices lack stay
  /// whole.
  PlanResult solve_lp(const PlanAim& aim, const WholeChoices* choices = nullptr);
  /// Choices that fit the model as it stands, if a quick search finds any.
  std::optional<WholeChoices> dive(const PlanAim& aim, const Deadline& deadline);
  /// The model as it stands, with whole choices. Only values above `cutoff` matter. Good choices are likely near
  /// `start`. The step may have nothing but its choices.
  PlanResult solve_mip(const PlanAim& aim, double absolute_gap, std::optional<double> cutoff, const WholeChoices& start,
                       const Deadline& deadline);

  /// Grows whenever the model learns something.
  [[nodiscard]] std::size_t lessons() const { return lessons_; }

  WarmStart warm_start;
  /// If set, adds cuts to the form that the step breaks, and returns whether there are any. Throws OutOfTime.
  std::function<bool(const PlanStep&, const PlanAim&)> separate;
  /// If set beside `separate`, gives a design the networks that the cuts stand for.
  std::function<void(DesignModel&, const ExtensiveModel&)> add_layers;
  /// Told of each LP's bound, and of its step if that is a plan.
  std::function<void(double bound, const PlanStep*)> on_solution;
  /// Told now and then of a MIP's best value, if it has one, and of its bound. More is better.
  std::function<void(std::optional<double> value, double bound)> on_progress;

 private:
  struct Built;

  [[nodiscard]] std::unique_ptr<Built> build(const PlanAim& aim) const;
  [[nodiscard]] std::unique_ptr<Built> build_whole(const PlanAim& aim, bool has_flows) const;
  [[nodiscard]] DesignModel design_of(const Built& built, bool has_flows) const;
  [[nodiscard]] PlanStep read_step(const Built& built, const ModelSolution& solution, bool is_plan) const;
  [[nodiscard]] Prices read_prices(const Built& built, const PlanStep& step) const;
  [[nodiscard]] bool can_generate_paths() const;
  bool generate_paths(const Built& built, const ModelSolution& solution);
  bool generate_reservations(const Built& built, const ModelSolution& solution, std::size_t period);
  bool find_paths_for_bounds(const WholeChoices* choices);
  [[nodiscard]] bool overstates(const PlanAim& aim, const PlanStep& step, double bound) const;
  bool add_tangents(const Built& built, const PlanStep& step);
  void retire_idle_cuts(const Built& built, const ModelSolution& solution);

  ExtensiveForm& form_;
  const Backend& backend_;
  const SolveOptions& options_;
  const Deadline& deadline_;
  std::size_t lessons_ = 0;
};

}  // namespace fairc
