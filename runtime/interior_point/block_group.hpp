// The blocks that one thread works on, with their columns. Sums over groups are taken in order, so that the answer does
// not depend on the number of threads.
#pragma once

#include <span>
#include <vector>

#include "runtime/interior_point/block.hpp"
#include "runtime/interior_point/normal_matrix.hpp"

namespace fairc::ipm {

/// What a unit pays on each of the master's columns, and twice the negative terms in that.
struct Tolls {
  std::vector<double> prices;  ///< Infinite where a row has no room at all
  std::vector<double> credits;
};

/// What a round of pricing found.
struct Pricing {
  std::size_t count = 0;  ///< Blocks with a path that saves more than rounding
  std::size_t opened = 0;
  std::size_t routes = 0;
  double saving = 0;         ///< Of all flows together, had they taken those
  double paid = 0;           ///< The size of what all flows pay
  double highest_level = 0;  ///< The highest price level of a smooth outcome that is not held

  void add(const Pricing& other);
};

/// A cheaper path counts if it saves this `part` of its price + `level`.
struct LeastSaving {
  double part = 0;
  double level = 0;
};

/// The state of the blocks after a step.
struct Survey {
  BarrierMean barriers;
  // Among the smooth outcomes that are not held:
  double unrest = 0;  ///< The greatest, above the resolution
  double least_level = kUnlimited;

  void add(const Survey& other);
};

class BlockGroup {
 public:
  /// The catalog and the master must outlive the group.
  BlockGroup(std::vector<Block> blocks, const RouteCatalog& catalog, const Master& master, std::size_t thresholds);
  // Not copied: a copy's blocks would point into the original's routes.
  BlockGroup(BlockGroup&&) = default;
  BlockGroup& operator=(BlockGroup&&) = default;

  [[nodiscard]] std::span<const Block> blocks() const { return blocks_; }
  [[nodiscard]] std::span<Block> blocks() { return blocks_; }
  [[nodiscard]] const PathStore& paths() const { return paths_; }
  [[nodiscard]] const OuterProductSum& matrix() const { return matrix_; }
  [[nodiscard]] const BorderSums& border() const { return border_; }

  /// Before the blocks start: gives them the paths and flows of an allocation.
  void adopt(std::span<const DemandAllocation> demands);
  /// Before the blocks start: moves a share of each flow that was not adopted to its cheapest path. The first call
  /// moves all. Returns whether each has a path.
  bool shift_to_cheapest(std::span<const double> prices, const Tolls& tolls, double share);
  void price_routes(std::span<const double> prices, const Tolls& tolls);
  void add_activities(std::span<double> activities);

  /// Prices the routes, drops idle ones and opens cheaper ones.
  Pricing generate_columns(std::span<const double> prices, const Tolls& tolls, LeastSaving least, double barrier);
  void linearize(double damping);
  /// Adds the rows' activities, and then the hinges' duals, that the aim calls for if prices and thresholds stay.
  void aim(Aim aim, std::span<const Threshold> thresholds, std::span<double> sums);
  /// Appends the longest step of each block that cannot take a whole one.
  void follow(std::span<const double> price_changes, std::span<const Threshold> thresholds, double mean_price,
              std::vector<StepLimits>& short_steps);
  /// Blocks whose price level is below `resolution` do not count in the unrest.
  Survey advance(StepLengths lengths, double keep, double resolution);

 private:
  /// A cheapest path that a block should take on.
  struct Offer {
    StoredPath path;
    double price = 0;
    bool made = false;
  };

  [[nodiscard]] std::uint32_t own_column(const Block& block) const { return master_->commodities[block.id()].column; }
  void price_routes(Block& block, const Tolls& tolls) const;
  void make_offer(const CheapestRoute& cheapest, double price);
  /// Packs the routes anew, with each offer as its block's last route, and calls `opened(block)` for those.
  template <typename Opened>
  void take_offers(Opened opened);

  const RouteCatalog* catalog_;
  const Master* master_;
  PathStore paths_;
  std::vector<Block> blocks_;
  std::vector<Route> routes_;          ///< Block by block, so that a pass over them reads memory in order
  std::vector<DemandId> choosers_;     ///< The demands that have a choice of paths
  std::vector<DemandId> unadopted_;    ///< Those of them that start from no known flows
  std::vector<std::uint32_t> places_;  ///< For each chooser, by id: its place in blocks_
  OuterProductSum matrix_;
  BorderSums border_;
  // Scratch space.
  std::vector<Offer> offers_;  ///< For each block
  std::size_t offer_count_ = 0;
  std::vector<Route> spare_routes_;
  std::vector<double> column_prices_;
  std::vector<double> column_weights_;
  DetourSum detours_;
};

}  // namespace fairc::ipm
