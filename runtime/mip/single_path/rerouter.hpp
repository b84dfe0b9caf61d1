#pragma once

#include <random>

#include "runtime/mip/incumbent/whole_routing.hpp"

namespace fairc {

/// What a capacity's load costs. Its price is  max(0, price + stiffness * (load - capacity)), and the cost is the
/// integral of that, plus toll * load. Each has an entry for each arc.
struct Congestion {
  std::vector<double> price;
  std::vector<double> stiffness;  ///< Positive
  std::vector<double> toll;
};

/// Moves connections, at fixed rates, to the paths on which they add least to the Congestion's cost.
class Rerouter {
 public:
  /// The routing's flows may still be split.
  Rerouter(const SolveContext& context, WholeRouting routing, Congestion congestion);

  /// Makes the connections whole, the largest first, each on one of the paths that its demand has. What one leaves over
  /// or under a capacity, the later ones make up for.
  void round();
  /// Visits the demands in random order, until `most_moves` connections have moved. Returns how many have.
  std::size_t sweep(std::size_t most_moves, std::mt19937& random, const Deadline& deadline);
  /// Moves connections off overloaded capacities, which grow stiffer for as long as they stay so. Returns whether all
  /// fit.
  bool fit(int sweeps, std::mt19937& random, const Deadline& deadline);

  [[nodiscard]] const WholeRouting& routing() const { return routing_; }

 private:
  [[nodiscard]] double length(ArcId arc, double flow) const;
  [[nodiscard]] double length(std::span<const ArcId> path, double flow) const;
  [[nodiscard]] bool is_overloaded(ArcId arc) const;
  void add_load(std::span<const ArcId> path, double flow);
  void add_connections(DemandId id, std::size_t position, std::int64_t count);
  std::size_t reroute(DemandId id, bool overloaded_only);
  bool move(DemandId id, std::size_t position, std::int64_t count);

  const SolveContext& context_;
  WholeRouting routing_;
  Congestion congestion_;
  std::vector<ArcId> capacity_arcs_;  ///< For each arc
  std::vector<double> capacities_;    ///< For each arc
  std::vector<double> loads_;         ///< For each capacity
  std::vector<double> lengths_;
  std::vector<DemandId> movable_;
};

}  // namespace fairc
