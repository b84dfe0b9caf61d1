// A spec as a list of things that it asks for, any of which can be waived. Waiving never makes it harder to meet.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "compiler/problem/policy_limits.hpp"
#include "runtime/allocation.hpp"
#include "runtime/explain/conflict/trial_solver.hpp"

namespace fairc {

/// A policy limit with another bound than the spec's.
struct Easing {
  PolicyId policy = 0;
  double bound = 0;
};

struct SpecClaims {
  std::vector<DemandId> demands;  ///< Their minimums, on their admissible paths. Waived: it needs nothing
  std::vector<LinkId> links;      ///< Their capacities. Waived: unlimited, at the same cost
  std::vector<ClassId> reserves;
  bool budget = false;
  bool routing = false;              ///< Waived: `split` over any path
  std::vector<NodeId> closed_nodes;  ///< Their bans on transit. Only under a routing by metric can waiving one do harm
  std::vector<PolicyId> policies;
  std::vector<std::uint32_t> sets;  ///< In Goals::sets: the rates that their outcomes need
  std::vector<DemandId> maximums;   ///< They matter only to a group or a set that needs a rate
  std::optional<Easing> easing;
};

/// Answers questions about the spec with some of its claims waived, until a deadline.
class ClaimOracle {
 public:
  ClaimOracle(const Problem& problem, const Goals& goals, TrialSolver solver);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const Goals& goals() const { return goals_; }
  [[nodiscard]] const std::vector<PolicyLimit>& policies() const { return policies_; }
  [[nodiscard]] bool out_of_time() const { return solver_.out_of_time(); }

  /// Says that the Problem is one scenario of a spec, so that no advice speaks for the others.
  void speak_of_scenario() { is_scenario_ = true; }
  [[nodiscard]] bool is_scenario() const { return is_scenario_; }

  /// From now on, a demand whose outcome at 0 is minus infinity claims a rate above 0.
  void claim_positive_rates() { positive_rates_ = true; }
  /// The first stage whose outcome for this demand is minus infinity at the demand's least rate.
  [[nodiscard]] std::optional<std::size_t> stage_that_needs(DemandId demand) const { return needed_by_[demand]; }
  /// The first stage whose outcome for this set of Goals::sets needs a rate above 0, or at least least_total.
  [[nodiscard]] std::optional<std::size_t> stage_that_needs_set(std::uint32_t set) const { return set_needed_by_[set]; }
  [[nodiscard]] double least_total(std::uint32_t set) const { return goals_.ranges[goals_.demand_count() + set].lower; }
  /// Connections times the least rate.
  [[nodiscard]] double need(DemandId demand) const;

  [[nodiscard]] SpecClaims all_claims() const;
  /// With the claimed demands, in that order, then any others that a claimed group or set has, and no objective.
  [[nodiscard]] Problem problem_with(const SpecClaims& claims) const;

  /// Every claimed demand must have an admissible path.
  [[nodiscard]] Verdict judge(const SpecClaims& claims) const;
  /// Minimises the cost. No claim on the budget counts.
  [[nodiscard]] Allocation cheapest(SpecClaims claims) const;
  /// Maximises the part of its minimum, up to 1, that every claimed demand gets. Its prices point at what is short.
  [[nodiscard]] Allocation best_share(const SpecClaims& claims) const;
  [[nodiscard]] Allocation attempt(const Problem& variant) const { return solver_.attempt(variant); }

 private:
  /// The spec's ids of the demands of problem_with.
  [[nodiscard]] std::vector<DemandId> demands_with(const SpecClaims& claims) const;
  [[nodiscard]] bool claims_floor(const SpecClaims& claims) const;
  void add_policies(const SpecClaims& claims, std::span<const DemandId> demands, Problem& variant) const;
  /// As attempt, with the claimed sets. If `needy` has a value, those of the variant's demands, and the sets that have
  /// no least total, must get more than 0, and the variant has no stages.
  [[nodiscard]] Allocation attempt_with_sets(Problem variant, const SpecClaims& claims,
                                             const std::optional<std::vector<DemandId>>& needy) const;
  /// The same feasible rates as problem_with, with fewer integer choices: without a limit on money, purchases limit
  /// nothing.
  [[nodiscard]] Problem simplified(const SpecClaims& claims) const;

  const Problem& problem_;
  const Goals& goals_;
  TrialSolver solver_;
  std::vector<std::optional<std::size_t>> needed_by_;
  std::vector<std::optional<std::size_t>> set_needed_by_;
  std::vector<PolicyLimit> policies_;
  bool positive_rates_ = false;
  bool is_scenario_ = false;
};

}  // namespace fairc
