// Many columns, stored by their common beginnings. The paths from one source mostly extend each other, so a pass over
// the tree costs about one step for each path, not one for each hop.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "runtime/network/concave/columns/column.hpp"
#include "runtime/network/concave/columns/normal_matrix.hpp"

namespace fairc::concave {

class ColumnTree {
 public:
  /// Stands for the column of all the uses from the root to it. The root, 0, is the empty column.
  using Id = std::uint32_t;

  explicit ColumnTree(std::size_t lanes) : nodes_(1), links_(1), first_uses_(lanes) {}

  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  Id insert(const Column& column);
  /// Adds `column` - `other`. What they share cancels exactly.
  void add_difference(Id column, Id other, ColumnBuilder& builder) const;

  /// Sets the price of every column.
  void price_all(std::span<const double> lane_prices, std::vector<double>& prices) const;
  /// Adds Σ factor * column to the loads. `factors` has an entry for each column, and is spoilt.
  void add_loads(std::span<double> factors, std::span<double> lane_loads) const;
  /// Adds Σ weight * column * columnᵀ. `weights` has an entry for each column, and is spoilt.
  void add_outer_products(std::span<double> weights, OuterProductSum& matrix) const;

 private:
  struct Node {
    Id parent = 0;  ///< Comes before it
    LaneId lane = 0;
    double amount = 0;
  };
  struct Links {
    Id first_child = 0;
    Id next_sibling = 0;
  };

  std::vector<Node> nodes_;
  std::vector<Links> links_;
  std::vector<Id> first_uses_;  ///< For each lane: the first of the root's children that is on it
};

}  // namespace fairc::concave
