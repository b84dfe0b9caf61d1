// The limits that demands compete for, as the rows of a linear system.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "compiler/problem/problem.hpp"

namespace fairc::concave {

using LaneId = std::uint32_t;
inline constexpr LaneId kNoLane = ~LaneId{0};

/// load - size bought <= limit, for one direction of a link, for a shared link, or for the budget.
struct Lane {
  double limit = 0;
  double reach = 0;  ///< The largest load that it could ever take. Positive and finite
};

/// What a unit of some variable puts on a lane.
struct LaneUse {
  LaneId lane = 0;
  double amount = 0;
};
using Column = std::span<const LaneUse>;

inline double column_price(Column column, std::span<const double> lane_prices) {
  double price = 0;
  for (const LaneUse& use : column) price += use.amount * lane_prices[use.lane];
  return price;
}

inline void add_column(Column column, double factor, std::span<double> lane_loads) {
  for (const LaneUse& use : column) lane_loads[use.lane] += factor * use.amount;
}

/// Size bought on a link whose cost is not proportional to its load: a duplex one, or one with some size installed.
struct Purchase {
  std::vector<LaneId> lanes;    ///< Those it widens
  std::vector<LaneUse> column;  ///< -1 on those, and `cost` on the budget
  double cost = 0;
  double most = kUnlimited;
};

class Lanes {
 public:
  /// The Problem must outlive it, and have money to spend if budget_matters().
  explicit Lanes(const Problem& problem);

  /// Whether there is a budget, and something to spend it on.
  static bool budget_matters(const Problem& problem);

  [[nodiscard]] std::size_t size() const { return lanes_.size(); }
  [[nodiscard]] const Lane& operator[](std::size_t lane) const { return lanes_[lane]; }
  [[nodiscard]] std::span<const Purchase> purchases() const { return purchases_; }
  /// kNoLane unless budget_matters().
  [[nodiscard]] LaneId budget() const { return budget_; }

  /// Adds `share` of a path to the column that starts at uses[start].
  void add_path(std::span<const ArcId> path, double share, std::vector<LaneUse>& uses, std::size_t start) const;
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
