#include "runtime/interior_point/utility.hpp"

#include <algorithm>

namespace fairc::ipm {

Epigraph::Epigraph(const Master::Commodity& commodity, double fixed_part, std::span<const Threshold> thresholds,
                   Window window)
    : curve_(commodity.curve),
      connections_(commodity.connections),
      fixed_part_(fixed_part),
      held_(!commodity.is_free() || commodity.reach == 0),
      first_(window.first) {
  hinges_.reserve(window.end - window.first);
  for (std::size_t j = window.first; j < window.end; ++j) hinges_.push_back({commodity.weight * thresholds[j].factor});
  const std::vector<Point>& points = curve_->points;
  pieces_.reserve(held_ ? 0 : points.size());
  for (std::size_t k = 0; k < points.size() && !held_; ++k) {
    const double start = points[k].x * connections_;
    if (start >= commodity.upper || (k + 1 < points.size() && points[k + 1].x * connections_ <= commodity.lower))
      continue;
    const double slope = curve_->slope(points[k].x) / connections_;
    pieces_.push_back({points[k].y - slope * start, slope});
  }
}

double Epigraph::multiplier() const {
  double sum = fixed_part_;
  for (const Hinge& hinge : hinges_) sum += hinge.excess.dual;
  return sum;
}

/// The root in (0, limit) of  product / dual - product / (limit - dual) = above.
double Epigraph::central_dual(double limit, double above, double product) {
  const double lean = above * limit / (2 * product);
  const double root = std::sqrt(1 + lean * lean);
  return limit / (1 + (lean > 0 ? root + lean : 1 / (root - lean)));
}

void Epigraph::start(double flow, double product, std::span<const Threshold> thresholds) {
  outcome_ = outcome_at(flow);
  for (std::size_t k = 0; k < hinges_.size(); ++k) {
    Hinge& hinge = hinges_[k];
    const double above = outcome_ - thresholds[first_ + k].value;
    hinge.excess = BarrierPair::centred(product / central_dual(hinge.limit, above, product), product);
    hinge.shortfall = BarrierPair::centred(product / central_dual(hinge.limit, -above, product), product);
  }
  if (pieces_.empty()) return;
  // The outcome lies so far below the line that the pieces' duals add up to the multiplier.
  constexpr int kRounds = 4;
  const double total = multiplier();
  double depth = product / total;
  for (int round = 0; round <= kRounds; ++round) {
    double sum = 0;
    for (Piece& piece : pieces_) {
      piece.slack =
          BarrierPair::centred(std::max(0.0, piece.intercept + piece.slope * flow - outcome_) + depth, product);
      sum += piece.slack.dual;
    }
    if (round < kRounds) depth *= sum / total;
  }
  outcome_ -= depth;
}

void Epigraph::linearize(double flow) {
  if (pieces_.empty()) {
    outcome_ = outcome_at(flow);
    slope_ = held_ ? 0 : curve_->slope(flow / connections_) / connections_;
  } else {
    double total = 0;
    double moment = 0;
    for (const Piece& piece : pieces_) {
      total += piece.slack.stiffness();
      moment += piece.slack.stiffness() * piece.slope;
    }
    compliance_ = 1 / total;
    slope_ = moment * compliance_;
    curvature_ = 0;
    for (const Piece& piece : pieces_)
      curvature_ += piece.slack.stiffness() * (piece.slope - slope_) * (piece.slope - slope_);
  }
  hinge_scaling_ = 0;
  for (Hinge& hinge : hinges_) {
    hinge.scaling = 1 / (hinge.excess.primal / hinge.excess.dual + hinge.shortfall.primal / hinge.shortfall.dual);
    hinge_scaling_ += hinge.scaling;
  }
  transfer_ = 1 / (1 + hinge_scaling_ * compliance_);
}

double Epigraph::aim(Aim aim, double flow, std::span<const Threshold> thresholds) {
  double total_pull = 0;
  double turn = 0;
  for (Piece& piece : pieces_) {
    const double residual = piece.intercept + piece.slope * flow - outcome_ - piece.slack.primal;
    const double pull = piece.slack.aim_dual(aim) - piece.slack.stiffness() * residual;
    total_pull += pull;
    turn += pull * (piece.slope - slope_);
  }
  free_outcome_change_ = -total_pull * compliance_;
  double free = fixed_part_;
  for (std::size_t k = 0; k < hinges_.size(); ++k) {
    Hinge& hinge = hinges_[k];
    const double above = outcome_ - thresholds[first_ + k].value;
    hinge.free_change = hinge.scaling * (hinge.excess.aim_primal(aim) - hinge.shortfall.aim_primal(aim) - above);
    free += hinge.excess.dual + hinge.free_change;
  }
  free_multiplier_ = transfer_ * (free - hinge_scaling_ * free_outcome_change_);
  return turn;
}

double Epigraph::lift(std::span<const Threshold> thresholds) const {
  double sum = 0;
  for (std::size_t k = 0; k < hinges_.size(); ++k) sum += hinges_[k].scaling * thresholds[first_ + k].change;
  return sum;
}

void Epigraph::respond(double flow_change, double lift) {
  next_multiplier_ = free_multiplier_ + transfer_ * (lift - hinge_scaling_ * slope_ * flow_change);
  outcome_change_ = slope_ * flow_change + compliance_ * next_multiplier_ + free_outcome_change_;
}

void Epigraph::follow(double flow, double flow_change, std::span<const Threshold> thresholds, StepLimits& limits) {
  respond(flow_change, lift(thresholds));
  for (Piece& piece : pieces_) {
    const double residual = piece.intercept + piece.slope * flow - outcome_ - piece.slack.primal;
    piece.slack.set_primal_change(piece.slope * flow_change - outcome_change_ + residual);
    piece.slack.limit(limits);
  }
  for (std::size_t k = 0; k < hinges_.size(); ++k) {
    Hinge& hinge = hinges_[k];
    const double change = hinge.free_change + hinge.scaling * (thresholds[first_ + k].change - outcome_change_);
    hinge.excess.set_dual_change(change);
    hinge.shortfall.set_dual_change(-change);
    hinge.excess.limit(limits);
    hinge.shortfall.limit(limits);
  }
}

void Epigraph::advance(StepLengths lengths, double keep) {
  outcome_ += lengths.primal * outcome_change_;
  for (Piece& piece : pieces_) piece.slack.advance(lengths, keep);
  for (Hinge& hinge : hinges_) {
    hinge.excess.advance(lengths, keep);
    hinge.shortfall.advance(lengths, keep);
    // The smaller dual is the more exact.
    const bool is_above = hinge.excess.dual < hinge.shortfall.dual;
    (is_above ? hinge.shortfall : hinge.excess).dual = hinge.limit - (is_above ? hinge.excess : hinge.shortfall).dual;
  }
}

Utility::Utility(const Master::Commodity& commodity, Epigraph* epigraph)
    : epigraph_(epigraph), connections_(commodity.connections) {
  if (commodity.curve == nullptr || !commodity.is_free() || commodity.reach == 0) return;
  strength_ = (epigraph != nullptr ? 1 : commodity.weight) * commodity.curve->factor / connections_;
  if (commodity.curve->smooth()) alpha_ = commodity.curve->alpha;
}

void Utility::start(double flow, double product, std::span<const Threshold> thresholds) {
  worth_ = worth_at(flow);
  if (epigraph_ == nullptr) return;
  epigraph_->start(flow, product, thresholds);
  epigraph_->linearize(flow);
  worth_ = epigraph_->multiplier() * epigraph_->slope_;
}

double Utility::linearize(double flow) {
  if (epigraph_ == nullptr) {
    if (!is_smooth()) return 0;
    worth_shortfall_ = raised(worth_at(flow) / worth_, 1 / std::max(1.0, alpha_)) - 1;
    return alpha_ * worth_ / flow;
  }
  Epigraph& outcome = *epigraph_;
  outcome.linearize(flow);
  const double due = outcome.multiplier() * outcome.slope_;
  if (is_smooth()) {
    worth_shortfall_ = raised(due / worth_, 1 / std::max(1.0, alpha_)) - 1;
    outcome.curvature_ = alpha_ * worth_ / flow;
  } else {
    worth_ = due;
  }
  return outcome.curvature_ + outcome.slope_ * outcome.slope_ * outcome.transfer_ * outcome.hinge_scaling_;
}

// With scalings θ, the commodity adds  diag(θ) - ω θ θᵀ. That is written as a sum of positive terms, ρ diag(θ) and
// ω θ θ' (e - e')(e - e')ᵀ for each pair of hinges, so that nothing huge cancels.
void Utility::add_border(double elasticity, double stiffness, BorderSums& sums, std::vector<double>& gains) const {
  const Epigraph& outcome = *epigraph_;
  const std::vector<Epigraph::Hinge>& hinges = outcome.hinges_;
  const double pull = outcome.transfer_ * outcome.slope_ * elasticity;
  const double omega = outcome.transfer_ * (outcome.slope_ * pull + outcome.compliance_);
  const double rho = outcome.held_ ? 1 : outcome.transfer_ * elasticity * (outcome.curvature_ + stiffness);
  gains.resize(hinges.size());
  double before = 0;
  for (std::size_t k = 0; k < hinges.size(); ++k) {
    const std::span<double> column =
        std::span(sums.stiffness).subspan((outcome.first_ + k) * sums.count + outcome.first_);
    const double scaling = hinges[k].scaling;
    double after = 0;
    for (std::size_t i = k + 1; i < hinges.size(); ++i) {
      after += hinges[i].scaling;
      column[i] -= omega * scaling * hinges[i].scaling;
    }
    column[k] += scaling * (rho + omega * (before + after));
    before += scaling;
    gains[k] = pull * scaling;
  }
}

double Utility::aim(Aim aim, double flow, double last_flow_change, std::span<const Threshold> thresholds) {
  if (is_smooth()) {
    // Newton's method on flow^a * worth^b = constant, where the larger of the two powers is 1.
    const double b = alpha_ > 1 ? 1 / alpha_ : 1;
    const double a = alpha_ * b;
    const double u = last_flow_change / flow;
    const double v = worth_change_ / worth_;
    const double second_order = a * b * u * v + (a * (a - 1) * u * u + b * (b - 1) * v * v) / 2;
    free_worth_change_ =
        worth_ * (worth_shortfall_ - (epigraph_ != nullptr && b < 1 ? 0 : aim.correction * second_order)) / b;
  }
  if (epigraph_ == nullptr) return worth_ + free_worth_change_;
  Epigraph& outcome = *epigraph_;
  const double turn = outcome.aim(aim, flow, thresholds);
  if (!is_smooth()) return turn + outcome.slope_ * outcome.free_multiplier_;
  return worth_ + free_worth_change_ + outcome.slope_ * (outcome.free_multiplier_ - outcome.multiplier());
}

void Utility::add_hinge_duals(double flow_change, std::span<double> totals) {
  if (epigraph_ == nullptr || epigraph_->hinges_.empty()) return;
  epigraph_->respond(flow_change, 0);
  std::size_t j = epigraph_->first_;
  for (const Epigraph::Hinge& hinge : epigraph_->hinges_)
    totals[j++] += hinge.excess.dual + hinge.free_change - hinge.scaling * epigraph_->outcome_change_;
}

void Utility::follow(double flow, double flow_change, std::span<const Threshold> thresholds, StepLimits& limits) {
  if (epigraph_ != nullptr) {
    StepLimits own;
    epigraph_->follow(flow, flow_change, thresholds, own);
    // In traffic and its price, as the other variables are.
    const double slope = epigraph_->slope_;
    if (own.primal.length < limits.primal.length)
      limits.primal = {own.primal.length, slope > 0 ? own.primal.speed / slope : 0};
    if (own.dual.length < limits.dual.length) limits.dual = {own.dual.length, own.dual.speed * slope};
  }
  if (!is_smooth()) return;
  worth_change_ = free_worth_change_ - alpha_ * worth_ * (flow_change / flow);
  if (epigraph_ != nullptr)
    worth_change_ += epigraph_->slope_ * (epigraph_->next_multiplier_ - epigraph_->multiplier());
  limits.dual.keep_positive(worth_, worth_change_);
}

void Utility::advance(StepLengths lengths, double keep) {
  if (is_smooth()) worth_ = stepped(worth_, lengths.dual * worth_change_, keep);
  if (epigraph_ != nullptr) epigraph_->advance(lengths, keep);
}

void Utility::add_barriers(BarrierMean& mean, double weight) const {
  if (epigraph_ == nullptr) return;
  for (const Epigraph::Piece& piece : epigraph_->pieces_) mean.add(piece.slack, weight);
  for (const Epigraph::Hinge& hinge : epigraph_->hinges_) {
    mean.add(hinge.excess, weight);
    mean.add(hinge.shortfall, weight);
  }
}

}  // namespace fairc::ipm
