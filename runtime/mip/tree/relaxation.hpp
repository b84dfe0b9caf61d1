#pragma once

#include <unordered_map>

#include "runtime/mip/tree/dual_simplex.hpp"
#include "runtime/mip/tree/workshop.hpp"

namespace fairc::tree {

/// The rows of one tree, over the variables that its box leaves free. An LP heeds only those that it has been found to
/// break: *hot* ones are looked at after each solve, and *cold* ones, which have long been of no use, now and then.
class Relaxation {
 public:
  /// `box` has narrower bounds for the program's variables. The workshop must outlive it.
  Relaxation(Workshop& shop, std::vector<Variable> box);

  /// Whether the box plainly has no solution.
  [[nodiscard]] bool is_empty() const { return is_empty_; }
  [[nodiscard]] std::span<const Variable> variables() const { return variables_; }
  [[nodiscard]] const Rows& rows() const { return rows_; }
  /// What the fixed variables add to the objective.
  [[nodiscard]] double offset() const { return offset_; }
  [[nodiscard]] Index in_program(Index variable) const { return places_[variable]; }
  /// With the fixed variables, as the program numbers them, and without the dust on lower bounds.
  [[nodiscard]] std::vector<double> whole_point(std::span<const double> values) const;

  /// Lets the LP heed the rows that it breaks most, by more than the distance `depth` if they are cuts. Returns whether
  /// there were any.
  bool heed_broken_rows(DualSimplex& lp, bool of_cold, double depth);
  /// The same for new cuts of the program, which also go to the pool.
  bool add_pooled(std::vector<Cut> cuts, DualSimplex& lp, std::size_t most, double depth);
  /// The same for the cuts that the LP's own rows give.
  bool add_roundings(DualSimplex& lp, bool with_gomory);
  /// The cut over the free variables, scaled. Nothing if the box cannot break it.
  [[nodiscard]] std::optional<Cut> project(const Cut& cut) const;
  /// A hot row that the values break by more than rounding, as a cut.
  [[nodiscard]] std::optional<Cut> broken_row(std::span<const double> values) const;

  /// Takes note of the rows that hold up this optimum, and lets idle ones grow cold.
  void remember(const DualSimplex::Basis& basis);
  [[nodiscard]] bool can_afford_cold() const;

 private:
  struct RowUse {
    double inverse_norm = 1;
    std::size_t last_visit = 0;
    bool is_hot = false;
    std::shared_ptr<PooledCut> pooled;
  };

  void add_program_rows();
  Index store(const Cut& cut, std::shared_ptr<PooledCut> pooled);
  bool add_deepest(std::span<const Cut> cuts, std::span<Cut> originals, DualSimplex& lp, std::size_t most,
                   double depth);
  void heed(Index row, DualSimplex& lp);
  void cool_down();

  Workshop& shop_;
  std::vector<Variable> box_;
  std::vector<Variable> variables_;
  std::vector<Index> places_;  ///< For each free variable, in the program
  std::vector<Index> locals_;  ///< For each of the program's; kNone if it is fixed
  double offset_ = 0;
  bool is_empty_ = false;
  Rows rows_;
  Index first_cut_ = 0;  ///< The rows before it are the program's, and always hot
  std::vector<RowUse> uses_;
  std::vector<Index> hot_;
  std::vector<Index> cold_;
  std::unordered_multimap<std::uint64_t, Index> by_terms_;
  std::size_t visits_ = 0;
  std::size_t first_work_;
  std::size_t cold_work_ = 0;
};

}  // namespace fairc::tree
