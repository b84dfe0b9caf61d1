// How evenly an allocation shares. Each demand counts once, whatever its connections and weight.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "compiler/goals/goals.hpp"
#include "compiler/scenarios/scenarios.hpp"

namespace fairc {

/// The two indices are NaN where they mean nothing: if all values are 0, if one is negative, or for a logarithm or a
/// power, whose ratios change with the unit or say no more than the rates'.
struct Spread {
  double jain = 1;  ///< (Σ x)² / (n Σ x²): 1 if the values are equal, 1/n if one has everything
  double gini = 0;  ///< Σ |x - y| / (2 n Σ x) over ordered pairs: 0 if equal, 1 - 1/n if one has everything
};

/// Of the rates.
struct Fairness : Spread {
  double throughput = 0;  ///< Σ connections * rate
  double least_rate = 0;
  double median_rate = 0;
  double greatest_rate = 0;
  std::size_t unserved = 0;    ///< How many demands get nothing
  std::vector<double> lorenz;  ///< cumulative_ordered of the rates
};

/// `rates` has one for each demand.
Fairness measure_fairness(const Problem& problem, std::span<const double> rates);
/// The same of only those that a scenario serves.
Fairness measure_served(const Problem& problem, std::span<const double> rates, std::span<const Presence> presence);

/// Of one stage's outcomes, over the parties that it covers.
struct OutcomeFairness : Spread {
  std::size_t stage = 0;
  double least = 0;
  double median = 0;
  double greatest = 0;
  std::vector<std::pair<double, CommodityId>> worst_off;  ///< The few least outcomes, from the worst
  std::vector<double> lorenz;
  std::optional<Spread> party_rates;  ///< With `per`
};

/// `outcomes` are parallel to the stage's parties, of which there is at least one.
OutcomeFairness measure_stage(const Goals& goals, std::size_t stage, std::vector<double> outcomes);

/// For each stage that maximises.
std::vector<OutcomeFairness> measure_outcomes(const Goals& goals, std::span<const double> rates);

/// Of the numbers that a stage makes of its parties' outcomes in the scenarios; there must be some. It has no
/// `worst_off` and no `party_rates`.
OutcomeFairness measure_over_time(const Goals& goals, std::size_t stage,
                                  std::span<const std::pair<std::string, double>> outcomes);

/// Whether the stage's outcomes are other than the demands' rates, or can be in another order.
inline bool ranks_unlike_rate(const Stage& stage) {
  const OutcomeKind kind = stage.outcome.kind;
  return stage.per != PartyKind::Demand || stage.outcome.per_weight ||
         (kind != OutcomeKind::Rate && kind != OutcomeKind::Log && kind != OutcomeKind::Alpha);
}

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
