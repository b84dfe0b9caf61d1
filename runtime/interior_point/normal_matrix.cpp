#include "runtime/interior_point/normal_matrix.hpp"

#include <algorithm>
#include <functional>

#include <Eigen/Cholesky>

#include "support/parallel.hpp"

namespace fairc::ipm {
namespace {

using Matrix = Eigen::Map<Eigen::MatrixXd>;

constexpr std::size_t kRowsForThreads = 400;

Matrix as_matrix(std::vector<double>& entries, std::size_t rows, std::size_t columns) {
  return {entries.data(), static_cast<Eigen::Index>(rows), static_cast<Eigen::Index>(columns)};
}

/// Block by block on the BLAS, so that threads can share the work and the deadline is kept. The blocks are the same for
/// any number of threads.
bool cholesky(Matrix matrix, unsigned threads, const Deadline& deadline) {
  const Eigen::Index size = matrix.rows();
  const Eigen::Index block = size < 1000 ? 64 : 192;
  for (Eigen::Index first = 0; first < size; first += block) {
    const Eigen::Index width = std::min(block, size - first);
    Eigen::Ref<Eigen::MatrixXd> corner = matrix.block(first, first, width, width);
    if (Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>>(corner).info() != Eigen::Success || deadline.passed()) return false;

    const Eigen::Index rest = first + width;
    const auto for_each_block = [&](const auto& work) {
      const auto left = static_cast<std::size_t>(size - rest);
      parallel_for((left + block - 1) / block, left < kRowsForThreads ? 1 : threads, [&](std::size_t index, unsigned) {
        const Eigen::Index start = rest + static_cast<Eigen::Index>(index) * block;
        work(start, std::min(block, size - start));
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

}  // namespace

void OuterProductSum::clear() { std::ranges::fill(entries_, 0.0); }

void OuterProductSum::add(const Column& column, double weight) {
  // Two rows at a time, which halves the reading of the column and the number of short loops.
  const std::size_t odd = column.size() % 2;
  if (odd == 1) half_row(column[0].index)[column[0].index] += weight * column[0].factor * column[0].factor / 2;
  for (std::size_t i = odd; i < column.size(); i += 2) {
    const Term first = column[i];
    const Term second = column[i + 1];
    const std::span<double> first_row = half_row(first.index);
    const std::span<double> second_row = half_row(second.index);
    const double first_weight = weight * first.factor;
    const double second_weight = weight * second.factor;
    for (const Term use : std::span(column).first(i)) {
      first_row[use.index] += first_weight * use.factor;
      second_row[use.index] += second_weight * use.factor;
    }
    first_row[first.index] += first_weight * first.factor / 2;
    second_row[first.index] += second_weight * first.factor;
    second_row[second.index] += second_weight * second.factor / 2;
  }
}

void BorderSums::clear() {
  std::ranges::fill(coupling, 0.0);
  std::ranges::fill(stiffness, 0.0);
}

bool NormalEquations::factorize(std::span<const Part> parts, std::span<const double> diagonal,
                                const Deadline& deadline) {
  diagonal_.assign(diagonal.begin(), diagonal.end());
  coupled_.clear();
  for (std::uint32_t row = 0; row < diagonal.size(); ++row) {
    if (std::ranges::any_of(parts, [row](const Part& part) { return part.matrix->half(row, row) != 0; }))
      coupled_.push_back(row);
  }
  // Rounding can leave a pivot negative. A shift of the diagonal mends that, and only damps the Newton step.
  for (const double shift : {1e-15, 1e-13, 1e-11, 1e-8}) {
    if (deadline.passed()) break;
    if (!eliminate_border(parts, shift, deadline)) continue;
    assemble(parts, shift);
    if (cholesky(as_matrix(factor_, coupled_.size(), coupled_.size()), threads_, deadline)) return true;
  }
  return false;
}

bool NormalEquations::eliminate_border(std::span<const Part> parts, double shift, const Deadline& deadline) {
  const std::size_t count = parts.front().border->count;
  border_factor_.assign(count * count, 0);
  coupling_.assign(count * coupled_.size(), 0);
  if (count == 0) return true;
  for (const Part& part : parts) {
    std::ranges::transform(border_factor_, part.border->stiffness, border_factor_.begin(), std::plus{});
    for (std::size_t i = 0; i < coupled_.size(); ++i) {
      for (std::size_t j = 0; j < count; ++j)
        coupling_[i * count + j] += part.border->coupling[coupled_[i] * count + j];
    }
  }
  Matrix factor = as_matrix(border_factor_, count, count);
  factor.diagonal() *= 1 + shift;
  if (!cholesky(factor, threads_, deadline)) return false;
  factor.triangularView<Eigen::Lower>().solveInPlace(as_matrix(coupling_, count, coupled_.size()));
  return true;
}

void NormalEquations::assemble(std::span<const Part> parts, double shift) {
  constexpr std::size_t kTile = 32;
  const std::size_t size = coupled_.size();
  factor_.resize(size * size);
  const std::size_t tiles = (size + kTile - 1) / kTile;
  parallel_for(tiles, size < kRowsForThreads ? 1 : threads_, [&](std::size_t tile, unsigned) {
    const std::size_t end = std::min(size, (tile + 1) * kTile);
    for (std::size_t first = tile * kTile; first < size; first += kTile) {
      for (std::size_t j = tile * kTile; j < end; ++j) {
        for (std::size_t i = std::max(first, j); i < std::min(size, first + kTile); ++i) {
          double sum = 0;
          for (const Part& part : parts)
            sum += part.matrix->half(coupled_[j], coupled_[i]) + part.matrix->half(coupled_[i], coupled_[j]);
          factor_[j * size + i] = sum;
        }
      }
    }
  });
  if (!coupling_.empty()) {
    const Matrix coupling = as_matrix(coupling_, coupling_.size() / size, size);
    as_matrix(factor_, size, size).selfadjointView<Eigen::Lower>().rankUpdate(coupling.transpose());
  }
  for (std::size_t i = 0; i < size; ++i)
    factor_[i * size + i] = (factor_[i * size + i] + diagonal_[coupled_[i]]) * (1 + shift);
}

void NormalEquations::solve_in_place(std::span<double> rows, std::span<double> border) const {
  const auto size = static_cast<Eigen::Index>(coupled_.size());
  const auto count = static_cast<Eigen::Index>(border.size());
  const Eigen::Map<const Eigen::MatrixXd> factor(factor_.data(), size, size);
  const Eigen::Map<const Eigen::MatrixXd> border_factor(border_factor_.data(), count, count);
  const Eigen::Map<const Eigen::MatrixXd> coupling(coupling_.data(), count, size);
  Eigen::VectorXd prices(size);
  std::ranges::transform(coupled_, prices.data(), [&](std::uint32_t row) { return rows[row]; });
  Eigen::VectorXd thresholds = Eigen::Map<Eigen::VectorXd>(border.data(), count);
  border_factor.triangularView<Eigen::Lower>().solveInPlace(thresholds);
  if (coupling.size() > 0) prices += coupling.transpose() * thresholds;
  factor.triangularView<Eigen::Lower>().solveInPlace(prices);
  factor.transpose().triangularView<Eigen::Upper>().solveInPlace(prices);
  if (coupling.size() > 0) thresholds -= coupling * prices;
  border_factor.transpose().triangularView<Eigen::Upper>().solveInPlace(thresholds);
  std::copy_n(thresholds.data(), count, border.begin());
  std::ranges::transform(rows, diagonal_, rows.begin(), std::divides{});
  for (Eigen::Index i = 0; i < size; ++i) rows[coupled_[static_cast<std::size_t>(i)]] = prices[i];
}

}  // namespace fairc::ipm
