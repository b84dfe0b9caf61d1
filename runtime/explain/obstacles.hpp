// What stands in the way of a little more traffic: the arcs, by their ids, and after them the policy limits.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "runtime/explain/upgrades.hpp"
#include "runtime/verify/policy_use.hpp"

namespace fairc {

using ObstacleId = std::uint32_t;

struct Obstacle {
  /// An arc: to its capacity, or to the size that was bought if no more can be afforded. A limit: it leaves no room.
  bool full = false;
  bool at_peak = false;  ///< Its utilization is the highest, and a stage minimises that
  bool costs_money = false;
  bool needs_purchase = false;  ///< A module or a set-up
  bool needs_budget = false;    ///< It costs more than is left
  double price = 0;             ///< Of its capacity or bound
  std::optional<bool> binds;    ///< Whether a little less of it would do harm, if that is known
  double money_price = 0;       ///< Its marginal cost at the budget's price
};

/// So much of an obstacle goes to a unit of traffic.
struct Draw {
  ObstacleId obstacle = 0;
  double amount = 1;
};

class Obstacles {
 public:
  Obstacles(const Problem& problem, const Allocation& allocation, const Upgrades& upgrades);

  [[nodiscard]] std::size_t size() const { return obstacles_.size(); }
  [[nodiscard]] const Obstacle& operator[](ObstacleId id) const { return obstacles_[id]; }
  [[nodiscard]] bool is_arc(ObstacleId id) const { return id < problem_.arc_count(); }
  [[nodiscard]] PolicyId policy_of(ObstacleId id) const { return id - static_cast<ObstacleId>(problem_.arc_count()); }
  /// The two directions of a shared link are one.
  [[nodiscard]] ObstacleId limiting(ObstacleId id) const;
  [[nodiscard]] const std::vector<PolicyState>& policies() const { return policies_; }

  /// The limits without room that traffic on this arc, or this demand on any path, draws on.
  [[nodiscard]] std::span<const Draw> limits_on_arc(ArcId arc) const { return on_arc_[arc]; }
  [[nodiscard]] std::span<const Draw> limits_on_demand(DemandId demand) const {
    return on_demand_.empty() ? std::span<const Draw>() : on_demand_[demand];
  }
  /// Replaces `draws` by the arcs, and the limits without room that the demand meets on them.
  void meet(DemandId demand, std::span<const ArcId> arcs, std::vector<Draw>& draws) const;

 private:
  /// What a little more traffic on an arc costs.
  struct Expenses {
    double per_load = 0;
    double lump = 0;
    bool modules_full = false;
  };

  [[nodiscard]] Expenses expenses_of(ArcId arc) const;
  [[nodiscard]] Obstacle arc_obstacle(ArcId arc, const std::optional<Prices>& prices) const;
  void place_policies();
  void place_own_limit(const PolicyState& state, ObstacleId id);

  const Problem& problem_;
  const Allocation& allocation_;
  std::vector<PolicyState> policies_;
  std::vector<Obstacle> obstacles_;
  std::vector<std::vector<Draw>> on_arc_;
  std::vector<std::vector<Draw>> on_demand_;  ///< Empty if there are no policy limits
};

}  // namespace fairc
