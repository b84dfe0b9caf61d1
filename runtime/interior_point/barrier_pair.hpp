// What an interior-point method does to each pair of complementary variables.
#pragma once

#include <algorithm>

#include "compiler/problem/problem.hpp"

namespace fairc::ipm {

/// What a Newton step is after.
struct Aim {
  double barrier = 0;     ///< Each pair's product
  double correction = 0;  ///< How much of the previous direction's second-order error to allow for

  [[nodiscard]] Aim times(double weight) const { return {barrier * weight, correction}; }
};

/// The longest step that keeps some variables positive, and how fast the first of them to reach 0 falls.
struct StepLimit {
  double length = kUnlimited;
  double speed = 0;

  void keep_positive(double value, double change) {
    if (value < -change * length) *this = {value / -change, -change};
  }
};

/// How far to go along the primal and the dual direction.
struct StepLengths {
  double primal = kUnlimited;
  double dual = kUnlimited;
};

struct StepLimits {
  StepLimit primal;
  StepLimit dual;
};

/// value + change, but no less than the part `keep` of the value.
inline double stepped(double value, double change, double keep) { return std::max(value + change, keep * value); }

/// Two positive variables, of which one must be 0 at the optimum.
struct BarrierPair {
  double primal = 0;
  double dual = 0;
  double primal_change = 0;
  double dual_change = 0;
  double product_sought = 0;

  static BarrierPair centred(double primal, double barrier) { return {primal, barrier / primal}; }

  [[nodiscard]] double stiffness() const { return dual / primal; }
  /// Takes aim. The result is the dual after a step that leaves the primal as it is.
  double aim_dual(Aim aim) {
    // A pair that the previous direction would have carried past 0 has no use for its second-order error.
    constexpr double kClearly = 1e-3;
    const bool crossed = primal + aim.correction * primal_change < -kClearly * primal ||
                         dual + aim.correction * dual_change < -kClearly * dual;
    product_sought = aim.barrier - (crossed ? 0 : aim.correction * primal_change * dual_change);
    return product_sought / primal;
  }
  /// Takes aim. The result is the primal after a step that leaves the dual as it is.
  double aim_primal(Aim aim) {
    aim_dual(aim);
    return product_sought / dual;
  }
  void set_primal_change(double change) {
    primal_change = change;
    dual_change = (product_sought - dual * change) / primal - dual;
  }
  void set_dual_change(double change) {
    dual_change = change;
    primal_change = (product_sought - primal * change) / dual - primal;
  }
  void limit(StepLimits& limits) const {
    limits.primal.keep_positive(primal, primal_change);
    limits.dual.keep_positive(dual, dual_change);
  }
  void advance(StepLengths lengths, double keep) {
    primal = stepped(primal, lengths.primal * primal_change, keep);
    dual = stepped(dual, lengths.dual * dual_change, keep);
  }
};

/// The mean of some pairs' products, each over its weight.
struct BarrierMean {
  double sum = 0;
  double count = 0;

  void add(const BarrierPair& pair, double weight = 1) {
    sum += pair.primal * pair.dual / weight;
    ++count;
  }
};

/// A positive variable in [lower, upper]. Its distances to them are kept apart from it, so that they can be tiny.
class BoundedVariable {
 public:
  BoundedVariable() = default;
  /// A bound that is infinite has no pair. The value lies strictly between the bounds.
  BoundedVariable(double value, double lower, double upper, double barrier)
      : value_(value), lower_(lower), upper_(upper) {
    if (has_floor()) floor_ = BarrierPair::centred(value - lower, barrier);
    if (has_ceiling()) ceiling_ = BarrierPair::centred(upper - value, barrier);
  }

  [[nodiscard]] double value() const { return value_; }
  [[nodiscard]] double change() const { return change_; }
  [[nodiscard]] double stiffness() const {
    return (has_floor() ? floor_.stiffness() : 0) + (has_ceiling() ? ceiling_.stiffness() : 0);
  }
  /// Takes aim. The result is how hard the bounds then push the value up, if it stays as it is.
  double aim_push(Aim aim) {
    return (has_floor() ? floor_.aim_dual(aim) : 0) - (has_ceiling() ? ceiling_.aim_dual(aim) : 0);
  }
  void set_change(double change) {
    change_ = change;
    if (has_floor()) floor_.set_primal_change(change);
    if (has_ceiling()) ceiling_.set_primal_change(-change);
  }
  void limit(StepLimits& limits) const {
    limits.primal.keep_positive(value_, change_);
    if (has_floor()) floor_.limit(limits);
    if (has_ceiling()) ceiling_.limit(limits);
  }
  void advance(StepLengths lengths, double keep) {
    StepLimits own;
    limit(own);
    lengths.primal = std::min(lengths.primal, own.primal.length * (1 - keep));
    value_ = stepped(value_, lengths.primal * change_, keep);
    if (has_floor()) floor_.advance(lengths, keep);
    if (has_ceiling()) ceiling_.advance(lengths, keep);
    // The smallest of the three is the most exact.
    if (has_ceiling() && ceiling_.primal < (has_floor() ? floor_.primal : value_)) {
      value_ = upper_ - ceiling_.primal;
      if (has_floor()) floor_.primal = upper_ - lower_ - ceiling_.primal;
    } else {
      if (has_floor()) value_ = lower_ + floor_.primal;
      if (has_ceiling()) ceiling_.primal = has_floor() ? upper_ - lower_ - floor_.primal : upper_ - value_;
    }
  }
  void add_barriers(BarrierMean& mean, double weight = 1) const {
    if (has_floor()) mean.add(floor_, weight);
    if (has_ceiling()) mean.add(ceiling_, weight);
  }

 private:
  [[nodiscard]] bool has_floor() const { return lower_ > -kUnlimited; }
  [[nodiscard]] bool has_ceiling() const { return upper_ < kUnlimited; }

  double value_ = 0;
  double change_ = 0;
  double lower_ = -kUnlimited;
  double upper_ = kUnlimited;
  BarrierPair floor_;
  BarrierPair ceiling_;
};

}  // namespace fairc::ipm
