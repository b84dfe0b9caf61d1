// How evenly an allocation shares. Each demand counts once, whatever its connections and weight.
#pragma once

#include <span>
#include <vector>

#include "compiler/problem/problem.hpp"

namespace fairc {

struct Fairness {
  double throughput = 0;  ///< Σ connections * rate
  double jain = 1;        ///< (Σ x)² / (n Σ x²) of the rates: 1 if they are equal, 1/n if one has everything
  double gini = 0;        ///< Σ |x - y| / (2 n Σ x) over ordered pairs: 0 if equal, 1 - 1/n if one has everything
  double least_rate = 0;
  double median_rate = 0;
  double greatest_rate = 0;
  std::vector<double> lorenz;  ///< cumulative_ordered of the rates
};

/// `rates` has one for each demand. Rates that are all 0 count as equal.
Fairness measure_fairness(const Problem& problem, std::span<const double> rates);

/// The paper's (16): the least value, the sum of the two least, and so on. It is the absolute Lorenz curve.
std::vector<double> cumulative_ordered(std::vector<double> values);

enum class LorenzOrder : std::uint8_t { Equal, Dominates, Dominated, Crossing };

struct LorenzComparison {
  LorenzOrder order = LorenzOrder::Equal;  ///< Dominates: the first curve is nowhere lower, and somewhere higher
  /// If so, dominance is the paper's majorization: the dominant one is majorized by the other, and is the fairer.
  bool same_total = true;
};

/// Compares two curves of one length, to the five digits that rates are right to. A value smaller in size than
/// `least_magnitude` is only trusted as far as one of that size.
LorenzComparison compare_lorenz(std::span<const double> first, std::span<const double> second, double least_magnitude);

}  // namespace fairc
