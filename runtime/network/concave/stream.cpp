#include "runtime/network/concave/stream.hpp"

#include <cmath>

namespace fairc::concave {
namespace {

double raised(double base, double exponent) { return exponent == 1 ? base : std::pow(base, exponent); }

}  // namespace

double Appetite::worth_at(double flow) const { return strength * raised(connections / flow, alpha); }

double Appetite::flow_at(double price) const {
  return held() ? lower : std::clamp(connections * raised(strength / price, 1 / alpha), lower, upper);
}

double Stream::mean_price() const {
  double paid = 0;
  double flow = 0;
  for (const Route& route : routes_) {
    paid += route.flow.primal * route.price;
    flow += route.flow.primal;
  }
  return paid / flow;
}

void Stream::scale_routes_to(double flow) {
  double total = 0;
  for (const Route& route : routes_) total += route.flow.primal;
  for (Route& route : routes_) route.flow.primal = route.flow.primal / total * flow;
}

void Stream::respond_to_prices() { scale_routes_to(appetite_.flow_at(mean_price())); }

void Stream::shift_to(Route& route, double share) {
  scale_routes_to(1 - share);
  route.flow.primal += share;
}

void Stream::start(double barrier) {
  const Appetite& wish = appetite_;
  const double price = mean_price();
  double flow = wish.flow_at(price);
  if (wish.held()) {
    weight_ = flow * price;
    flow_ = BoundedVariable(flow, -kUnlimited, kUnlimited, weight_, barrier);
  } else {
    const double margin = 0.2 * std::min(flow, wish.upper - wish.lower);
    flow = std::clamp(flow, wish.lower + margin, wish.upper - margin);
    worth_ = wish.worth_at(flow);
    weight_ = flow * std::max(worth_, price);
    flow_ = BoundedVariable(flow, wish.lower > 0 ? wish.lower : -kUnlimited, wish.upper, weight_, barrier);
  }
  scale_routes_to(flow);
  for (Route& route : routes_) route.flow = BarrierPair::centred(route.flow.primal, weight_, barrier);
}

void Stream::open_last_route(double saving, double barrier) {
  Route& route = routes_.back();
  const double room = std::min(flow(), route.reach);
  // With this flow, a Newton step at fixed prices would fill a fair part of the room.
  const double first_flow = std::min(0.2 * room, 0.5 * std::sqrt(barrier * weight_ / saving) * std::sqrt(room));
  route.flow = BarrierPair::centred(first_flow, weight_, barrier);
  scale_routes_to(flow());
}

void Stream::drop_idle_routes() {
  if (routes_.size() == 1) return;
  const double cheapest = cheapest_route().price;
  const auto idle = [&](const Route& route) {
    const double share = route.flow.primal / std::min(flow(), route.reach);
    return share < 0.05 && share * route.price < 0.3 * (route.price - cheapest);
  };
  if (std::erase_if(routes_, idle) > 0) scale_routes_to(flow());
}

double Stream::linearize() {
  total_ease_ = 0;
  for (Route& route : routes_) {
    route.ease = route.flow.primal / (route.flow.dual + kDamping * route.price);
    total_ease_ += route.ease;
  }
  if (routes_.size() > 1) std::iter_swap(routes_.begin(), std::ranges::max_element(routes_, {}, &Route::ease));
  if (appetite_.held()) return 0;
  worth_shortfall_ = raised(appetite_.worth_at(flow()) / worth_, 1 / std::max(1.0, appetite_.alpha)) - 1;
  elasticity_ = 1 / (appetite_.alpha * worth_ / flow() + flow_.stiffness() + 1 / total_ease_);
  return elasticity_;
}

void Stream::aim(Aim aim) {
  const double first_price = routes_.front().price;
  const double first_pull = routes_.front().flow.aim_dual(aim);
  for (Route& route : routes_) route.burden = (route.price - first_price) - (route.flow.aim_dual(aim) - first_pull);
  if (!appetite_.held()) {
    // Newton's method on flow^a * worth^b = constant, where the larger of the two powers is 1.
    const double b = 1 / std::max(1.0, appetite_.alpha);
    const double a = appetite_.alpha * b;
    const double u = flow_.change() / flow();
    const double v = worth_change_ / worth_;
    const double second_order = a * b * u * v + (a * (a - 1) * u * u + b * (b - 1) * v * v) / 2;
    free_worth_change_ = worth_ * (worth_shortfall_ - 1 * aim.correction * second_order) / b;
    eagerness_ = (worth_ - first_price) + free_worth_change_ + flow_.aim_push(aim) + first_pull;
  }
  distribute(false);
}

// Prices enter as differences from the first route's, so that a huge ease multiplies no rounding error of their sum.
double Stream::distribute(bool with_price_changes) {
  const double first_change = with_price_changes ? routes_.front().price_change : 0;
  const auto burden = [&](const Route& route) {
    return with_price_changes ? route.burden + (route.price_change - first_change) : route.burden;
  };
  const double per_ease = 1 / total_ease_;
  double mean_burden = 0;
  for (const Route& route : routes_) mean_burden += route.ease * per_ease * burden(route);
  const double change = elasticity_ * (eagerness_ - first_change - mean_burden);
  for (Route& route : routes_) {
    route.flow.primal_change = route.ease * (mean_burden - burden(route) + change * per_ease);
  }
  return change;
}

StepLengths Stream::follow_prices() {
  StepLengths lengths;
  flow_.set_change(distribute(true));
  flow_.limit(lengths);
  worth_change_ = free_worth_change_ - appetite_.alpha * worth_ * (flow_.change() / flow());
  lengths.keep_dual_positive(worth_, worth_change_);
  for (Route& route : routes_) {
    route.flow.set_primal_change(route.flow.primal_change);
    route.flow.limit(lengths);
  }
  return lengths;
}

double Stream::unrest() const { return std::abs(flow_.change()) / flow() + std::abs(worth_shortfall_); }

void Stream::advance(StepLengths lengths, double keep) {
  flow_.advance(lengths, keep);
  worth_ = stepped(worth_, lengths.dual * worth_change_, keep);
  for (Route& route : routes_) route.flow.advance(lengths, keep);
  scale_routes_to(flow());
}

void Stream::add_barriers(BarrierMean& mean) {
  flow_.for_each_pair([&](const BarrierPair& pair) { mean.add(pair); });
  for (const Route& route : routes_) mean.add(route.flow);
}

}  // namespace fairc::concave
