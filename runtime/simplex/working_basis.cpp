#include "runtime/simplex/working_basis.hpp"

#include <algorithm>

#include <Eigen/LU>

#include "runtime/master/exact_sum.hpp"

namespace fairc::simplex {
namespace {

/// The basis holds small whole numbers, apart from the budget's row, so a smaller entry of a solution is an error.
/// The inverse keeps such entries: they offset its other errors, which without them grow tenfold every few updates.
constexpr double kSolutionNoise = 1e-10;

double denoised(double entry) { return std::abs(entry) > kSolutionNoise ? entry : 0; }

/// Most of an exchange's arithmetic. The BLAS uses the widest vectors that the processor has.
void subtract_multiple(double* column, double factor, const Eigen::VectorXd& other) {
  const int size = static_cast<int>(other.size());
  const int stride = 1;
  factor = -factor;
  daxpy_(&size, &factor, other.data(), &stride, column, &stride);
}

double amount_in(const Column& column, Row row) {
  for (const Term& use : column) {
    if (use.index >= row) return use.index == row ? use.factor : 0;
  }
  return 0;
}

}  // namespace

/// Vectors here are over the places of the tight rows.
struct WorkingBasis::Dense {
  const WorkingBasis& basis;
  Eigen::MatrixXd storage;

  [[nodiscard]] Eigen::Index size() const { return static_cast<Eigen::Index>(basis.tight_rows_.size()); }
  auto inverse() { return storage.topLeftCorner(size(), size()); }
  [[nodiscard]] const Column& column_at(Eigen::Index place) const { return basis.columns_[basis.tight_rows_[place]]; }

  /// Calls `visit(row's place, slot's place, amount)` for the entries of the inverted part.
  template <typename Visit>
  void for_each_entry(Visit visit) const {
    for (Eigen::Index place = 0; place < size(); ++place) {
      for (const Term& use : column_at(place)) {
        if (basis.is_tight(use.index)) visit(basis.places_[use.index], place, use.factor);
      }
    }
  }

  Eigen::VectorXd solve(const Column& column) {
    Eigen::VectorXd solution = Eigen::VectorXd::Zero(size());
    for (const Term& use : column) {
      if (basis.is_tight(use.index)) solution += use.factor * inverse().col(basis.places_[use.index]);
    }
    return solution;
  }

  Eigen::VectorXd row(Row slot) {
    if (basis.is_tight(slot)) return inverse().row(basis.places_[slot]);
    Eigen::VectorXd entries = Eigen::VectorXd::Zero(size());
    for (Eigen::Index place = 0; place < size(); ++place) {
      const double amount = amount_in(column_at(place), slot);
      if (amount != 0) entries -= amount * inverse().row(place).transpose();
    }
    return entries;
  }

