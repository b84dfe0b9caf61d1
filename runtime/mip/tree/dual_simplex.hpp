// A dual simplex method for small LPs that takes its rows as they are found violated, and whose whole state is cheap to
// copy. With a hundred variables a step takes a few microseconds.
#pragma once

#include "runtime/mip/tree/rows.hpp"

namespace fairc::tree {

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
  enum class End : std::uint8_t { Optimal, CutOff, Infeasible, Unfinished };
  /// Enough to come back to a vertex: the active rows, and as many variables that no bound holds.
  struct Basis {
    std::vector<Index> rows;
    std::vector<Index> free;
  };

  /// Starts at the best corner of the bounds. Each gain is lowered by a different amount of about `jitter`, against
  /// cycling. The rows must outlive it and its copies.
  DualSimplex(std::span<const Variable> variables, const Rows& rows, double jitter);
  /// Starts at the basis, or at that corner if the basis is no longer dual feasible.
  DualSimplex(std::span<const Variable> variables, const Rows& rows, double jitter, const Basis& basis);

  /// Makes a violated constraint active in place of another. Returns false, and changes nothing, if none can give way.
  bool enforce(const Constraint& constraint);
  /// The violation of the bound that is violated most, which replaces `worst` if it exceeds `least`; else `least`.
  double worst_bound(double least, Constraint& worst) const;

  /// Keeps the row's slack up to date from now on, so that `optimize` heeds it.
  void watch(Index row);
  /// Stops watching the rows that have more slack.
  void unwatch_beyond(double slack);
  /// Whether the row is active or watched.
  [[nodiscard]] bool heeds(Index row) const;
  /// Enforces bounds and watched rows, by the steepest edge, until all hold or the objective is at most `cutoff`.
  End optimize(double cutoff, std::size_t most_steps);
  /// Lets steps divide by far smaller numbers, as rows whose factors span many orders may need.
  void allow_tiny_pivots() { least_pivot_ = 1e-13; }
  /// The new bounds must lie within the old.
  void tighten(Index variable, double lower, double upper);
  /// Takes the rounding errors of the steps so far out of the values and the multipliers.
  void refine();

  [[nodiscard]] std::span<const Variable> variables() const { return variables_; }
  [[nodiscard]] std::span<const double> values() const { return values_; }
  [[nodiscard]] double objective() const { return objective_; }
  [[nodiscard]] Basis basis() const;
  /// Adds `weight` times the multiplier of each active row below prices.size().
  void add_prices(double weight, std::span<double> prices) const;
  /// For a variable that no bound holds: the multiples of the active rows whose sum has no other such variable.
  [[nodiscard]] std::vector<Term> tableau_row(Index variable) const;
  /// The numbers that a step touches.
  [[nodiscard]] std::size_t footprint() const { return tableau_.size() + watched_tableau_.size() + 4 * values_.size(); }
  /// The numbers touched since the last call.
  std::size_t take_work();

  // These are worked out from the multipliers and the rows as given, so they hold whatever rounding did to the steps.

  /// `reduced_gains`, if given, get what a unit of each variable adds to that bound.
  [[nodiscard]] double proved_bound(std::vector<double>* reduced_gains = nullptr) const;
  /// After `enforce` has refused a constraint, or `optimize` has ended Infeasible.
  [[nodiscard]] bool proves_infeasible() const;

 private:
  struct Watched {
    Index row = 0;
    double slack = 0;
  };

  void start_at_corner(double jitter);
  bool install(const Basis& basis);
  double express(const Constraint& constraint);
  [[nodiscard]] Index leaving_slot() const;
  void exchange(Index slot, const Constraint& constraint, double violation, bool watches_released);
  void release(Index slot);
  void pin(Index variable, Index slot);
  void drop_watched(Index number);
  void shift_slack(Index slot, double amount);
  [[nodiscard]] double lagrangian(std::span<const double> multipliers, double sign, const Constraint* refused,
                                  std::vector<double>& gains) const;
  [[nodiscard]] std::size_t offset(Index number) const { return std::size_t{number} * values_.size(); }
  [[nodiscard]] double* line(Index number) { return tableau_.data() + offset(number); }
  [[nodiscard]] double* watched_line(Index number) { return watched_tableau_.data() + offset(number); }

  std::vector<Variable> variables_;
  const Rows* rows_;
  std::vector<double> gains_;  ///< With their jitter
  std::vector<double> values_;
  double objective_ = 0;
  std::vector<Constraint> active_;  ///< For each slot
  std::vector<double> losses_;      ///< For each slot: what a unit of its slack takes from the objective
  std::vector<double> tableau_;     ///< A line for each free variable: its change per unit of each slot's slack
  std::vector<Index> free_;         ///< For each line, its variable
  std::vector<Index> line_of_;      ///< For each variable; kNone if it is at a bound
  std::vector<Index> slot_of_;      ///< For each variable at a bound
  std::vector<Watched> watched_;
  std::vector<double> watched_tableau_;  ///< A line for the slack of each
  std::vector<double> relief_;           ///< For each slot: the change in the slack of `expressed_`
  Constraint expressed_;
  double least_pivot_ = 1e-9;
  std::size_t work_ = 0;
};

}  // namespace fairc::tree
