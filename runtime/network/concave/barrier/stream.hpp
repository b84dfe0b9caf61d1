// One demand inside the interior-point method: its flow, its routes, and its block of the Newton system.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "runtime/network/concave/appetite.hpp"
#include "runtime/network/concave/barrier/barrier_pair.hpp"
#include "runtime/network/concave/columns/detour_sum.hpp"

namespace fairc::concave {

/// A path, or the whole of a Fixed demand's paths.
struct Route {
  StoredPath path;
  double price = 0;   ///< Of a unit of flow
  BarrierPair flow;   ///< Its dual is how much dearer the route is than the demand would pay
  double ease = 0;    ///< Flow gained per unit fall in price, against the demand's other routes
  double burden = 0;  ///< Price less the barrier's pull, over that of the first route
};

class Stream {
 public:
  explicit Stream(const Appetite& appetite) : appetite_(appetite) {}

  [[nodiscard]] const Appetite& appetite() const { return appetite_; }
  [[nodiscard]] double flow() const { return flow_.value(); }
  /// What an error in the flow is measured against.
  [[nodiscard]] double flow_scale() const { return std::max(flow(), kNegligibleFlow * routes_.front().path.reach); }
  /// The size of the prices that settle its flow.
  [[nodiscard]] double price_level() const { return std::max(worth_, routes_.front().price); }
  [[nodiscard]] std::span<Route> routes() const { return routes_; }
  [[nodiscard]] Route& cheapest_route() const { return *std::ranges::min_element(routes_, {}, &Route::price); }
  /// The routes lie in their group's array, and move when that is packed anew.
  void set_routes(std::span<Route> routes) { routes_ = routes; }

  // Before start(), only the routes' flows count.

  /// Takes about the best flow at the routes' mean price, in the routes' present shares. Returns what it would spend
  /// with no barrier. `typical_flow` need only be of the right order.
  double respond_to_prices(double barrier, double typical_flow);
  /// Moves a share of the flow to a route.
  void shift_to(Route& route, double share);
  /// Moves strictly inside the bounds, and centres every pair.
  void start(double barrier);

  /// Gives the last route, which undercuts the others, its first flow.
  void open_last_route(double barrier);
  /// Forgets the routes that are dear and nearly empty.
  void drop_idle_routes();

  /// Adds the stream's part of the normal matrix: a weight for each route's own column, and for each pair's detour.
  void linearize(std::span<double> column_weights, DetourSum& detours);
  /// Takes aim, and sets the changes of the routes' flows that it calls for if prices stay.
  void aim(Aim aim);
  /// Sets all changes, from the aim and the changes of price. Once after each aim().
  StepLengths follow_prices(std::span<const double> column_price_changes);
  /// The relative change of the flow, and of its worth.
  [[nodiscard]] double unrest() const;
  /// Variables that would cross 0 stop short of it, so a stream need not hold the others back.
  void advance(StepLengths lengths, double keep);
  void add_barriers(BarrierMean& mean) const;

 private:
  /// A stream that needs a new route after it has dropped one drops no more, so that it cannot go round in circles.
  enum class Dropping : std::uint8_t { NotYet, Done, Regretted };

  [[nodiscard]] double routed_flow() const;
  void scale_routes_to(double flow);
  /// Sets the routes' primal changes and returns their sum.
  double distribute(double first_price_change);

  Appetite appetite_;
  std::span<Route> routes_;  ///< After linearize(), that of the greatest ease comes first
  BoundedVariable flow_;
  /// A variable of its own that tends to worth_at(flow): Newton's method does far better on their product.
  double worth_ = 0;
  double worth_change_ = 0;
  double free_worth_change_ = 0;  ///< If the flow stays
  double worth_shortfall_ = 0;    ///< Relative to worth_at(flow)
  double total_ease_ = 0;
  double elasticity_ = 0;  ///< Flow gained per unit fall in the price of all routes
  double eagerness_ = 0;   ///< What it would pay, over the first route's price less pull
  Dropping dropping_ = Dropping::NotYet;
};

}  // namespace fairc::concave
