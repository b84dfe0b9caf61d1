// One demand inside the interior-point method: its flow, its routes, and its block of the Newton system.
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/network/concave/barrier_pair.hpp"

namespace fairc::concave {

/// How a demand values its flow, which is that of all its connections together.
struct Appetite {
  DemandId demand = 0;
  double lower = 0;
  double upper = kUnlimited;  ///< Positive
  double connections = 1;
  double strength = 0;  ///< The worth of more flow at a rate of 1
  double alpha = 1;

  [[nodiscard]] bool held() const { return lower == upper; }
  /// The objective's gain from a unit more of flow.
  [[nodiscard]] double worth_at(double flow) const;
  /// The best flow within the bounds, at this price for a unit.
  [[nodiscard]] double flow_at(double price) const;
};

/// A run of entries in a pool.
struct Slice {
  std::uint32_t start = 0;
  std::uint32_t size = 0;
};

/// A path, or the whole of a Fixed demand's paths.
struct Route {
  Slice uses;
  Slice arcs;                 ///< Empty for a Fixed demand
  double reach = kUnlimited;  ///< The most that it could carry
  double price = 0;           ///< Of a unit of flow
  double price_change = 0;
  BarrierPair flow;   ///< Its dual is how much dearer the route is than the demand would pay
  double ease = 0;    ///< Flow gained per unit fall in price, against the demand's other routes
  double burden = 0;  ///< Price less the barrier's pull, over that of the first route
};

class Stream {
 public:
  explicit Stream(const Appetite& appetite) : appetite_(appetite) {}

  [[nodiscard]] const Appetite& appetite() const { return appetite_; }
  [[nodiscard]] double flow() const { return flow_.value(); }
  [[nodiscard]] double worth() const { return worth_; }
  /// The route that yields most easily comes first, after linearize().
  [[nodiscard]] std::vector<Route>& routes() { return routes_; }
  [[nodiscard]] const std::vector<Route>& routes() const { return routes_; }
  [[nodiscard]] const Route& cheapest_route() const { return *std::ranges::min_element(routes_, {}, &Route::price); }

  // Before start(), only the routes' flows count.

  /// Takes the best flow at the routes' mean price, and keeps the routes' shares.
  void respond_to_prices();
  /// Moves a share of the flow to a route.
  void shift_to(Route& route, double share);
  /// Moves strictly inside the bounds, and centres every pair.
  void start(double barrier);

  /// Gives the last route, which undercuts the others by `saving`, its first flow.
  void open_last_route(double saving, double barrier);
  /// Forgets the routes that are dear and nearly empty.
  void drop_idle_routes();

  /// Works out the routes' ease. The result is the flow gained per unit fall in the price of all routes.
  double linearize();
  /// Takes aim, and sets the changes of flow that it calls for if prices stay.
  void aim(Aim aim);
  /// Sets all changes, from the aim and the routes' price changes.
  StepLengths follow_prices();
  /// The relative change of the flow, and of its worth.
  [[nodiscard]] double unrest() const;
  /// Variables that would cross 0 stop short of it, so a stream need not hold the others back.
  void advance(StepLengths lengths, double keep);
  void add_barriers(BarrierMean& mean);

 private:
  [[nodiscard]] double mean_price() const;
  void scale_routes_to(double flow);
  /// Sets the routes' primal changes and returns their sum.
  double distribute(bool with_price_changes);

  Appetite appetite_;
  std::vector<Route> routes_;
  BoundedVariable flow_;
  double weight_ = 0;  ///< Of its pairs
  /// A variable of its own that tends to worth_at(flow): Newton's method does far better on their product.
  double worth_ = 0;
  double worth_change_ = 0;
  double free_worth_change_ = 0;  ///< If the flow stays
  double worth_shortfall_ = 0;    ///< Relative to worth_at(flow)
  double total_ease_ = 0;
  double elasticity_ = 0;  ///< What linearize() returned
  double eagerness_ = 0;   ///< What it would pay, over the first route's price less pull
};

}  // namespace fairc::concave
