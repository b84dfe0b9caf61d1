// A spec as a list of things that it asks for, any of which can be waived. Waiving never makes it harder to meet.
#pragma once

#include <optional>
#include <vector>

#include "runtime/allocation.hpp"
#include "runtime/solve_options.hpp"
#include "support/deadline.hpp"

namespace fairc {

struct SpecClaims {
  std::vector<DemandId> demands;  ///< Their minimums, on their admissible paths. Waived: the demand is left out
  std::vector<LinkId> links;      ///< Their capacities. Waived: unlimited, at the same cost
  std::vector<ClassId> reserves;
  bool budget = false;
  bool routing = false;  ///< Waived: `split` over any path
};

enum class Verdict : std::uint8_t { Feasible, Infeasible, Unknown };

Verdict verdict_of(Status status);

/// Answers questions about the spec with some of its claims waived, until a deadline.
class ClaimOracle {
 public:
  ClaimOracle(const Problem& problem, const Goals& goals, const SolveOptions& options);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const Goals& goals() const { return goals_; }
  [[nodiscard]] bool out_of_time() const { return deadline_.passed(); }

  /// From now on, a demand whose outcome at 0 is minus infinity claims a rate above 0.
  void claim_positive_rates() { positive_rates_ = true; }
  /// The first stage whose outcome for this demand is minus infinity at the demand's least rate.
  [[nodiscard]] std::optional<std::size_t> stage_that_needs(DemandId demand) const { return needed_by_[demand]; }
  /// Connections times the least rate.
  [[nodiscard]] double need(DemandId demand) const;

  [[nodiscard]] SpecClaims all_claims() const;
  /// With the claimed demands alone, in that order, and no objective.
  [[nodiscard]] Problem problem_with(const SpecClaims& claims) const;

  /// Every claimed demand must have an admissible path.
  [[nodiscard]] Verdict judge(const SpecClaims& claims) const;
  /// Minimises the cost. No claim on the budget counts.
  [[nodiscard]] Allocation cheapest(SpecClaims claims) const;
  /// Maximises the part of its minimum, up to 1, that every claimed demand gets. Its prices point at what is short.
  [[nodiscard]] Allocation best_share(const SpecClaims& claims) const;
  /// NoSolution if time runs out or the solver fails, since the spec is infeasible all the same.
  [[nodiscard]] Allocation attempt(const Problem& variant) const;

 private:
  /// The same feasible rates as problem_with, with fewer integer choices: without a budget, purchases limit nothing.
  [[nodiscard]] Problem simplified(const SpecClaims& claims) const;

  const Problem& problem_;
  const Goals& goals_;
  SolveOptions options_;
  Deadline deadline_;
  std::vector<std::optional<std::size_t>> needed_by_;
  bool positive_rates_ = false;
};

}  // namespace fairc
