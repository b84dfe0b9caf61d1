// The streams that one thread works on, with their paths. Sums over groups are taken in order, so that the answer does
// not depend on the number of threads.
#pragma once

#include <span>
#include <vector>

#include "compiler/routing/route_catalog.hpp"
#include "runtime/network/concave/lanes.hpp"
#include "runtime/network/concave/normal_matrix.hpp"
#include "runtime/network/concave/stream.hpp"

namespace fairc::concave {

/// What a search for cheaper paths found.
struct Undercutting {
  double saving = 0;      ///< Of all flows together, had they taken them
  double paid = 0;        ///< What all flows pay
  double least_paid = 0;  ///< What the minimums would pay on the cheapest paths
  std::size_t count = 0;  ///< Streams with a path that saves more than rounding

  void add(const Undercutting& other) {
    saving += other.saving;
    paid += other.paid;
    least_paid += other.least_paid;
    count += other.count;
  }
};

class StreamGroup {
 public:
  /// Every demand must have a route that avoids the closed arcs. `catalog` and `lanes` must outlive the group.
  StreamGroup(std::span<const Appetite> appetites, const RouteCatalog& catalog, const Lanes& lanes);

  [[nodiscard]] std::span<Stream> streams() { return streams_; }
  [[nodiscard]] std::span<const Stream> streams() const { return streams_; }
  [[nodiscard]] std::span<const ArcId> path(const Route& route) const {
    return std::span(arcs_).subspan(route.arcs.start, route.arcs.size);
  }
  [[nodiscard]] Column column(const Route& route) const {
    return std::span(uses_).subspan(route.uses.start, route.uses.size);
  }
  [[nodiscard]] bool has_choices() const { return !choosers_.empty(); }

  /// Before the streams start: moves a share of each one's flow to its cheapest path. The first call moves all.
  void shift_to_cheapest(std::span<const double> tolls, double share);
  /// Before the streams start: lets each respond to the prices, and adds up the loads.
  void respond(std::span<const double> prices, std::span<double> loads);

  /// Prices the routes, drops idle ones and opens cheaper ones. A saving counts relative to price + `least_worth`.
  Undercutting renew_routes(std::span<const double> prices, std::span<const double> tolls, double least_worth,
                            double barrier);
  void linearize(OuterProductSum& matrix);
  /// Adds the loads that the aim calls for if prices stay.
  void aim(Aim aim, std::span<double> loads);
  /// Appends the longest step of each stream that cannot take a whole one.
  void follow_prices(std::span<const double> price_changes, std::vector<StepLengths>& short_steps);

 private:
  Route& add_route(Stream& stream, DemandId demand, std::span<const ArcId> arcs);
  Route* find_route(Stream& stream, std::span<const ArcId> arcs) const;
  void add_split_stream(const Stream& stream, double elasticity, OuterProductSum& matrix);

  const RouteCatalog* catalog_;
  const Lanes* lanes_;
  std::vector<Stream> streams_;
  std::vector<DemandId> choosers_;     ///< The demands that are not Fixed
  std::vector<std::uint32_t> places_;  ///< For each of those, by id: its place in streams_
  // The routes' pools.
  std::vector<LaneUse> uses_;
  std::vector<ArcId> arcs_;
  // Scratch space.
  std::vector<LaneUse> mean_column_;
  std::vector<LaneUse> difference_;
  std::vector<double> amounts_;  ///< For each lane; 0 between uses
};

}  // namespace fairc::concave
