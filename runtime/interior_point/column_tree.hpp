// Many columns, stored by their common beginnings. The paths from one source mostly extend each other, so a pass over
// the tree costs about one step for each path, not one for each hop.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "runtime/interior_point/normal_matrix.hpp"
#include "runtime/master/column.hpp"

namespace fairc::ipm {

class ColumnTree {
 public:
  /// Stands for the column of all the uses from the root to it. The root, 0, is the empty column.
  using Id = std::uint32_t;

  explicit ColumnTree(std::size_t rows) : nodes_(1), links_(1), first_uses_(rows) {}

  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  Id insert(const Column& column);
  /// Adds `column` - `other`. What they share cancels exactly.
  void add_difference(Id column, Id other, ColumnBuilder& builder) const;

  /// Calls `visit(row, factor)`.
  template <typename Visit>
  void for_each_entry(Id column, Visit visit) const {
    for (; column != 0; column = nodes_[column].parent) visit(nodes_[column].row, nodes_[column].factor);
  }

  /// Sets the price of every column.
  void price_all(std::span<const double> row_prices, std::vector<double>& prices) const;
  /// Adds Σ factor * column to the loads. `factors` has an entry for each column, and is spoilt.
  void add_loads(std::span<double> factors, std::span<double> row_loads) const;
  /// Adds Σ weight * column * columnᵀ. `weights` has an entry for each column, and is spoilt.
  void add_outer_products(std::span<double> weights, OuterProductSum& matrix) const;

 private:
  struct Node {
    Id parent = 0;  ///< Comes before it
    std::uint32_t row = 0;
    double factor = 0;
  };
  struct Links {
    Id first_child = 0;
    Id next_sibling = 0;
  };

  std::vector<Node> nodes_;
  std::vector<Links> links_;
  std::vector<Id> first_uses_;  ///< For each row: the first of the root's children that is on it
};

}  // namespace fairc::ipm
