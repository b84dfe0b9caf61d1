#include "runtime/network/concave/barrier/stream.hpp"

#include <cmath>

namespace fairc::concave {

double Stream::routed_flow() const {
  double flow = 0;
  for (const Route& route : routes_) flow += route.flow.primal;
  return flow;
}

void Stream::scale_routes_to(double flow) {
  const double factor = flow / routed_flow();
  for (Route& route : routes_) route.flow.primal *= factor;
}

double Stream::respond_to_prices(double barrier, double typical_flow) {
  double paid = 0;
  for (const Route& route : routes_) paid += route.flow.primal * route.price;
  const double price = paid / routed_flow();
  // With alpha < 1 the true response is too wild for rough prices, so the stream spends a fixed sum.
  const double flow = appetite_.alpha < 1 ? std::clamp(typical_flow * appetite_.worth_at(typical_flow) / price,
                                                       appetite_.lower, appetite_.upper)
                                          : appetite_.flow_at(price);
  scale_routes_to(std::min(appetite_.upper, flow + barrier / price));
  return appetite_.held() ? 0 : flow * std::min(price, appetite_.worth_at(flow));
}

void Stream::shift_to(Route& route, double share) {
  if (routes_.size() > 1) scale_routes_to(1 - share);
  route.flow.primal += share;
}

void Stream::start(double barrier) {
  constexpr double kMargin = 0.2;
  const double lower = appetite_.lower;
  const double upper = appetite_.upper;
  if (appetite_.held()) {
    flow_ = BoundedVariable(lower, -kUnlimited, kUnlimited, barrier);
  } else {
    const double margin = kMargin * std::min(routed_flow(), upper - lower);
    // The routes keep the flow positive, so a lower bound of 0 needs no pair.
    flow_ = BoundedVariable(std::clamp(routed_flow(), lower + margin, upper - margin), lower > 0 ? lower : -kUnlimited,
                            upper, barrier);
    worth_ = appetite_.worth_at(flow());
  }
  scale_routes_to(flow());
  for (Route& route : routes_) route.flow = BarrierPair::centred(route.flow.primal, barrier);
}

void Stream::open_last_route(double barrier) {
  constexpr double kMostShare = 0.2;
  Route& route = routes_.back();
  const double saving =
      std::ranges::min_element(routes_.first(routes_.size() - 1), {}, &Route::price)->price - route.price;
  const double room = std::min(flow(), route.path.reach);
  // From this flow, a Newton step at fixed prices would fill a quarter of the room.
  const double balanced = std::sqrt(barrier / saving) * std::sqrt(room) / 2;
  route.flow = BarrierPair::centred(std::min(kMostShare * room, balanced), barrier);
  scale_routes_to(flow());
  if (dropping_ == Dropping::Done) dropping_ = Dropping::Regretted;
}

void Stream::drop_idle_routes() {
  constexpr double kIdleShare = 0.05;
  constexpr double kSharePerSurcharge = 0.3;
  if (routes_.size() == 1 || dropping_ == Dropping::Regretted) return;
  const double cheapest = cheapest_route().price;
  const auto idle = [&](const Route& route) {
    const double room = std::min(flow(), route.path.reach);
    return route.flow.primal < kIdleShare * room &&
           route.flow.primal * route.price < kSharePerSurcharge * room * (route.price - cheapest);
  };
  const std::size_t dropped = std::ranges::remove_if(routes_, idle).size();
  if (dropped == 0) return;
  routes_ = routes_.first(routes_.size() - dropped);
  scale_routes_to(flow());
  dropping_ = Dropping::Done;
}

// With shares w = ease / total ease and columns a, the stream adds
//   elasticity * Σ w a aᵀ + (total ease - elasticity) * Σ over pairs of w w' (a - a')(a - a')ᵀ.
// Every term is positive, and the huge ones are in differences of columns, where shared lanes cancel exactly.
void Stream::linearize(std::span<double> column_weights, DetourSum& detours) {
  total_ease_ = 0;
  for (Route& route : routes_) {
    route.ease = route.flow.primal / (route.flow.dual + kDamping * route.price);
    total_ease_ += route.ease;
  }
  if (routes_.size() > 1) std::iter_swap(routes_.begin(), std::ranges::max_element(routes_, {}, &Route::ease));
  if (!appetite_.held()) {
    worth_shortfall_ = raised(appetite_.worth_at(flow()) / worth_, 1 / std::max(1.0, appetite_.alpha)) - 1;
    elasticity_ = 1 / (appetite_.alpha * worth_ / flow() + flow_.stiffness() + 1 / total_ease_);
  }
  const double per_ease = 1 / total_ease_;
  const double rerouting = std::max(0.0, 1 - elasticity_ * per_ease);
  for (std::size_t i = 0; i < routes_.size(); ++i) {
    const double share = routes_[i].ease * per_ease;
    column_weights[routes_[i].path.column] += elasticity_ * share;
    for (const Route& other : routes_.first(i))
      detours.add(routes_[i].path, other.path, rerouting * share * other.ease);
  }
}

void Stream::aim(Aim aim) {
  const double first_price = routes_.front().price;
  const double first_pull = routes_.front().flow.aim_dual(aim);
  routes_.front().burden = 0;
  for (Route& route : routes_.subspan(1))
    route.burden = (route.price - first_price) - (route.flow.aim_dual(aim) - first_pull);
  if (!appetite_.held()) {
    // Newton's method on flow^a * worth^b = constant, where the larger of the two powers is 1.
    const double b = appetite_.alpha > 1 ? 1 / appetite_.alpha : 1;
    const double a = appetite_.alpha * b;
    const double u = flow_.change() / flow();
    const double v = worth_change_ / worth_;
    const double second_order = a * b * u * v + (a * (a - 1) * u * u + b * (b - 1) * v * v) / 2;
    free_worth_change_ = worth_ * (worth_shortfall_ - aim.correction * second_order) / b;
    eagerness_ = (worth_ - first_price) + free_worth_change_ + flow_.aim_push(aim) + first_pull;
  }
  distribute(0);
}

// Prices enter as differences from the first route's, so that a huge ease multiplies no rounding error of their sum.
double Stream::distribute(double first_price_change) {
  if (routes_.size() == 1) return routes_.front().flow.primal_change = elasticity_ * (eagerness_ - first_price_change);
  const double per_ease = 1 / total_ease_;
  double mean_burden = 0;
  for (const Route& route : routes_) mean_burden += route.ease * per_ease * route.burden;
  const double change = elasticity_ * (eagerness_ - first_price_change - mean_burden);
  for (Route& route : routes_) route.flow.primal_change = route.ease * (mean_burden - route.burden + change * per_ease);
  return change;
}

StepLengths Stream::follow_prices(std::span<const double> column_price_changes) {
  const auto price_change = [&](const Route& route) { return column_price_changes[route.path.column]; };
  const double first_change = price_change(routes_.front());
  for (Route& route : routes_.subspan(1)) route.burden += price_change(route) - first_change;
  StepLengths lengths;
  flow_.set_change(distribute(first_change));
  flow_.limit(lengths);
  worth_change_ = free_worth_change_ - appetite_.alpha * worth_ * (flow_.change() / flow());
  lengths.keep_dual_positive(worth_, worth_change_);
  for (Route& route : routes_) {
    route.flow.set_primal_change(route.flow.primal_change);
    route.flow.limit(lengths);
  }
  return lengths;
}

double Stream::unrest() const {
  return (std::abs(flow_.change()) + flow() * std::abs(worth_shortfall_)) / flow_scale();
}

void Stream::advance(StepLengths lengths, double keep) {
  flow_.advance(lengths, keep);
  worth_ = stepped(worth_, lengths.dual * worth_change_, keep);
  for (Route& route : routes_) route.flow.advance(lengths, keep);
  scale_routes_to(flow());
}

void Stream::add_barriers(BarrierMean& mean) const {
  flow_.add_barriers(mean);
  for (const Route& route : routes_) mean.add(route.flow);
}

}  // namespace fairc::concave
