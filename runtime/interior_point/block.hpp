// One commodity inside the interior-point method: its traffic, its columns, and its block of the Newton system.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "runtime/interior_point/detour_sum.hpp"
#include "runtime/interior_point/utility.hpp"

namespace fairc::ipm {

/// A column of the restricted master: a path, or all of a commodity that has no choice of paths.
struct Route {
  StoredPath path;
  double price = 0;    ///< Of a unit of flow
  BarrierPair flow;    ///< Its dual is its reduced cost
  double scaling = 0;  ///< Flow gained per unit fall in price, against the commodity's other routes
  double premium = 0;  ///< Price less the barrier's pull, over that of the first route
};

class Block {
 public:
  Block(CommodityId id, const Master::Commodity& commodity, Epigraph* epigraph);

  [[nodiscard]] CommodityId id() const { return id_; }
  [[nodiscard]] bool is_held() const { return lower_ == upper_; }
  [[nodiscard]] double lower() const { return lower_; }
  [[nodiscard]] double upper() const { return upper_; }
  [[nodiscard]] double flow() const { return flow_.value(); }
  [[nodiscard]] double routed_flow() const;
  [[nodiscard]] const Utility& utility() const { return utility_; }
  /// What an error in the flow is measured against. A flow that is smaller is lost in the rounding of the loads.
  [[nodiscard]] double flow_scale() const {
    return std::max(flow(), 10 * kLastDigits * std::min(upper_, routes_.front().path.reach));
  }
  /// The size of the terms of a route's price, to which its rounding error is proportional.
  [[nodiscard]] double size_of(double price) const { return price + credit_; }
  /// The size of the prices that settle its flow.
  [[nodiscard]] double price_level() const { return std::max(utility_.worth(), size_of(routes_.front().price)); }
  [[nodiscard]] std::span<Route> routes() const { return routes_; }
  [[nodiscard]] Route& cheapest_route() const { return *std::ranges::min_element(routes_, {}, &Route::price); }
  /// The routes lie in their group's array, and move when that is packed anew.
  void set_routes(std::span<Route> routes) { routes_ = routes; }
  /// Twice the negative terms in the price of its own column.
  void set_credit(double credit) { credit_ = credit; }

  // Before start(), only the routes' flows count.

  void scale_routes_to(double flow);
  /// Moves a share of the flow to a route.
  void shift_to(Route& route, double share);
  /// Moves strictly inside the bounds. The barrier on its routes, and on the rest, will be in proportion to the
  /// weights.
  void settle(double route_weight, double weight);
  [[nodiscard]] double first_flow() const { return first_flow_; }
  [[nodiscard]] double weight() const { return weight_; }
  /// Centres every pair.
  void start(double barrier, std::span<const Threshold> thresholds);

  /// Gives the last route, which undercuts the others, its first flow.
  void open_last_route(double barrier);
  /// Its part of the normal matrix grows with the square of its routes.
  [[nodiscard]] bool is_crowded() const { return routes_.size() > 3; }
  /// Forgets the routes that are dear and nearly empty.
  void drop_idle_routes(double barrier);

  /// Adds its part of the normal matrix: a weight for each route's own column, and for each pair's detour.
  void linearize(double damping, std::span<double> column_weights, DetourSum& detours);
  /// Then its part of the border, if it has hinges.
  void add_border(const ColumnTree& columns, BorderSums& sums, std::vector<double>& scratch) const;
  /// Takes aim, and sets the changes of the routes' flows that it calls for if prices and thresholds stay.
  void aim(Aim aim, std::span<const Threshold> thresholds, std::span<double> hinge_totals);
  /// Sets all changes, from the aim and the changes of price and threshold. Once after each aim(). The speeds are
  /// in units of the objective, with traffic at no less than the mean price.
  StepLimits follow(std::span<const double> column_price_changes, std::span<const Threshold> thresholds,
                    double mean_price);
  /// The relative change of the flow, and of its worth.
  [[nodiscard]] double unrest() const;
  /// Variables that would cross 0 stop short of it, so a block need not hold the others back.
  void advance(StepLengths lengths, double keep);
  void add_barriers(BarrierMean& mean) const;

 private:
  /// A block that needs a new route after it has dropped one drops no more, so that it cannot go round in circles.
  enum class Dropping : std::uint8_t { NotYet, Done, Regretted };

  /// Sets the routes' primal changes and returns their sum.
  double distribute(double first_price_change);

  CommodityId id_;
  Dropping dropping_ = Dropping::NotYet;
  double lower_;
  double upper_;
  double credit_ = 0;
  double route_weight_ = 1;
  double weight_ = 1;
  double first_flow_ = 0;
  std::span<Route> routes_;  ///< After linearize(), that of the greatest scaling comes first
  BoundedVariable flow_;
  Utility utility_;
  double total_scaling_ = 0;
  double elasticity_ = 0;  ///< Flow gained per unit fall in the price of all routes
  double surplus_ = 0;     ///< What it would pay, over the first route's price less pull
};

}  // namespace fairc::ipm
