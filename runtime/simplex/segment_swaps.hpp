#pragma once

#include <optional>
#include <vector>

#include "runtime/simplex/block_prices.hpp"

namespace fairc::simplex {

/// Most detours swap one segment of a path for another between the same two nodes, and many demands could make the
/// same swap. When a demand has moved all its traffic, the next one takes its place in the basis without any search.
class SegmentSwaps {
 public:
  SegmentSwaps(const Problem& problem, const Master& master, const KeyPathBasis& basis, const OpenPaths& paths);

  /// If a detour's flow is what blocks: the opposite swap, for a demand that can make it.
  std::optional<Candidate> successor();
  /// Leaves the candidate only the one swap that saves most.
  void simplify(Candidate& candidate);

 private:
  using Segment = std::span<const ArcId>;

  [[nodiscard]] Segment arcs_of(const Path& path) const;
  /// The commodity's key path with `to` in place of `from`. Empty if it does not have `from`, or would meet itself.
  [[nodiscard]] Path swapped(CommodityId id, Segment from, Segment to);
  void list_users();

  const Problem& problem_;
  const Master& master_;
  const KeyPathBasis& basis_;
  const OpenPaths& paths_;
  std::vector<std::vector<CommodityId>> users_;  ///< For each arc: those whose key path has or had it
  std::vector<std::size_t> turns_;               ///< For each arc: the place among its users to look at next
  std::vector<std::size_t> visits_;              ///< For each node: the last path that passed it, by number
  std::size_t visit_ = 0;
};

}  // namespace fairc::simplex
