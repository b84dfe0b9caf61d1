// The one dense matrix of the method: how the lanes' loads answer to their prices.
#pragma once

#include <span>
#include <vector>

#include "runtime/network/concave/lanes.hpp"
#include "support/deadline.hpp"

namespace fairc::concave {

/// A symmetric matrix that is a sum of terms weight * column * columnᵀ.
class OuterProductSum {
 public:
  explicit OuterProductSum(std::size_t size) : size_(size), entries_(size * size) {}

  void clear();
  /// A column names each lane once, in any order.
  void add(Column column, double weight);
  /// Each pair of lanes is added on one side of the diagonal only, so an entry is half(i, j) + half(j, i).
  [[nodiscard]] double half(std::size_t i, std::size_t j) const { return entries_[i * size_ + j]; }

 private:
  std::size_t size_;
  std::vector<double> entries_;
};

/// The Cholesky factor of a sum of OuterProductSums and a positive diagonal.
class NormalFactor {
 public:
  NormalFactor(std::size_t size, unsigned threads) : size_(size), threads_(threads), factor_(size * size) {}

  /// False if the deadline passed, or the matrix is not positive definite even to rounding.
  bool factorize(std::span<const OuterProductSum> parts, std::span<const double> diagonal, const Deadline& deadline);
  void solve_in_place(std::span<double> right_side) const;

 private:
  void assemble(std::span<const OuterProductSum> parts, std::span<const double> diagonal, double shift);
  bool eliminate(const Deadline& deadline);

  std::size_t size_;
  unsigned threads_;
  std::vector<double> factor_;  ///< Column by column; the lower triangle counts
};

}  // namespace fairc::concave
