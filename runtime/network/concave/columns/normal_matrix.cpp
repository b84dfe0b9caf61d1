#include "runtime/network/concave/columns/normal_matrix.hpp"

#include <algorithm>
#include <functional>

#include <Eigen/Cholesky>

#include "support/parallel.hpp"

namespace fairc::concave {

void OuterProductSum::clear() { std::ranges::fill(entries_, 0.0); }

void OuterProductSum::add(const Column& column, double weight) {
  // Two rows at a time, which halves the reading of the column and the number of short loops.
  const std::size_t odd = column.size() % 2;
  if (odd == 1) half_row(column[0].lane)[column[0].lane] += weight * column[0].amount * column[0].amount / 2;
  for (std::size_t i = odd; i < column.size(); i += 2) {
    const LaneUse first = column[i];
    const LaneUse second = column[i + 1];
    const std::span<double> first_row = half_row(first.lane);
    const std::span<double> second_row = half_row(second.lane);
    const double first_weight = weight * first.amount;
    const double second_weight = weight * second.amount;
    for (const LaneUse use : std::span(column).first(i)) {
      first_row[use.lane] += first_weight * use.amount;
      second_row[use.lane] += second_weight * use.amount;
    }
    first_row[first.lane] += first_weight * first.amount / 2;
    second_row[first.lane] += second_weight * first.amount;
    second_row[second.lane] += second_weight * second.amount / 2;
  }
}

bool NormalFactor::factorize(std::span<const OuterProductSum> parts, std::span<const double> diagonal,
                             const Deadline& deadline) {
  diagonal_.assign(diagonal.begin(), diagonal.end());
  coupled_.clear();
  for (LaneId lane = 0; lane < diagonal.size(); ++lane) {
    if (std::ranges::any_of(parts, [lane](const OuterProductSum& part) { return part.half(lane, lane) != 0; }))
      coupled_.push_back(lane);
  }
  // Rounding can leave a pivot negative. A shift of the diagonal mends that, and only damps the Newton step.
  for (const double shift : {1e-15, 1e-13, 1e-11, 1e-8}) {
    if (deadline.passed()) break;
    assemble(parts, shift);
    if (eliminate(deadline)) return true;
  }
  return false;
}

void NormalFactor::assemble(std::span<const OuterProductSum> parts, double shift) {
  constexpr std::size_t kStrip = 8;  // Entries that share a cache line
  const std::size_t size = coupled_.size();
  factor_.assign(size * size, 0);
  for (std::size_t i = 0; i < size; ++i) {
    for (const OuterProductSum& part : parts) {
      for (std::size_t j = 0; j < size; ++j) factor_[i * size + j] += part.half(coupled_[i], coupled_[j]);
    }
  }
  for (std::size_t first = 0; first < size; first += kStrip) {
    for (std::size_t i = first; i < size; ++i) {
      for (std::size_t j = first; j < std::min(first + kStrip, i + 1); ++j)
        factor_[j * size + i] += factor_[i * size + j];
    }
  }
  for (std::size_t i = 0; i < size; ++i)
    factor_[i * size + i] = (factor_[i * size + i] + diagonal_[coupled_[i]]) * (1 + shift);
}

// Block by block, so that threads can share the work. The blocks are the same for any number of threads.
bool NormalFactor::eliminate(const Deadline& deadline) {
  constexpr Eigen::Index kBlock = 96;
  const auto size = static_cast<Eigen::Index>(coupled_.size());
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
  const auto size = static_cast<Eigen::Index>(coupled_.size());
  const Eigen::Map<const Eigen::MatrixXd> factor(factor_.data(), size, size);
  Eigen::VectorXd solution(size);
  std::ranges::transform(coupled_, solution.data(), [&](LaneId lane) { return right_side[lane]; });
  factor.triangularView<Eigen::Lower>().solveInPlace(solution);
  factor.transpose().triangularView<Eigen::Upper>().solveInPlace(solution);
  std::ranges::transform(right_side, diagonal_, right_side.begin(), std::divides{});
  for (Eigen::Index i = 0; i < size; ++i) right_side[coupled_[static_cast<std::size_t>(i)]] = solution[i];
}

}  // namespace fairc::concave
