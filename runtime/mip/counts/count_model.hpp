// Split traffic as a small LP in which whole connections are a matter of branching alone: "at most n of the demand's
// connections use this arc" is the linear row  flow <= n * rate.
#pragma once

#include <optional>
#include <vector>

#include "runtime/mip/counts/promise.hpp"
#include "runtime/mip/incumbent/incumbent.hpp"
#include "runtime/mip/incumbent/whole_routing.hpp"
#include "runtime/mip/tree/dual_simplex.hpp"

namespace fairc::counts {

using tree::Constraint, tree::DualSimplex, tree::Index, tree::Rows, tree::Term, tree::Variable;

/// A sum of a demand's flows that must be a whole multiple of `step` times its rate.
struct Tally {
  DemandId demand = 0;
  std::vector<Index> flows;
  double step = 1;
  std::optional<Index> capacity_row;  ///< If it counts the connections on an arc that has a capacity
  double capacity_share = 0;          ///< The flows' factor in that row
};

/// Maximises one criterion among the allocations that match the incumbent in those before it. Allocations that are
/// worse than the incumbent in that criterion may be left out.
class CountModel {
 public:
  /// Nothing if the problem is too large, has other integer choices, or has a rate that nothing limits.
  static std::optional<CountModel> of(const SolveContext& context, const Allocation& relaxed,
                                      const Incumbent& incumbent, std::size_t criterion);

  [[nodiscard]] std::span<const Variable> variables() const { return variables_; }
  /// The network's rows. Those of the objective come from add_cut.
  [[nodiscard]] const Rows& rows() const { return rows_; }
  [[nodiscard]] std::span<const Tally> tallies() const { return tallies_; }
  [[nodiscard]] std::size_t outcome_count() const { return outcomes_.size(); }
  /// The criterion is the LP's objective times this.
  [[nodiscard]] double objective_unit() const { return sums_.back().unit; }
  /// The demand's rate is the variable of the same number times this, and so are its flows.
  [[nodiscard]] double rate_unit(DemandId demand) const { return demands_[demand].unit; }

  /// Adds the objective's row that `values` violate most, if that is by more than `least`. Curves are held to
  /// `curve_tolerance` only.
  std::optional<Index> add_cut(std::span<const double> values, double least, double curve_tolerance, Rows& rows) const;

  /// As criterion_values gives them.
  [[nodiscard]] std::vector<double> criteria_at(std::span<const double> values) const;
  /// For values whose tallies are whole.
  [[nodiscard]] WholeRouting routing_at(std::span<const double> values) const;
  /// For each tally, the connections that the routing has in it.
  [[nodiscard]] std::vector<double> counts_of(const WholeRouting& routing) const;

 private:
  /// A demand has a flow for each channel: the admissible paths, or the single arcs if any path will do.
  struct Channels {
    std::vector<Path> paths;
    bool are_arcs = false;
    Index first_flow = 0;
    double unit = 1;
  };
  /// variable * unit <= curve(rate)
  struct OutcomeVariable {
    Index variable = 0;
    DemandId demand = 0;
    const Curve* curve = nullptr;
    double unit = 1;
  };
  /// variable * unit <= a criterion: Σ weights * outcomes, which are sorted worst first if `ordered`.
  struct CriterionVariable {
    Index variable = 0;
    double unit = 1;
    std::vector<Index> outcomes;  ///< Positions in outcomes_; none for the cost
    std::vector<double> weights;
    bool ordered = false;
  };

  explicit CountModel(const SolveContext& context) : context_(&context) {}
  Index add_variable(double lower, double upper);
  bool add_channels(DemandId id, const Promise& promise);
  void add_conservation(DemandId id);
  [[nodiscard]] std::vector<Term> terms_of(const ResourceRow& row, std::span<const std::vector<Term>> loads,
                                           std::span<const std::vector<Term>> amounts) const;
  /// Returns each as a sum of the model's variables.
  std::vector<std::vector<Term>> add_design_variables(std::span<const std::vector<Term>> loads);
  bool add_resource_rows();
  void add_tallies(DemandId id, std::span<const std::optional<Index>> capacity_rows);
  bool add_criterion(Criterion criterion, double least, double unit, std::span<const RateRange> ranges);
  void add_scaled_row(std::vector<Term> terms, double limit);
  double ordered_cut(const CriterionVariable& sum, std::span<const double> values, std::vector<Term>& terms) const;

  const SolveContext* context_;
  std::vector<Variable> variables_;
  Rows rows_;
  std::vector<Channels> demands_;
  std::vector<Tally> tallies_;
  std::vector<Term> cost_;
  std::vector<OutcomeVariable> outcomes_;
  std::vector<CriterionVariable> sums_;
  mutable std::vector<Term> cut_;
};

}  // namespace fairc::counts
