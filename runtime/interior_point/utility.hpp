// What a commodity's traffic is worth to the objective, and that worth's part in the Newton system.
#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "runtime/interior_point/barrier_pair.hpp"
#include "runtime/interior_point/normal_matrix.hpp"
#include "runtime/master/master.hpp"

namespace fairc::ipm {

/// The sum of the worst outcomes is the most of  mass * t - Σ weight * max(0, t - outcome)  over the threshold t.
struct Threshold {
  double factor = 0;  ///< Of that sum, in the objective
  double total = 0;   ///< What the duals of its hinges must add up to
  double value = 0;
  double change = 0;
};

/// The thresholds that a commodity's outcome is held against. It is taken to lie above those before them, and below
/// those after. That can only overrate it, so a bound stays true.
struct Window {
  std::uint32_t first = 0;
  std::uint32_t end = 0;
};

/// An outcome as a variable of its own: at or below each piece of a broken line, and held against thresholds.
class Epigraph {
 public:
  /// `fixed_part` of each unit of outcome counts whatever the thresholds are.
  Epigraph(const Master::Commodity& commodity, double fixed_part, std::span<const Threshold> thresholds, Window window);

  /// What a unit of outcome is worth.
  [[nodiscard]] double multiplier() const;
  [[nodiscard]] Window window() const { return {first_, first_ + static_cast<std::uint32_t>(hinges_.size())}; }
  [[nodiscard]] double hinge_dual(std::size_t k) const { return hinges_[k].excess.dual; }
  [[nodiscard]] double hinge_limit(std::size_t k) const { return hinges_[k].limit; }
  [[nodiscard]] double outcome_at(double flow) const { return curve_->value(flow / connections_); }

  /// The dual of a hinge on the central path, where the outcome is `above` its threshold.
  static double central_dual(double limit, double above, double product);
  void start(double flow, double product, std::span<const Threshold> thresholds);

 private:
  friend class Utility;

  /// slack = intercept + slope * traffic - outcome
  struct Piece {
    double intercept = 0;
    double slope = 0;
    BarrierPair slack;
  };
  /// excess - shortfall = outcome - threshold. The two duals add up to `limit`.
  struct Hinge {
    double limit = 0;
    BarrierPair excess;
    BarrierPair shortfall;
    double scaling = 0;      ///< Dual gained per unit rise of the threshold
    double free_change = 0;  ///< Of the dual, if outcome and threshold stay
  };

  void linearize(double flow);
  /// Returns the part of the worth that the pieces' pull adds to slope * multiplier.
  double aim(Aim aim, double flow, std::span<const Threshold> thresholds);
  [[nodiscard]] double lift(std::span<const Threshold> thresholds) const;
  /// Sets the changes of the outcome and the multiplier.
  void respond(double flow_change, double lift);
  void follow(double flow, double flow_change, std::span<const Threshold> thresholds, StepLimits& limits);
  void advance(StepLengths lengths, double keep);

  const Curve* curve_;
  double connections_;
  double fixed_part_;
  bool held_;
  std::uint32_t first_;
  std::vector<Piece> pieces_;
  std::vector<Hinge> hinges_;
  double outcome_ = 0;
  double outcome_change_ = 0;
  double next_multiplier_ = 0;

  // outcome change = slope * flow change + compliance * next multiplier + free_outcome_change
  double slope_ = 0;
  double compliance_ = 0;
  double free_outcome_change_ = 0;
  double curvature_ = 0;  ///< Of the pieces together
  // next multiplier = free_multiplier + transfer * (lift - hinge_scaling * slope * flow change)
  double hinge_scaling_ = 0;
  double transfer_ = 1;
  double free_multiplier_ = 0;
};

/// The *worth* of a commodity is the objective's gain from a unit more of its traffic.
class Utility {
 public:
  Utility() = default;
  /// `epigraph` may be null for a sum of linear or smooth outcomes. It must outlive the Utility.
  Utility(const Master::Commodity& commodity, Epigraph* epigraph);

  [[nodiscard]] bool is_smooth() const { return alpha_ > 0; }
  [[nodiscard]] double alpha() const { return alpha_; }
  [[nodiscard]] double worth() const { return worth_; }
  [[nodiscard]] const Epigraph* epigraph() const { return epigraph_; }
  /// For a multiplier of 1 if there is an epigraph, and otherwise for the weight. Not for a broken line.
  [[nodiscard]] double worth_at(double flow) const { return strength_ * raised(connections_ / flow, alpha_); }
  /// The relative error of the worth.
  [[nodiscard]] double shortfall() const { return worth_shortfall_; }

  void start(double flow, double product, std::span<const Threshold> thresholds);
  /// Returns the fall of the worth for a unit more of traffic, at fixed thresholds.
  double linearize(double flow);
  /// `elasticity` is the traffic gained per unit fall in price, and `stiffness` what else than the worth resists that.
  /// Adds to the thresholds' stiffness, and sets the traffic gained per unit rise of each in the window.
  void add_border(double elasticity, double stiffness, BorderSums& sums, std::vector<double>& gains) const;
  /// Takes aim. The result is the worth after a step that leaves the traffic and the thresholds as they are.
  double aim(Aim aim, double flow, double last_flow_change, std::span<const Threshold> thresholds);
  /// Adds the hinges' duals after a step with this change of traffic and none of the thresholds.
  void add_hinge_duals(double flow_change, std::span<double> totals);
  /// What the thresholds' changes add to the worth.
  [[nodiscard]] double lift(std::span<const Threshold> thresholds) const {
    return epigraph_ != nullptr ? epigraph_->slope_ * epigraph_->transfer_ * epigraph_->lift(thresholds) : 0;
  }
  void follow(double flow, double flow_change, std::span<const Threshold> thresholds, StepLimits& limits);
  void advance(StepLengths lengths, double keep);
  void add_barriers(BarrierMean& mean, double weight) const;

 private:
  /// At no cost for the exponents of a logarithm and of a line.
  static double raised(double base, double exponent) {
    return exponent == 1 ? base : exponent == 0 ? 1 : std::pow(base, exponent);
  }

  Epigraph* epigraph_ = nullptr;
  double connections_ = 1;
  double strength_ = 0;  ///< The worth at a rate of 1
  double alpha_ = 0;
  /// Of a smooth curve, a variable of its own: Newton's method does far better on its product with the traffic.
  double worth_ = 0;
  double worth_change_ = 0;
  double free_worth_change_ = 0;  ///< If the traffic and the multiplier stay
  double worth_shortfall_ = 0;
};

}  // namespace fairc::ipm
