#include "runtime/mip/design/rounding_cuts.hpp"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <map>

#include "support/tolerances.hpp"

namespace fairc {
namespace {

constexpr std::size_t kMaxSummedCuts = 512;
constexpr std::size_t kMaxParityColumns = 512;

/// A sum of cuts, modulo 2.
struct ParitySum {
  std::bitset<kMaxSummedCuts> members;
  std::bitset<kMaxParityColumns> odd_columns;
  bool odd_least = false;

  void add(const ParitySum& other) {
    members ^= other.members;
    odd_columns ^= other.odd_columns;
    odd_least = odd_least != other.odd_least;
  }
};

bool is_odd_count(double whole) { return std::fmod(whole, 2) != 0; }

CountCut half_sum(std::span<const CountCut> cuts, const ParitySum& sum) {
  std::map<ColumnId, double> coefficients;
  double least = 0;
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    if (!sum.members[i]) continue;
    for (const auto& [column, coefficient] : cuts[i].terms) coefficients[column] += coefficient;
    least += cuts[i].least;
  }
  CountCut half{.least = std::ceil(least / 2)};
  for (const auto& [column, coefficient] : coefficients) half.terms.push_back({column, std::ceil(coefficient / 2)});
  return half;
}

/// The columns that are not 0 at the point, the largest first. An odd coefficient costs nothing on the others.
std::vector<ColumnId> columns_in_use(std::span<const CountCut> cuts, std::span<const double> point) {
  std::vector<ColumnId> columns;
  for (const CountCut& cut : cuts) {
    for (const Expression::Term& term : cut.terms) {
      if (point[term.column] > 1e-6) columns.push_back(term.column);
    }
  }
  std::ranges::sort(columns, std::greater{}, [&](ColumnId column) { return std::pair(point[column], column); });
  columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
  columns.resize(std::min(columns.size(), kMaxParityColumns));
  return columns;
}

ParitySum parity_of(const CountCut& cut, std::span<const ColumnId> columns) {
  ParitySum sum{.odd_least = is_odd_count(cut.least)};
  for (const auto& [column, coefficient] : cut.terms) {
    const auto place = static_cast<std::size_t>(std::ranges::find(columns, column) - columns.begin());
    if (place < columns.size()) sum.odd_columns[place] = is_odd_count(coefficient);
  }
  return sum;
}

}  // namespace

double CountCut::slack(std::span<const double> point) const {
  double sum = -least;
  for (const auto& [column, coefficient] : terms) sum += coefficient * point[column];
  return sum;
}

CountCut round_cut(const CountCut& cut, double divisor, double doubt) {
  CountCut rounded{cut.terms, std::ceil((cut.least - doubt) / divisor)};
  const double remainder = std::min(1.0, cut.least / divisor - (rounded.least - 1));
  for (Expression::Term& term : rounded.terms) {
    const double units = term.coefficient / divisor;
    const double whole = std::floor(units);
    // A larger coefficient only weakens the cut, and a tiny one would trouble the solver.
    term.coefficient = std::min(rounded.least, std::max(1e-4, whole + std::min(1.0, (units - whole) / remainder)));
  }
  return rounded;
}

CountCut with_whole_coefficients(CountCut cut) {
  // What is lost by not raising 4.000000000001 adds up to less than 1, between two sides that are both whole.
  for (Expression::Term& term : cut.terms) term.coefficient = std::ceil(term.coefficient * (1 - kSolveRounding));
  return cut;
}

std::vector<CountCut> half_sum_cuts(std::vector<CountCut> cuts, std::span<const double> point) {
  std::vector<std::pair<double, CountCut>> by_slack;
  for (CountCut& cut : cuts) {
    const double slack = cut.slack(point);
    if (slack < 1)
      by_slack.emplace_back(std::max(slack, 0.0) + 1e-6 * static_cast<double>(cut.terms.size()), std::move(cut));
  }
  std::ranges::stable_sort(by_slack, {}, [](const auto& entry) { return entry.first; });
  by_slack.resize(std::min(by_slack.size(), kMaxSummedCuts));
  cuts.clear();
  for (auto& entry : by_slack) cuts.push_back(std::move(entry.second));
  const std::vector<ColumnId> columns = columns_in_use(cuts, point);

  // Gaussian elimination, the tightest cuts first. Rounding gains 1/2, less half of the slacks and odd counts.
  std::vector<CountCut> found;
  std::vector<ParitySum> pivots(columns.size());
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    ParitySum sum = parity_of(cuts[i], columns);
    sum.members.set(i);
    std::size_t place = 0;
    for (; place < columns.size(); ++place) {
      if (!sum.odd_columns[place]) continue;
      if (pivots[place].members.none()) break;
      sum.add(pivots[place]);
    }
    if (place < columns.size()) pivots[place] = sum;
    if (!sum.odd_least) continue;
    if (CountCut half = half_sum(cuts, sum); half.slack(point) < 0) found.push_back(std::move(half));
  }
  return found;
}

}  // namespace fairc
