#include <algorithm>
#include <bitset>
#include <cmath>

#include "runtime/mip/tree/rounding_cuts.hpp"
#include "support/tolerances.hpp"

namespace fairc::tree {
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

bool is_odd_count(double whole) { return (static_cast<std::int64_t>(whole) & 1) != 0; }

/// Counts each variable from its lower bound, and raises the factors to whole numbers. Returns false if it cannot.
bool make_whole(Cut& cut, std::span<const Variable> variables) {
  for (auto& [j, factor] : cut.terms) {
    if (!variables[j].whole || std::abs(factor) > 1e6) return false;
    cut.least -= factor * variables[j].lower;
    factor = std::ceil(factor);
  }
  if (std::abs(cut.least - std::round(cut.least)) > kNegligible) return false;
  cut.least = std::round(cut.least);
  return true;
}

/// The numbers of the variables that are above 0 at the point, the largest first. An odd factor costs nothing on the
/// others.
std::vector<Index> parity_places(std::span<const double> point) {
  std::vector<Index> order;
  for (Index j = 0; j < point.size(); ++j) {
    if (point[j] > kVerifyTolerance) order.push_back(j);
  }
  std::ranges::stable_sort(order, std::greater{}, [&](Index j) { return point[j]; });
  std::vector<Index> places(point.size(), kNone);
  for (Index place = 0; place < std::min(order.size(), kMaxParityColumns); ++place) places[order[place]] = place;
  return places;
}

Cut half_sum(std::span<const Cut> cuts, const ParitySum& sum, std::span<const Variable> variables) {
  std::vector<double> factors(variables.size());
  double least = 0;
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    if (!sum.members[i]) continue;
    for (const auto [j, factor] : cuts[i].terms) factors[j] += factor;
    least += cuts[i].least;
  }
  Cut half{.least = std::ceil(least / 2)};
  for (Index j = 0; j < factors.size(); ++j) {
    const double factor = std::ceil(factors[j] / 2);
    if (factor != 0) half.terms.push_back({j, factor});
    half.least += factor * variables[j].lower;
  }
  return half;
}

}  // namespace

std::vector<Cut> half_sum_cuts(std::vector<Cut> cuts, std::span<const Variable> variables,
                               std::span<const double> point) {
  std::vector<double> above(point.size());
  for (Index j = 0; j < above.size(); ++j) above[j] = variables[j].whole ? point[j] - variables[j].lower : 0;
  std::vector<std::pair<double, std::size_t>> by_slack;
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    if (!make_whole(cuts[i], variables)) continue;
    const double slack = cuts[i].slack(above);
    if (slack < 0.9) by_slack.emplace_back(std::max(slack, 0.0) + 1e-6 * static_cast<double>(cuts[i].terms.size()), i);
  }
  std::ranges::sort(by_slack);
  by_slack.resize(std::min(by_slack.size(), kMaxSummedCuts));
  std::vector<Cut> tight;
  tight.reserve(by_slack.size());
  for (const auto& entry : by_slack) tight.push_back(std::move(cuts[entry.second]));
  const std::vector<Index> places = parity_places(above);

  // Gaussian elimination, the tightest cuts first. Rounding gains 1/2, less half of the slacks and odd counts.
  std::vector<Cut> found;
  std::vector<ParitySum> pivots(std::min(point.size(), kMaxParityColumns));
  for (std::size_t i = 0; i < tight.size(); ++i) {
    ParitySum sum{.odd_least = is_odd_count(tight[i].least)};
    for (const auto [j, factor] : tight[i].terms) {
      if (places[j] != kNone) sum.odd_columns[places[j]] = is_odd_count(factor);
    }
    sum.members.set(i);
    std::size_t place = 0;
    for (; place < pivots.size(); ++place) {
      if (!sum.odd_columns[place]) continue;
      if (pivots[place].members.none()) break;
      sum.add(pivots[place]);
    }
    if (place < pivots.size()) pivots[place] = sum;
    if (!sum.odd_least) continue;
    Cut half = half_sum(std::span(tight).first(i + 1), sum, variables);
    if (half.slack(point) < 0.3 && tighten_factors(half, variables)) add_roundings(half, variables, point, found);
  }
  return found;
}

}  // namespace fairc::tree
