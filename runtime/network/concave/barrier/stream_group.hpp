// The streams that one thread works on, with their paths. Sums over groups are taken in order, so that the answer does
// not depend on the number of threads.
#pragma once

#include <span>
#include <vector>

#include "compiler/routing/route_catalog.hpp"
#include "runtime/allocation.hpp"
#include "runtime/network/concave/barrier/stream.hpp"
#include "runtime/network/concave/columns/lanes.hpp"
#include "runtime/network/concave/columns/normal_matrix.hpp"

namespace fairc::concave {

/// What a search for cheaper paths found.
struct Undercutting {
  std::size_t count = 0;  ///< Streams with a path that saves more than rounding
  double saving = 0;      ///< Of all flows together, had they taken those
  double paid = 0;        ///< What all flows pay
  double least_paid = 0;  ///< What the minimums would pay on the cheapest paths
  double dearest = 0;     ///< The highest price of a stream that has a choice of paths
  double keenest = 0;     ///< The highest price level of a stream that is not held

  void add(const Undercutting& other);
};

/// The state of the streams after a step.
struct Survey {
  BarrierMean barriers;
  double unrest = 0;  ///< The greatest
  // Among those that are not held:
  double least_level = kUnlimited;
  double least_spend = kUnlimited;

  void add(const Survey& other);
};

class StreamGroup {
 public:
  /// Every demand must have a route that avoids the closed arcs. `catalog` and `lanes` must outlive the group.
  StreamGroup(std::span<const Appetite> appetites, const RouteCatalog& catalog, const Lanes& lanes);
  // Not copied: a copy's streams would point into the original's routes.
  StreamGroup(StreamGroup&&) = default;
  StreamGroup& operator=(StreamGroup&&) = default;

  [[nodiscard]] std::span<const Stream> streams() const { return streams_; }
  [[nodiscard]] const PathStore& paths() const { return paths_; }

  /// Before the streams start: moves a share of each one's flow to its cheapest path. The first call moves all.
  void shift_to_cheapest(std::span<const double> prices, std::span<const double> tolls, double share);
  /// Before the streams start: gives them the paths and flows of an allocation, and adds up the loads.
  void adopt(std::span<const DemandAllocation> demands, std::span<double> loads);
  /// Before the streams start: lets each respond to the prices, and adds up the loads. Returns the most that one
  /// spends.
  double respond(std::span<const double> prices, double barrier, double typical_flow, std::span<double> loads);
  void start(double barrier);

  /// Prices the routes, drops idle ones and opens cheaper ones. A saving counts relative to price + `least_level`.
  Undercutting renew_routes(std::span<const double> prices, std::span<const double> tolls, double least_level,
                            double barrier);
  void linearize(OuterProductSum& matrix);
  /// Adds the loads that the aim calls for if prices stay.
  void aim(Aim aim, std::span<double> loads);
  /// Appends the longest step of each stream that cannot take a whole one.
  void follow_prices(std::span<const double> price_changes, std::vector<StepLengths>& short_steps);
  /// Streams whose price level is below `resolution` do not count in the unrest.
  Survey advance(StepLengths lengths, double keep, double resolution);

 private:
  /// A cheapest path that a stream should take on.
  struct Offer {
    StoredPath path;
    double price = 0;
    bool made = false;
  };

  void price_routes(Stream& stream) const;
  void make_offer(const CheapestRoute& cheapest);
  /// Packs the routes anew, with each offer as its stream's last route, and calls `opened(stream)` for those.
  template <typename Opened>
  void take_offers(Opened opened);

  const RouteCatalog* catalog_;
  PathStore paths_;
  std::vector<Stream> streams_;
  std::vector<Route> routes_;          ///< Stream by stream, so that a pass over them reads memory in order
  std::vector<DemandId> choosers_;     ///< The demands that are not Fixed
  std::vector<std::uint32_t> places_;  ///< For each of those, by id: its place in streams_
  // Scratch space.
  std::vector<Offer> offers_;  ///< For each stream
  std::size_t offer_count_ = 0;
  std::vector<Route> spare_routes_;
  std::vector<double> column_prices_;
  std::vector<double> column_weights_;
  DetourSum detours_;
};

}  // namespace fairc::concave
