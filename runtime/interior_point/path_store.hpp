// The paths that a group of blocks has tried, and their columns.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "runtime/interior_point/column_tree.hpp"
#include "runtime/master/master.hpp"

namespace fairc::ipm {

struct StoredPath {
  ColumnTree::Id column = 0;
  std::uint32_t number = 0;  ///< In its store
  /// A sum of scrambled arcs, so that the difference of two signatures depends only on where the paths differ.
  std::uint64_t signature = 0;
  double reach = kUnlimited;  ///< The most that it could carry
  double cost = 0;            ///< In the objective, for a unit of flow
};

/// The same for any two paths that differ in the same arcs, whichever comes first.
inline std::uint64_t detour_key(const StoredPath& a, const StoredPath& b) {
  return std::min(a.signature - b.signature, b.signature - a.signature);
}

class PathStore {
 public:
  /// The master must outlive it.
  explicit PathStore(const Master& master);

  /// `own` is the commodity's own column in the master.
  StoredPath add(std::span<const ArcId> path, std::uint32_t own);
  /// Stores paths that are used in fixed shares as one, with a column but no arcs.
  StoredPath add(std::span<const PathShare> parts, std::uint32_t own);

  [[nodiscard]] std::span<const ArcId> arcs(const StoredPath& path) const {
    return {arcs_.data() + arc_starts_[path.number], arcs_.data() + arc_starts_[path.number + 1]};
  }
  [[nodiscard]] const ColumnTree& columns() const { return columns_; }

 private:
  void gather(std::span<const ArcId> path, double share);
  StoredPath store_gathered(std::span<const ArcId> arcs, std::uint32_t own);

  const Master* master_;
  bool has_wide_rows_;
  std::vector<ArcId> arcs_;
  std::vector<std::size_t> arc_starts_{0};
  ColumnTree columns_;
  ColumnBuilder builder_;
  double cost_ = 0;  ///< Of what is gathered
};

}  // namespace fairc::ipm
