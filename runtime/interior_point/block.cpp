#include "runtime/interior_point/block.hpp"

#include <cmath>

namespace fairc::ipm {

Block::Block(CommodityId id, const Master::Commodity& commodity, Epigraph* epigraph)
    : id_(id),
      lower_(commodity.lower),
      upper_(commodity.is_free() && commodity.reach > 0 ? commodity.upper : commodity.lower),
      utility_(commodity, epigraph) {}

double Block::routed_flow() const {
  double flow = 0;
  for (const Route& route : routes_) flow += route.flow.primal;
  return flow;
}

void Block::scale_routes_to(double flow) {
  const double factor = flow / routed_flow();
  for (Route& route : routes_) route.flow.primal *= factor;
}

void Block::shift_to(Route& route, double share) {
  if (routes_.size() > 1) scale_routes_to(1 - share);
  route.flow.primal += share;
}

void Block::settle(double route_weight, double weight) {
  constexpr double kMargin = 0.2;
  route_weight_ = route_weight;
  weight_ = weight;
  const double margin = kMargin * std::min(routed_flow(), upper_ - lower_);
  flow_ = BoundedVariable(is_held() ? lower_ : std::clamp(routed_flow(), lower_ + margin, upper_ - margin), -kUnlimited,
                          kUnlimited, 0);
  first_flow_ = flow();
  scale_routes_to(flow());
}

void Block::start(double barrier, std::span<const Threshold> thresholds) {
  // The routes keep the flow positive, so a lower bound of 0 needs no pair.
  if (!is_held()) flow_ = BoundedVariable(flow(), lower_ > 0 ? lower_ : -kUnlimited, upper_, barrier * weight_);
  utility_.start(flow(), barrier * weight_, thresholds);
  for (Route& route : routes_) route.flow = BarrierPair::centred(route.flow.primal, barrier * route_weight_);
}

void Block::open_last_route(double barrier) {
  constexpr double kMostShare = 0.2;
  Route& route = routes_.back();
  const double saving =
      std::ranges::min_element(routes_.first(routes_.size() - 1), {}, &Route::price)->price - route.price;
  const double room = std::min(flow(), route.path.reach);
  const double product = barrier * route_weight_;
  // From this flow, a Newton step at fixed prices would fill a quarter of the room.
  const double balanced = std::sqrt(product / saving) * std::sqrt(room) / 2;
  route.flow = BarrierPair::centred(std::min(kMostShare * room, balanced), product);
  scale_routes_to(flow());
  if (dropping_ == Dropping::Done) dropping_ = Dropping::Regretted;
}

void Block::drop_idle_routes(double barrier) {
  constexpr double kLastFreeDrop = 1e-6;
  const bool thins_out = is_crowded() && barrier > kLastFreeDrop;
  const double idle_share = thins_out ? 0.15 : 0.05;
  const double share_per_surcharge = thins_out ? 10 : 0.3;
  if (routes_.size() <= 1 || (dropping_ == Dropping::Regretted && !thins_out)) return;
  const double cheapest = cheapest_route().price;
  const auto idle = [&](const Route& route) {
    const double room = std::min(flow(), route.path.reach);
    return route.flow.primal < idle_share * room &&
           route.flow.primal * size_of(route.price) < share_per_surcharge * room * (route.price - cheapest);
  };
  const std::size_t dropped = std::ranges::remove_if(routes_, idle).size();
  if (dropped == 0) return;
  routes_ = routes_.first(routes_.size() - dropped);
  scale_routes_to(flow());
  dropping_ = Dropping::Done;
}

// With shares w = scaling / total scaling and columns a, the block adds
//   elasticity * Σ w a aᵀ + (total scaling - elasticity) * Σ over pairs of w w' (a - a')(a - a')ᵀ.
// Every term is positive, and the huge ones are in differences of columns, where shared rows cancel exactly.
void Block::linearize(double damping, std::span<double> column_weights, DetourSum& detours) {
  const double curvature = utility_.linearize(flow());
  if (routes_.empty()) return;
  total_scaling_ = 0;
  for (Route& route : routes_) {
    route.scaling = route.flow.primal / (route.flow.dual + damping * size_of(route.price));
    total_scaling_ += route.scaling;
  }
  if (routes_.size() > 1) std::iter_swap(routes_.begin(), std::ranges::max_element(routes_, {}, &Route::scaling));
  const double per_scaling = 1 / total_scaling_;
  if (!is_held()) elasticity_ = 1 / (curvature + flow_.stiffness() + per_scaling);
  const double rerouting = std::max(0.0, 1 - elasticity_ * per_scaling);
  for (std::size_t i = 0; i < routes_.size(); ++i) {
    const double share = routes_[i].scaling * per_scaling;
    column_weights[routes_[i].path.column] += elasticity_ * share;
    // Between two routes that are both nearly idle, the term is lost beside theirs against the first.
    constexpr double kLeastShare = 1e-6;
    for (const Route& other : routes_.first(i)) {
      if (std::max(share, other.scaling * per_scaling) > kLeastShare)
        detours.add(routes_[i].path, other.path, rerouting * share * other.scaling);
    }
  }
}

void Block::add_border(const ColumnTree& columns, BorderSums& sums, std::vector<double>& scratch) const {
  utility_.add_border(elasticity_, flow_.stiffness() + 1 / total_scaling_, sums, scratch);
  if (is_held()) return;
  const std::size_t first = utility_.epigraph()->window().first;
  for (const Route& route : routes_) {
    const double share = route.scaling / total_scaling_;
    columns.for_each_entry(route.path.column, [&](std::size_t row, double factor) {
      const std::span<double> entries = std::span(sums.coupling).subspan(row * sums.count + first);
      for (std::size_t k = 0; k < scratch.size(); ++k) entries[k] += share * factor * scratch[k];
    });
  }
}

void Block::aim(Aim aim, std::span<const Threshold> thresholds, std::span<double> hinge_totals) {
  const Aim own = aim.times(weight_);
  const double worth = utility_.aim(own, flow(), flow_.change(), thresholds);
  if (routes_.empty()) return utility_.add_hinge_duals(0, hinge_totals);
  const Aim routing = aim.times(route_weight_);
  const double first_price = routes_.front().price;
  const double first_pull = routes_.front().flow.aim_dual(routing);
  routes_.front().premium = 0;
  for (Route& route : routes_.subspan(1))
    route.premium = (route.price - first_price) - (route.flow.aim_dual(routing) - first_pull);
  if (!is_held()) surplus_ = (worth - first_price) + flow_.aim_push(own) + first_pull;
  const double change = distribute(0);
  if (!thresholds.empty()) utility_.add_hinge_duals(change, hinge_totals);
}

// Prices enter as differences from the first route's, so that a huge scaling multiplies no rounding error of their sum.
double Block::distribute(double first_price_change) {
  if (routes_.size() == 1) return routes_.front().flow.primal_change = elasticity_ * (surplus_ - first_price_change);
  const double per_scaling = 1 / total_scaling_;
  double mean_premium = 0;
  for (const Route& route : routes_) mean_premium += route.scaling * per_scaling * route.premium;
  const double change = elasticity_ * (surplus_ - first_price_change - mean_premium);
  for (Route& route : routes_)
    route.flow.primal_change = route.scaling * (mean_premium - route.premium + change * per_scaling);
  return change;
}

StepLimits Block::follow(std::span<const double> column_price_changes, std::span<const Threshold> thresholds,
                         double mean_price) {
  StepLimits limits;
  if (!routes_.empty()) {
    const auto price_change = [&](const Route& route) { return column_price_changes[route.path.column]; };
    const double first_change = price_change(routes_.front());
    for (Route& route : routes_.subspan(1)) route.premium += price_change(route) - first_change;
    flow_.set_change(distribute(first_change - utility_.lift(thresholds)));
    flow_.limit(limits);
  }
  utility_.follow(flow(), flow_.change(), thresholds, limits);
  for (Route& route : routes_) {
    route.flow.set_primal_change(route.flow.primal_change);
    route.flow.limit(limits);
  }
  if (!routes_.empty()) limits.primal.speed *= std::max(mean_price, size_of(routes_.front().price));
  limits.dual.speed *= flow();
  return limits;
}

double Block::unrest() const {
  return (std::abs(flow_.change()) + flow() * std::abs(utility_.shortfall())) / flow_scale();
}

void Block::advance(StepLengths lengths, double keep) {
  if (!is_held()) flow_.advance(lengths, keep);
  utility_.advance(lengths, keep);
  for (Route& route : routes_) route.flow.advance(lengths, keep);
  scale_routes_to(flow());
}

void Block::add_barriers(BarrierMean& mean) const {
  flow_.add_barriers(mean, weight_);
  utility_.add_barriers(mean, weight_);
  for (const Route& route : routes_) mean.add(route.flow, route_weight_);
}

}  // namespace fairc::ipm
