#include "runtime/network/concave/normal_matrix.hpp"

#include <algorithm>

#include <Eigen/Cholesky>

#include "support/parallel.hpp"

namespace fairc::concave {

void OuterProductSum::clear() { std::ranges::fill(entries_, 0.0); }

void OuterProductSum::add(Column column, double weight) {
  for (std::size_t i = 0; i < column.size(); ++i) {
    double* const row = &entries_[column[i].lane * size_];
    const double scaled = weight * column[i].amount;
    for (std::size_t j = 0; j < i; ++j) row[column[j].lane] += scaled * column[j].amount;
    row[column[i].lane] += scaled * column[i].amount / 2;
  }
}

bool NormalFactor::factorize(std::span<const OuterProductSum> parts, std::span<const double> diagonal,
                             const Deadline& deadline) {
  // Rounding can leave a pivot negative. A shift of the diagonal mends that, and only damps the Newton step.
  for (const double shift : {1e-15, 1e-13, 1e-11, 1e-8}) {
    if (deadline.passed()) break;
    assemble(parts, diagonal, shift);
    if (eliminate(deadline)) return true;
  }
  return false;
}

void NormalFactor::assemble(std::span<const OuterProductSum> parts, std::span<const double> diagonal, double shift) {
  constexpr std::size_t kStrip = 16;  // Columns that are read across together, for the cache
  constexpr std::size_t kLeastForThreads = 400;
  parallel_for((size_ + kStrip - 1) / kStrip, size_ < kLeastForThreads ? 1 : threads_,
               [&](std::size_t strip, unsigned) {
                 const std::size_t first = strip * kStrip;
                 const std::size_t end = std::min(first + kStrip, size_);
                 for (std::size_t i = first; i < size_; ++i) {
                   for (std::size_t j = first; j < end; ++j) {
                     double entry = 0;
                     for (const OuterProductSum& part : parts) entry += part.half(i, j) + part.half(j, i);
                     factor_[j * size_ + i] = i == j ? (entry + diagonal[i]) * (1 + shift) : entry;
                   }
                 }
               });
}

// Block by block, so that threads can share the work. The blocks are the same for any number of threads.
bool NormalFactor::eliminate(const Deadline& deadline) {
  constexpr Eigen::Index kBlock = 96;
  const auto size = static_cast<Eigen::Index>(size_);
  Eigen::Map<Eigen::MatrixXd> matrix(factor_.data(), size, size);
  for (Eigen::Index first = 0; first < size; first += kBlock) {
    const Eigen::Index width = std::min(kBlock, size - first);
    Eigen::Ref<Eigen::MatrixXd> corner = matrix.block(first, first, width, width);
    if (Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>>(corner).info() != Eigen::Success || deadline.passed()) return false;

    const Eigen::Index rest = first + width;
    const auto blocks = static_cast<std::size_t>((size - rest + kBlock - 1) / kBlock);
    const auto for_each_block = [&](const auto& work) {
      parallel_for(blocks, blocks < 3 ? 1 : threads_, [&](std::size_t block, unsigned) {
        const Eigen::Index start = rest + static_cast<Eigen::Index>(block) * kBlock;
        work(start, std::min(kBlock, size - start));
      });
    };
    for_each_block([&](Eigen::Index start, Eigen::Index height) {
      corner.transpose().triangularView<Eigen::Upper>().solveInPlace<Eigen::OnTheRight>(
          matrix.block(start, first, height, width));
    });
    for_each_block([&](Eigen::Index start, Eigen::Index height) {
      const auto panel = matrix.block(start, first, height, width);
      const Eigen::Index below = start + height;
      matrix.block(start, start, height, height).selfadjointView<Eigen::Lower>().rankUpdate(panel, -1);
      matrix.block(below, start, size - below, height).noalias() -=
          matrix.block(below, first, size - below, width) * panel.transpose();
    });
  }
  return true;
}

void NormalFactor::solve_in_place(std::span<double> right_side) const {
  const auto size = static_cast<Eigen::Index>(size_);
  const Eigen::Map<const Eigen::MatrixXd> factor(factor_.data(), size, size);
  Eigen::Map<Eigen::VectorXd> solution(right_side.data(), size);
  factor.triangularView<Eigen::Lower>().solveInPlace(solution);
  factor.transpose().triangularView<Eigen::Upper>().solveInPlace(solution);
}

}  // namespace fairc::concave
