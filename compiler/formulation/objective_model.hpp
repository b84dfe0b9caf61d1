#pragma once

#include <map>
#include <vector>

#include "compiler/formulation/criterion.hpp"
#include "compiler/formulation/line.hpp"
#include "compiler/formulation/network_model.hpp"

namespace fairc {

/// For each stage with smooth outcomes that the model mentions, and each of its demands that counts.
using Tangents = std::map<std::size_t, std::vector<TangentPoints>>;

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

 private:
  struct StageOutcomes {
    std::vector<Expression> outcomes;  ///< Parallel to the goal's demands
    double size = 1;
  };

  const StageOutcomes& outcomes_of(std::size_t stage);
  Expression outcome(std::size_t stage, std::size_t position);
  Expression along_line(std::size_t stage, DemandId demand, const Line& line, std::span<const double> corners);
  void order_runs(std::size_t stage, DemandId demand, const Line& line, std::span<const double> corners,
                  ColumnId first_gain);
  Expression sum_of_worst(std::size_t stage, double mass, std::size_t rank);
  [[nodiscard]] bool takes_no_rate(DemandId demand, double width) const;
  [[nodiscard]] double rate_size(DemandId demand) const;
  [[nodiscard]] double outcome_size(const Goal& goal) const;

  ModelBuilder& builder_;
  const NetworkModel& network_;
  const NetworkPlan& plan_;
  const Goals& goals_;
  const Tangents& tangents_;
  std::map<std::size_t, StageOutcomes> stages_;
};

}  // namespace fairc
