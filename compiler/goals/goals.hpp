// What the objective means in numbers: each stage's curves and value, and each demand's range of rates.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "compiler/goals/curve.hpp"
#include "compiler/goals/parties.hpp"
#include "compiler/problem/problem.hpp"

namespace fairc {

/// A demand, by its id, or a set of demands that a stage treats as one party, numbered after the demands.
using CommodityId = std::uint32_t;

/// What the stages that minimise measure.
struct Expense {
  double cost = 0;
  double utilization = 0;
};

/// factor * the sum of weight * outcome over the worst-off `mass` of weight. A party at the border counts in part.
struct Tail {
  double mass = 1;
  double factor = 1;
};

/// A stage with its outcome worked out for each party.
struct Goal {
  bool minimizes_cost = false;
  bool minimizes_utilization = false;
  Aggregate aggregate = Aggregate::Sum;
  OutcomeKind outcome = OutcomeKind::Rate;  ///< Its plain_kind
  /// Unless it is a sum, the value is that of these together: the paper's (28). By ascending mass.
  std::vector<Tail> tails;
  std::vector<CommodityId> parties;  ///< Ascending
  std::vector<Curve> curves;         ///< Parallel to `parties`
  std::vector<double> weights;       ///< Parallel to `parties`. All are 1 where the aggregate ignores them
  std::vector<Party> sets;           ///< Parallel to `parties`, or empty if the parties are demands

  [[nodiscard]] bool minimizes() const { return minimizes_cost || minimizes_utilization; }
  /// The rate of the party at this position, from the rates of all the Problem's demands.
  [[nodiscard]] double rate_of(std::size_t position, std::span<const double> rates) const {
    return sets.empty() ? rates[parties[position]] : sets[position].total(rates);
  }
  /// The unweighted outcomes, parallel to `parties`, of the rates of all the Problem's demands.
  [[nodiscard]] std::vector<double> outcomes(std::span<const double> rates) const;
  /// The reported value.
  [[nodiscard]] double value(std::span<const double> rates, Expense expense = {}) const;
  /// The value as a sum of the outcomes, in their present order: the factor of each.
  [[nodiscard]] std::vector<double> factors(std::span<const double> outcomes) const;
  /// The best outcome that has a part in the value; infinite if any may.
  [[nodiscard]] double last_counted(std::span<const double> outcomes) const;
  /// The scale of the gap at this value. No change of unit affects the quotient.
  [[nodiscard]] double gap_scale(double value) const;
  [[nodiscard]] double gap(double value, double bound) const;

  /// Whether the party at this position can have a part in the value.
  [[nodiscard]] bool counts(std::size_t position) const { return weights[position] > 0; }
  [[nodiscard]] double total_weight() const;
  /// Whether the value is the worst outcome of all.
  [[nodiscard]] bool is_max_min() const { return tails.size() == 1 && tails.front().mass == 1 && !is_weighted(); }
  /// Whether the aggregate heeds the parties' weights.
  [[nodiscard]] bool is_weighted() const {
    return aggregate == Aggregate::Sum || aggregate == Aggregate::WorstPart || aggregate == Aggregate::Wowa;
  }
  [[nodiscard]] bool is_smooth() const { return !curves.empty() && curves.front().smooth(); }
  /// Whether it adds up several smooth outcomes. It is then flat at its optimum, so its rates are less sure than its
  /// value.
  [[nodiscard]] bool is_smooth_aggregate() const { return is_smooth() && !is_max_min(); }
};

struct RateRange {
  double lower = 0;
  double upper = kUnlimited;  ///< Below `lower` if the spec is infeasible
};

struct Goals {
  std::vector<Goal> stages;
  /// For each commodity: `minimum` and `maximum`, narrowed by a utility's first point and by the top of
  /// `achievement(n)`. A demand that no stage covers is held at its minimum, unless its group has one.
  std::vector<RateRange> ranges;
  std::vector<Party> sets;  ///< The commodities that follow the demands

  [[nodiscard]] std::size_t demand_count() const { return ranges.size() - sets.size(); }
  /// Whether every outcome of every stage is.
  [[nodiscard]] bool is_concave() const;
  /// The demands' rates, followed by those of the sets.
  [[nodiscard]] std::vector<double> with_sets(std::vector<double> rates) const;
  /// For each demand, its outcome in the first stage in which it is a party of its own.
  [[nodiscard]] std::vector<std::optional<double>> reported_outcomes(std::span<const double> rates) const;
};

std::vector<Tail> tails_of(const Stage& stage, double total_weight);

/// `alpha(0)` counts as Rate, and `alpha(1)` as Log.
OutcomeKind plain_kind(const Outcome& outcome);

/// The Problem's demands must have the attributes that its outcomes need.
Goals goals_of(const Problem& problem);

const std::string& commodity_name(const Problem& problem, const Goals& goals, CommodityId id);

/// For each demand, whether some stage covers it.
std::vector<bool> covered_demands(const Problem& problem);

/// For each demand, the rate at which `achievement(n)` ends: `maximum`, or else Lemma 6's
/// budget / (connections * the cheapest admissible path's `cost`). Infinite where there is neither.
std::vector<double> achievement_tops(const Problem& problem);

/// The demand must have a reservation and an aspiration.
Curve achievement_curve(const Demand& demand);

}  // namespace fairc
