// A dual simplex method for very small LPs that takes its rows one at a time, as they are found violated, and whose
// whole state is cheap to copy. A step takes about a microsecond.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace fairc::counts {

using Index = std::uint32_t;

struct Term {
  Index variable = 0;
  double factor = 0;
};

/// Maximise Σ gain * x within finite bounds.
struct Variable {
  double lower = 0;
  double upper = 0;
  double gain = 0;
};

/// A stack of rows Σ terms <= limit, or = limit.
class Rows {
 public:
  Index add(std::span<const Term> terms, double limit, bool equality = false);
  void truncate(Index count);

  [[nodiscard]] Index size() const { return rows_.size(); }
  [[nodiscard]] std::span<const Term> terms(Index row) const {
    return {terms_.data() + rows_[row].first, rows_[row].count};
  }
  [[nodiscard]] double limit(Index row) const { return rows_[row].limit; }
  [[nodiscard]] bool is_equality(Index row) const { return rows_[row].equality; }
  /// Σ terms - limit
  [[nodiscard]] double excess(Index row, std::span<const double> values) const {
    double sum = -limit(row);
    for (const Term& term : terms(row)) sum += term.factor * values[term.variable];
    return sum;
  }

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

/// A row, or a bound of a variable, multiplied by `sign` so that it reads "at most".
struct Constraint {
  Index index = 0;
  std::int8_t sign = 1;
  bool is_row = false;
  bool is_equality = false;
};

/// The optimum under as many active constraints as there are variables. Each has a slot, and a slack that is 0.
class DualSimplex {
 public:
  /// Starts at the best corner of the bounds. Each gain is lowered by a different amount of about `jitter`, against
  /// cycling. The variables and rows must outlive it and its copies.
  DualSimplex(std::span<const Variable> variables, const Rows& rows, double jitter);

  /// Makes a violated constraint active in place of another. Returns false, and changes nothing, if none can give way.
  bool enforce(const Constraint& constraint);
  /// The violation of the bound that is violated most, which replaces `worst` if it exceeds `least`; else `least`.
  double worst_bound(double least, Constraint& worst) const;

  [[nodiscard]] std::span<const double> values() const { return values_; }
  [[nodiscard]] double objective() const { return objective_; }
  /// Adds `weight` times the multiplier of each active row below prices.size().
  void add_prices(double weight, std::span<double> prices) const;
  /// The numbers that a step touches.
  [[nodiscard]] std::size_t footprint() const { return tableau_.size() + 4 * values_.size(); }

  // These are worked out from the multipliers and the rows as given, so they hold whatever rounding did to the steps.
  [[nodiscard]] double proved_bound() const;
  /// For a constraint that `enforce` has just refused.
  [[nodiscard]] bool proves_infeasible(const Constraint& constraint) const;

 private:
  static constexpr Index kNone = ~Index{0};

  double express(const Constraint& constraint);
  [[nodiscard]] Index leaving_slot() const;
  void release(Index slot);
  void pin(Index variable, Index slot);
  [[nodiscard]] double lagrangian(std::span<const double> multipliers, double sign, const Constraint* refused) const;
  [[nodiscard]] double* line(Index number) { return tableau_.data() + std::size_t{number} * values_.size(); }

  std::span<const Variable> variables_;
  const Rows* rows_;
  std::vector<double> values_;
  double objective_ = 0;
  std::vector<Constraint> active_;  ///< For each slot
  std::vector<double> losses_;      ///< For each slot: what a unit of its slack takes from the objective
  std::vector<double> tableau_;     ///< A line for each free variable: its change per unit of each slot's slack
  std::vector<Index> free_;         ///< For each line, its variable
  std::vector<Index> line_of_;      ///< For each variable; kNone if it is at a bound
  std::vector<Index> slot_of_;      ///< For each variable at a bound
  std::vector<double> relief_;      ///< For each slot: the change in the slack of the constraint last expressed
};

}  // namespace fairc::counts