  void write_row(Row slot, const Eigen::VectorXd& entries, IndexedVector& result) const {
    result.clear();
    if (!basis.is_tight(slot)) result.add(slot, 1);
    for (Eigen::Index place = 0; place < size(); ++place) {
      if (denoised(entries[place]) != 0) result.add(basis.tight_rows_[place], entries[place]);
    }
  }
};

WorkingBasis::WorkingBasis(std::size_t rows)
    : columns_(rows), places_(rows, kLoose), dense_(std::make_unique<Dense>(Dense{*this})) {}

WorkingBasis::~WorkingBasis() = default;

void WorkingBasis::solve(const Column& column, IndexedVector& result) const {
  result.clear();
  const auto add_to_slacks = [&](const Column& uses, double factor) {
    for (const Term& use : uses) {
      if (!is_tight(use.index)) result.add(use.index, factor * use.factor);
    }
  };
  add_to_slacks(column, 1);
  const Eigen::VectorXd solution = dense_->solve(column);
  for (Eigen::Index place = 0; place < solution.size(); ++place) {
    if (denoised(solution[place]) == 0) continue;
    result.add(tight_rows_[place], solution[place]);
    add_to_slacks(dense_->column_at(place), -solution[place]);
  }
  for (const Row slot : result.support) result.values[slot] = denoised(result.values[slot]);
}

double WorkingBasis::squared_norm(const Column& column) const { return dense_->solve(column).squaredNorm(); }

std::vector<SizedSum> WorkingBasis::solve_precisely(std::span<const SizedSum> column) const {
  std::vector<SizedSum> sums(column.size());
  std::vector<ExactSum> left(column.size());
  for (Row row = 0; row < column.size(); ++row) left[row].add(column[row].value);
  // The second pass solves for what the first left over.
  for (int pass = 0; pass < 2; ++pass) {
    Eigen::VectorXd solution = Eigen::VectorXd::Zero(dense_->size());
    for (const Row row : tight_rows_) solution += left[row].value() * dense_->inverse().col(places_[row]);
    for (const Row slot : tight_rows_) {
      sums[slot].value += solution[places_[slot]];
      for (const Term& use : columns_[slot]) left[use.index].add(-use.factor * solution[places_[slot]]);
    }
  }

  // Through the errors of the inverse, even two passes leave a trace of the largest term in every slot.
  constexpr double kTrace = 1e-7;
  double largest = 0;
  for (const Row row : tight_rows_) largest = std::max(largest, column[row].size);
  Eigen::VectorXd sizes = Eigen::VectorXd::Constant(dense_->size(), kTrace * largest);
  for (const Row row : tight_rows_) sizes += column[row].size * dense_->inverse().col(places_[row]).cwiseAbs();
  for (Row row = 0; row < column.size(); ++row) {
    sums[row] =
        is_tight(row) ? SizedSum{sums[row].value, sizes[places_[row]]} : SizedSum{left[row].value(), column[row].size};
  }
  for (const Row slot : tight_rows_) {
    for (const Term& use : columns_[slot]) {
      if (!is_tight(use.index)) sums[use.index].size += std::abs(use.factor) * sums[slot].size;
    }
  }
  return sums;
}

void WorkingBasis::inverse_row(Row slot, IndexedVector& result) const {
  dense_->write_row(slot, dense_->row(slot), result);
}

void WorkingBasis::inverse_row_precisely(Row slot, IndexedVector& result) const {
  Eigen::VectorXd entries = dense_->row(slot);
  Eigen::VectorXd residual(entries.size());
  for (const Row other : tight_rows_) {
    ExactSum sum;
    sum.add(is_tight(slot) ? static_cast<double>(other == slot) : -amount_in(columns_[other], slot));
    for (const Term& use : columns_[other]) {
      if (is_tight(use.index)) sum.add(-use.factor * entries[places_[use.index]]);
    }
    residual[places_[other]] = sum.value();
  }
  for (Eigen::Index place = 0; place < entries.size(); ++place)
    entries[place] += dense_->inverse().col(place).dot(residual);
  dense_->write_row(slot, entries, result);
}

void WorkingBasis::update_inverse(Row slot, const Column& column) {
  if (!is_tight(slot)) {
    const Eigen::Index last = dense_->size();
    const Eigen::VectorXd border = dense_->row(slot);
    constexpr Eigen::Index kGrowthStep = 40;
    if (last == dense_->storage.rows()) dense_->storage.conservativeResize(last + kGrowthStep, last + kGrowthStep);
    places_[slot] = last;
    tight_rows_.push_back(slot);
    dense_->inverse().row(last).head(last) = border;
    dense_->inverse().col(last) = Eigen::VectorXd::Unit(last + 1, last);
  }
  const Eigen::Index pivot = places_[slot];
  const Eigen::VectorXd solution = dense_->solve(column);
  auto inverse = dense_->inverse();
  for (Eigen::Index place = 0; place < solution.size(); ++place) {
    // Skipping what is no larger than one rounding error costs no accuracy.
    constexpr double kNegligible = 1e-15;
    const double factor = std::abs(inverse(pivot, place)) > kNegligible ? inverse(pivot, place) / solution[pivot] : 0;
    if (factor != 0) subtract_multiple(&inverse(0, place), factor, solution);
    inverse(pivot, place) = factor;
  }
}

void WorkingBasis::exchange(Row slot, Column column) {
  update_inverse(slot, column);
  columns_[slot] = std::move(column);
}

void WorkingBasis::exchange_for_slack(Row slot, Row row) {
  update_inverse(slot, {{row, 1}});
  auto inverse = dense_->inverse();
  const std::uint32_t freed = places_[row];
  const Eigen::Index last = dense_->size() - 1;
  inverse.row(places_[slot]) = inverse.row(freed);
  std::swap(columns_[slot], columns_[row]);
  inverse.row(freed) = inverse.row(last);
  inverse.col(freed) = inverse.col(last);
  tight_rows_[freed] = tight_rows_.back();
  places_[tight_rows_.back()] = freed;
  places_[row] = kLoose;
  tight_rows_.pop_back();
}

void WorkingBasis::rebase(Row slot, std::span<const Row> group) {
  auto inverse = dense_->inverse();
  inverse.row(places_[slot]) *= -1;
  for (const Row other : group) {
    if (other == slot) continue;
    inverse.row(places_[slot]) -= inverse.row(places_[other]);
    columns_[other] = column_difference(columns_[other], columns_[slot]);
  }
  for (Term& use : columns_[slot]) use.factor = -use.factor;
}

void WorkingBasis::keep_accurate() {
  if (tight_rows_.empty()) return;
  // The sum of all columns must solve to 1 in every slot.
  Eigen::VectorXd total = Eigen::VectorXd::Zero(dense_->size());
  dense_->for_each_entry([&](Eigen::Index row, Eigen::Index, double amount) { total[row] += amount; });
  Eigen::VectorXd error = Eigen::VectorXd::Constant(total.size(), -1);
  for (Eigen::Index place = 0; place < total.size(); ++place) error += total[place] * dense_->inverse().col(place);
  constexpr double kMostError = kSolutionNoise / 100;
  if (error.lpNorm<Eigen::Infinity>() <= kMostError) return;

  Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(total.size(), total.size());
  dense_->for_each_entry([&](Eigen::Index row, Eigen::Index slot, double amount) { matrix(row, slot) = amount; });
  dense_->inverse() = matrix.inverse();
}

}  // namespace fairc::simplex
