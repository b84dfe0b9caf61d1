// The one dense matrix of the method: how the rows' loads answer to their prices.
#pragma once

#include <span>
#include <vector>

#include "runtime/master/column.hpp"
#include "support/deadline.hpp"

namespace fairc::ipm {

/// A symmetric matrix that is a sum of terms weight * column * columnᵀ.
class OuterProductSum {
 public:
  explicit OuterProductSum(std::size_t size) : size_(size), entries_(size * size) {}

  void clear();
  void add(const Column& column, double weight);
  /// Each pair of rows is added on one side of the diagonal only: an entry is half(i, j) + half(j, i).
  [[nodiscard]] double half(std::uint32_t row, std::uint32_t column) const { return entries_[row * size_ + column]; }
  [[nodiscard]] std::span<double> half_row(std::uint32_t row) { return {entries_.data() + row * size_, size_}; }

 private:
  std::size_t size_;
  std::vector<double> entries_;
};

/// What the thresholds of an ordered objective add to the Newton system.
struct BorderSums {
  BorderSums(std::size_t rows, std::size_t thresholds)
      : count(thresholds), coupling(rows * count), stiffness(count * count) {}
  void clear();

  std::size_t count;
  std::vector<double> coupling;   ///< C. For each row, and in it each threshold: activity gained per unit rise
  std::vector<double> stiffness;  ///< H, between the thresholds: its lower triangle, column by column
};

/// For the changes y of the prices and t of the thresholds:  N y - C t = rows' side,  Cᵀ y + H t = border's side.
/// The thresholds are eliminated first, which leaves the positive definite N + C H⁻¹ Cᵀ.
class NormalEquations {
 public:
  struct Part {
    const OuterProductSum* matrix;
    const BorderSums* border;
  };

  explicit NormalEquations(unsigned threads) : threads_(threads) {}

  /// N is the sum of the parts and a positive diagonal. False if the deadline passed, or a matrix is not positive
  /// definite even to rounding.
  bool factorize(std::span<const Part> parts, std::span<const double> diagonal, const Deadline& deadline);
  void solve_in_place(std::span<double> rows, std::span<double> border) const;

 private:
  bool eliminate_border(std::span<const Part> parts, double shift, const Deadline& deadline);
  void assemble(std::span<const Part> parts, double shift);

  unsigned threads_;
  std::vector<double> diagonal_;
  std::vector<std::uint32_t> coupled_;  ///< The rows that some column touches. The others stay out of the factor
  // Column by column. Of the Cholesky factors, the lower triangle counts.
  std::vector<double> factor_;
  std::vector<double> border_factor_;  ///< L, with L Lᵀ = H
  std::vector<double> coupling_;       ///< L⁻¹ Cᵀ, for the coupled rows
};

}  // namespace fairc::ipm
