#pragma once

#include <functional>
#include <map>
#include <vector>

#include "compiler/formulation/criterion.hpp"
#include "compiler/formulation/line.hpp"
#include "compiler/formulation/network_model.hpp"

namespace fairc {

/// For each stage with smooth outcomes that the model mentions, and each of its demands that counts.
using Tangents = std::map<std::size_t, std::vector<TangentPoints>>;

/// The median change of outcome that goes with a rate of the expected size.
double outcome_size(const Goal& goal, const NetworkPlan& plan);

/// The names of the rows and columns of one sum of worst outcomes.
struct TailNames {
  Origin level;
  std::function<Origin(std::size_t position)> shortfall;
  std::function<Origin(std::size_t position)> above;
};

/// Σ weight * outcome over the worst `mass` of weight: the largest mass * level - Σ weight * max(0, level - outcome)
/// over all levels. `size` is that of an outcome.
Expression add_tail(ModelBuilder& builder, std::span<const Expression> outcomes, std::span<const double> weights,
                    double mass, double size, const TailNames& names);

/// The criterion of a goal that maximises, from its outcomes. `ids` names its parties.
Expression add_aggregate(ModelBuilder& builder, const Goal& goal, Criterion criterion, std::span<const CommodityId> ids,
                         std::span<const Expression> outcomes, double size);

/// Adds outcomes and their aggregates to a model, each once and only when asked for. The expressions never exceed what
/// they stand for (with tangents in place of smooth curves), so they may be maximised or bounded from below.
class ObjectiveModel {
 public:
  ObjectiveModel(ModelBuilder& builder, const NetworkModel& network, const NetworkPlan& plan, const Goals& goals,
                 const Tangents& tangents)
      : builder_(builder), network_(network), plan_(plan), goals_(goals), tangents_(tangents) {}

  /// Makes the criterion the model's objective. Cost and utilization are minimised.
  void optimize(Criterion criterion);
  void keep(std::span<const Lock> locks);
  Expression express(Criterion criterion);
  /// Of the party at this position. Ask for each only once.
  Expression outcome(std::size_t stage, std::size_t position);

  /// How many of the stage's parties are served, as a sum of whole columns. The model itself does not tie those to the
  /// network: its solver must keep each of served_demands() at 0 unless that demand has a path.
  Expression count_served(std::size_t stage);
  /// For a leximin whose outcomes are 0 at rate 0, and in which at least `count` parties get nothing: the sums of its
  /// worst outcomes then run over the others alone, which makes for a far tighter relaxation. Call it first.
  void leave_out_unserved(std::size_t stage, std::size_t count);
  [[nodiscard]] const std::vector<std::pair<DemandId, ColumnId>>& served_demands() const { return served_demands_; }

 private:
  struct StageOutcomes {
    std::vector<Expression> outcomes;  ///< Parallel to the goal's demands
    double size = 1;
    std::size_t left_out = 0;
  };

  StageOutcomes& outcomes_of(std::size_t stage);
  Expression along_line(std::size_t stage, DemandId demand, const Line& line, std::span<const double> corners);
  void order_runs(std::size_t stage, DemandId demand, const Line& line, std::span<const double> corners,
                  ColumnId first_gain);
  [[nodiscard]] bool takes_no_rate(DemandId demand, double width) const;
  [[nodiscard]] double rate_size(DemandId demand) const;

  ModelBuilder& builder_;
  const NetworkModel& network_;
  const NetworkPlan& plan_;
  const Goals& goals_;
  const Tangents& tangents_;
  std::map<std::size_t, StageOutcomes> stages_;
  std::vector<std::pair<DemandId, ColumnId>> served_demands_;
};

}  // namespace fairc
