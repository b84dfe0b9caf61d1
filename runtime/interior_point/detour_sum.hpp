#pragma once

#include <cstdint>
#include <vector>

#include "runtime/interior_point/path_store.hpp"

namespace fairc::ipm {

/// A sum of terms weight * δ * δᵀ, where δ is the difference of two paths' columns. Many demands choose between the
/// same two stretches of path, so the weights are added up first, and each distinct δ enters the matrix once.
class DetourSum {
 public:
  explicit DetourSum(std::size_t rows) : builder_(rows) {}

  void add(const StoredPath& a, const StoredPath& b, double weight) {
    if (2 * detours_.size() >= slots_.size()) grow();
    const std::uint64_t key = detour_key(a, b);
    std::uint32_t& slot = slot_for(key);
    if (slot == kFree) {
      slot = static_cast<std::uint32_t>(detours_.size());
      detours_.push_back({key, a.column, b.column, weight});
    } else {
      detours_[slot].weight += weight;
    }
  }

  /// Adds the sum to the matrix, and starts again from nothing.
  void move_into(OuterProductSum& matrix, const ColumnTree& columns);

 private:
  static constexpr std::uint32_t kFree = ~std::uint32_t{0};

  struct Detour {
    std::uint64_t key = 0;
    ColumnTree::Id a = 0;
    ColumnTree::Id b = 0;
    double weight = 0;
  };

  std::uint32_t& slot_for(std::uint64_t key) {
    const std::size_t mask = slots_.size() - 1;
    std::size_t at = key & mask;
    while (slots_[at] != kFree && detours_[slots_[at]].key != key) at = (at + 1) & mask;
    return slots_[at];
  }
  void grow();

  std::vector<Detour> detours_;
  std::vector<std::uint32_t> slots_;  ///< A hash table of places in `detours_`; its size is a power of two
  ColumnBuilder builder_;
};

}  // namespace fairc::ipm
