// The variables and rows of the small LPs that fairc's own trees solve.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace fairc::tree {

using Index = std::uint32_t;

inline constexpr Index kNone = ~Index{0};

struct Term {
  Index variable = 0;
  double factor = 0;
  bool operator==(const Term&) const = default;
};

/// Maximise Σ gain * x within finite bounds.
struct Variable {
  double lower = 0;
  double upper = 0;
  double gain = 0;
  bool whole = false;
};

/// In four sums, none of which waits for another.
inline double sum_at(std::span<const Term> terms, std::span<const double> values) {
  const auto part = [&](std::size_t i) { return terms[i].factor * values[terms[i].variable]; };
  std::array<double, 4> sums{};
  std::size_t i = 0;
  for (; i + 4 <= terms.size(); i += 4)
    sums = {sums[0] + part(i), sums[1] + part(i + 1), sums[2] + part(i + 2), sums[3] + part(i + 3)};
  for (; i < terms.size(); ++i) sums[0] += part(i);
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

double norm_of(std::span<const Term> terms);

/// Σ terms >= least. It names no variable twice.
struct Cut {
  std::vector<Term> terms;
  double least = 0;

  /// Negative if the point breaks the cut.
  [[nodiscard]] double slack(std::span<const double> point) const { return sum_at(terms, point) - least; }
  /// Sorts the terms, adds up those of one variable, and drops the zeros.
  void merge_terms();
};

/// A stack of rows Σ terms <= limit, or = limit.
class Rows {
 public:
  Index add(std::span<const Term> terms, double limit, bool equality = false);
  Index add(const Cut& cut);
  void truncate(Index count);

  [[nodiscard]] Index size() const { return rows_.size(); }
  [[nodiscard]] std::size_t entries() const { return terms_.size(); }
  [[nodiscard]] std::span<const Term> terms(Index row) const {
    return {terms_.data() + rows_[row].first, rows_[row].count};
  }
  [[nodiscard]] double limit(Index row) const { return rows_[row].limit; }
  [[nodiscard]] bool is_equality(Index row) const { return rows_[row].equality; }
  /// Σ terms - limit
  [[nodiscard]] double excess(Index row, std::span<const double> values) const {
    return sum_at(terms(row), values) - limit(row);
  }
  /// What the row says, or with `sign` -1 the other half of an equality.
  [[nodiscard]] Cut as_cut(Index row, double sign = 1) const;

 private:
  struct Row {
    Index first;
    Index count;
    double limit;
    bool equality;
  };
  std::vector<Row> rows_;
  std::vector<Term> terms_;
};

}  // namespace fairc::tree
