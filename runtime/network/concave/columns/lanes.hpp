// The limits that demands compete for, as the rows of a linear system.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "compiler/problem/problem.hpp"
#include "runtime/network/concave/columns/column.hpp"

namespace fairc::concave {

/// load - size bought <= limit, for one direction of a link, for a shared link, or for the budget.
struct Lane {
  double limit = 0;
  double reach = 0;  ///< The largest load that it could ever take. Positive and finite
};

/// Size bought on a link whose cost is not proportional to its load: a duplex one, or one with some size installed.
struct Purchase {
  std::vector<LaneId> lanes;  ///< Those it widens
  Column column;              ///< -1 on those, and `cost` on the budget
  double cost = 0;
  double installed = 0;
  double most = kUnlimited;  ///< By the link's capacity
  double reach = 0;          ///< By the budget too

  [[nodiscard]] double size_under(std::span<const double> lane_loads) const {
    return std::max(lane_loads[lanes.front()], lane_loads[lanes.back()]);
  }
};

class Lanes {
 public:
  /// The Problem must outlive it, and have money to spend if budget_matters().
  explicit Lanes(const Problem& problem);

  /// Whether there is a budget, and something to spend it on.
  static bool budget_matters(const Problem& problem);

  [[nodiscard]] std::size_t size() const { return lanes_.size(); }
  [[nodiscard]] const Lane& operator[](std::size_t lane) const { return lanes_[lane]; }
  [[nodiscard]] auto begin() const { return lanes_.begin(); }
  [[nodiscard]] auto end() const { return lanes_.end(); }
  [[nodiscard]] std::span<const Purchase> purchases() const { return purchases_; }
  /// kNoLane unless budget_matters().
  [[nodiscard]] LaneId budget() const { return budget_; }

  /// The arc's own lane, if it has one.
  [[nodiscard]] LaneId lane_of(ArcId arc) const { return arc_lanes_[arc]; }
  /// What a unit of load on the arc takes from the budget's lane, apart from purchases.
  [[nodiscard]] double load_cost(ArcId arc) const { return load_costs_[link_of(arc)]; }
  /// What a unit of traffic pays on each arc; infinite where the capacity is 0.
  [[nodiscard]] std::vector<double> tolls(std::span<const double> lane_prices) const;

 private:
  void add_link(LinkId id);

  const Problem* problem_;
  std::vector<Lane> lanes_;
  std::vector<Purchase> purchases_;
  LaneId budget_ = kNoLane;
  std::vector<LaneId> arc_lanes_;
  std::vector<double> load_costs_;  ///< For each link, if the budget matters: money per unit of load
};

}  // namespace fairc::concave
