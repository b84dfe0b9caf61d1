#pragma once

#include <optional>
#include <vector>

#include "compiler/formulation/criterion.hpp"
#include "runtime/stages/stage_chain.hpp"

namespace fairc {

/// An allocation with whole choices.
struct Candidate {
  Allocation allocation;       ///< Tallied
  std::vector<double> values;  ///< Of the criteria, as criterion_values gives them
  std::vector<DemandId> starved;
};

/// The best rates and flows for the integer choices that `draft` shows: its connections' paths, its modules, the links
/// that it uses, and the concave runs that its rates lie in. Nothing if they cannot meet the minimums.
std::optional<Candidate> best_for_choices(const SolveContext& context, const Backend& backend, const Allocation& draft,
                                          bool finish);

/// The best candidate so far. Every search offers its finds here.
class Incumbent {
 public:
  Incumbent(const SolveContext& context, const Backend& backend);

  /// Works out the best rates for the draft's choices, and keeps them if they beat the best. Returns them.
  std::optional<Candidate> offer(const Allocation& draft);
  /// For a draft that is a feasible allocation as it stands, so that it still counts if time runs out.
  std::optional<Candidate> offer_feasible(Allocation draft);

  [[nodiscard]] const std::optional<Candidate>& best() const { return best_; }
  [[nodiscard]] const std::vector<Criterion>& criteria() const { return criteria_; }
  /// What the gap of a criterion is relative to, at these values.
  [[nodiscard]] double gap_scale(std::size_t criterion, std::span<const double> values) const;
  /// Values of the criterion that differ by no more than this are the same.
  [[nodiscard]] double resolution(std::size_t criterion, std::span<const double> values) const;
  /// Whether the criterion comes after a smooth aggregate, whose rates are known to about a millionth only.
  [[nodiscard]] bool follows_smooth_stage(std::size_t criterion) const;

  /// The bounds on cost and utilization once the first `kept` criteria are matched.
  [[nodiscard]] Bounds allowance(std::size_t kept) const;

  /// When a search must stop to leave time for working out and finishing what it found.
  [[nodiscard]] Deadline search_deadline() const;

 private:
  [[nodiscard]] bool beats_best(const Candidate& candidate) const;

  const SolveContext& context_;
  const Backend& backend_;
  std::vector<Criterion> criteria_;
  std::optional<Candidate> best_;
  double time_allowed_;
  double longest_offer_ = 0;  ///< Seconds
};

}  // namespace fairc
