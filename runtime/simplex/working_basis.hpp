#pragma once

#include <memory>
#include <span>
#include <vector>

#include "runtime/simplex/path_columns.hpp"

namespace fairc::simplex {

/// A vector stored in full, with a list that covers the places that are not 0.
struct IndexedVector {
  std::vector<double> values;
  std::vector<std::uint32_t> support;

  void clear() {
    for (const std::uint32_t index : support) values[index] = 0;
    support.clear();
  }
  void add(std::uint32_t index, double amount) {
    if (values[index] == 0) support.push_back(index);
    values[index] += amount;
  }
};

/// A sum, and the size of its terms, to which its rounding error is proportional.
struct SizedSum {
  double value = 0;
  double size = 0;
};

/// Columns are in the order of their rows. A basis with one variable, in one *slot*, for each row. A basic slack stands
/// in its own row's slot. The other rows are *tight*, and only the part of the basis in their rows and slots is
/// inverted, as a dense matrix.
class WorkingBasis {
 public:
  /// The basis of all slacks.
  explicit WorkingBasis(std::size_t rows);
  ~WorkingBasis();
  WorkingBasis(const WorkingBasis&) = delete;
  WorkingBasis& operator=(const WorkingBasis&) = delete;

  [[nodiscard]] bool is_tight(Row row) const { return places_[row] != kLoose; }
  [[nodiscard]] std::span<const Row> tight_rows() const { return tight_rows_; }

  /// Sets `result`, over slots, to the inverse times `column`.
  void solve(const Column& column, IndexedVector& result) const;
  /// The squared length of that, over the slots of tight rows.
  [[nodiscard]] double squared_norm(const Column& column) const;
  /// The solution for a full column, to the last digit.
  [[nodiscard]] std::vector<SizedSum> solve_precisely(std::span<const SizedSum> column) const;
  /// Sets `result`, over rows, to a slot's row of the inverse.
  void inverse_row(Row slot, IndexedVector& result) const;
  void inverse_row_precisely(Row slot, IndexedVector& result) const;

  void exchange(Row slot, Column column);
  /// Brings a tight row's slack in for the variable in `slot`. The variable in the row's own slot moves to `slot`.
  void exchange_for_slack(Row slot, Row row);
  /// Subtracts the column in `slot` from the other columns of `group`, which includes it, and negates it.
  void rebase(Row slot, std::span<const Row> group);
  /// Inverts afresh if the errors of the updates have grown.
  void keep_accurate();

 private:
  static constexpr std::uint32_t kLoose = std::numeric_limits<std::uint32_t>::max();

  struct Dense;

  void update_inverse(Row slot, const Column& column);

  std::vector<Column> columns_;  ///< For each tight row, the one in its slot
  std::vector<Row> tight_rows_;
  std::vector<std::uint32_t> places_;  ///< For each row, in `tight_rows_`
  std::unique_ptr<Dense> dense_;
};

}  // namespace fairc::simplex
