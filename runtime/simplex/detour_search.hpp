#pragma once

#include <optional>
#include <vector>

#include "runtime/simplex/block_prices.hpp"

namespace fairc::simplex {

/// Finds paths that lift a block, from one source at a time. Among paths of one price it prefers short ones with
/// room to spare. That blurs the prices slightly, so finding none proves nothing.
class DetourSearch {
 public:
  DetourSearch(const Master& master, const KeyPathBasis& basis, OpenPaths& paths)
      : master_(master), basis_(basis), paths_(paths), paid_(basis.commodity_count()) {}

  /// The first path that it comes across.
  std::optional<Candidate> next();
  /// Searches one more source, and takes the known path of most merit if that exceeds `least_merit`.
  std::optional<Candidate> best(double least_merit);
  /// Replaces the paths that are remembered.
  void remember(std::vector<Candidate> candidates) { known_ = std::move(candidates); }

 private:
  std::optional<Candidate> take_known();
  // These add to the known paths, and return whether they found any.
  bool search_groups();
  bool search_group(std::span<const CommodityId> group, const BlockPrices& prices, std::span<const double> guided);
  [[nodiscard]] std::vector<double> guided_tolls(const BlockPrices& prices) const;

  const Master& master_;
  const KeyPathBasis& basis_;
  OpenPaths& paths_;
  std::vector<double> paid_;  ///< For each commodity, the toll on its key path when last seen
  std::size_t next_group_ = 0;
  std::vector<Candidate> known_;  ///< Blocks recur, so these are tried again under later prices, last first
};

}  // namespace fairc::simplex
