// The one dense matrix of the method: how the lanes' loads answer to their prices.
#pragma once

#include <span>
#include <vector>

#include "runtime/network/concave/columns/column.hpp"
#include "support/deadline.hpp"

namespace fairc::concave {

/// A symmetric matrix that is a sum of terms weight * column * columnᵀ.
class OuterProductSum {
 public:
  explicit OuterProductSum(std::size_t size) : size_(size), entries_(size * size) {}

  void clear();
  void add(const Column& column, double weight);
  /// Each pair of lanes is added on one side of the diagonal only: an entry is half(i, j) + half(j, i).
  [[nodiscard]] double half(LaneId row, LaneId column) const { return entries_[row * size_ + column]; }
  [[nodiscard]] std::span<double> half_row(LaneId lane) { return {entries_.data() + lane * size_, size_}; }

 private:
  std::size_t size_;
  std::vector<double> entries_;
};

/// The Cholesky factor of a sum of OuterProductSums and a positive diagonal.
class NormalFactor {
 public:
  explicit NormalFactor(unsigned threads) : threads_(threads) {}

  /// False if the deadline passed, or the matrix is not positive definite even to rounding.
  bool factorize(std::span<const OuterProductSum> parts, std::span<const double> diagonal, const Deadline& deadline);
  void solve_in_place(std::span<double> right_side) const;

 private:
  void assemble(std::span<const OuterProductSum> parts, double shift);
  bool eliminate(const Deadline& deadline);

  unsigned threads_;
  std::vector<double> diagonal_;
  std::vector<LaneId> coupled_;  ///< The lanes that some column touches. The others stay out of the factor
  std::vector<double> factor_;   ///< Column by column; the lower triangle counts
};

}  // namespace fairc::concave
