// The single numbers that a model can optimise, and how each is kept once it is known.
#pragma once

#include <span>
#include <vector>

#include "compiler/formulation/program.hpp"

namespace fairc {

struct Criterion {
  std::size_t stage = 0;
  /// 0 for the stage's own value; k for the sum of its k worst outcomes, the paper's (16).
  std::size_t rank = 0;
  bool operator==(const Criterion&) const = default;
};

/// The criterion may not fall below `value`.
struct Lock {
  Criterion criterion;
  double value = 0;
};

bool is_worst_outcome(const Goal& goal, Criterion criterion);

/// In the order in which they are optimised: one for each stage, and for a leximin one for each rank.
std::vector<Criterion> criteria_of(const Goals& goals);

/// Each criterion's value. What is minimised counts negative, so that more is always better.
std::vector<double> criterion_values(const Goals& goals, std::span<const double> rates, Expense expense);

/// For each of the goal's parties, the least rate that leaves the goal's value as it is; 0 where it does not count.
std::vector<double> useful_rates(const Goal& goal, std::span<const double> rates);

/// Raises the lower bounds of the goal's parties to their useful rates.
void hold_useful_rates(const Goal& goal, std::span<const double> rates, Bounds& bounds);

/// Restricts the bounds and the locks to the allocations that are optimal for a stage, given one that is. The problem
/// must be convex.
void keep_convex_optimum(const Goals& goals, std::size_t stage, std::span<const double> rates, Expense expense,
                         Bounds& bounds, std::vector<Lock>& locks);

/// Restricts them to the allocations that reach `value`, as criterion_values counts it, in any problem.
void keep_value(const Goals& goals, Criterion criterion, double value, Bounds& bounds, std::vector<Lock>& locks);

/// Gives up this fraction of everything that was kept beyond `original`, for a solver that rounds.
void loosen(std::span<const RateRange> original, double fraction, Bounds& bounds, std::vector<Lock>& locks);

}  // namespace fairc
