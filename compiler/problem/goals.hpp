// What the objective means in numbers: each stage's curves and value, and each demand's range of rates.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "compiler/problem/curve.hpp"
#include "compiler/problem/problem.hpp"

namespace fairc {

/// A stage with its outcome worked out for each demand.
struct Goal {
  bool minimizes_cost = false;
  Aggregate aggregate = Aggregate::Sum;
  OutcomeKind outcome = OutcomeKind::Rate;  ///< `alpha(0)` counts as Rate and `alpha(1)` as Log
  std::vector<double> order_weights;        ///< See Stage
  std::vector<DemandId> demands;
  std::vector<Curve> curves;    ///< Parallel to `demands`
  std::vector<double> weights;  ///< Parallel to `demands`; they count under Sum only

  /// The unweighted outcomes, parallel to `demands`, of the rates of all the Problem's demands.
  [[nodiscard]] std::vector<double> outcomes(std::span<const double> rates) const;
  /// The reported value.
  [[nodiscard]] double value(std::span<const double> rates, double cost) const;
  /// The scale of the gap at this value. No change of unit affects the quotient.
  [[nodiscard]] double gap_scale(double value) const;
  [[nodiscard]] double gap(double value, double bound) const;

  /// Whether the demand at this position has a part in the value. Only a sum heeds a weight of 0.
  [[nodiscard]] bool counts(std::size_t position) const { return aggregate != Aggregate::Sum || weights[position] > 0; }
  /// Whether it adds up several smooth outcomes. It is then flat at its optimum, so its rates are less sure than its
  /// value.
  [[nodiscard]] bool is_smooth_aggregate() const {
    return !minimizes_cost && curves.front().smooth() && order_weights.size() != 1;
  }
};

struct RateRange {
  double lower = 0;
  double upper = kUnlimited;  ///< Below `lower` if the spec is infeasible
};

struct Goals {
  std::vector<Goal> stages;
  /// For each demand: `minimum` and `maximum`, narrowed by a utility's first point and by the top of
  /// `achievement(n)`. A demand that no stage covers is held at its minimum.
  std::vector<RateRange> ranges;

  /// For each demand, its outcome in the first stage that covers it.
  [[nodiscard]] std::vector<std::optional<double>> reported_outcomes(std::span<const double> rates) const;
};

/// The Problem's demands must have the attributes that its outcomes need.
Goals goals_of(const Problem& problem);

/// For each demand, the rate at which `achievement(n)` ends: `maximum`, or else Lemma 6's
/// budget / (connections * the cheapest admissible path's `cost`). Infinite where there is neither.
std::vector<double> achievement_tops(const Problem& problem);

/// The demand must have a reservation and an aspiration.
Curve achievement_curve(const Demand& demand);

}  // namespace fairc
