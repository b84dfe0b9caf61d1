#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "runtime/mip/choice_model.hpp"

namespace fairc {

/// Closes the gap of one criterion after another, by heuristics on the relaxation and then by the ChoiceModel.
class CriteriaSearch {
 public:
  CriteriaSearch(const SolveContext& context, const Backend& backend)
      : context_(context),
        backend_(backend),
        incumbent_(context, backend),
        bounds_(incumbent_.criteria().size(), kUnlimited),
        closed_(bounds_.size()) {}

  /// Optimal if all gaps closed, Feasible if the search ended first; then there may still be no incumbent.
  Status run();

  [[nodiscard]] Incumbent& incumbent() { return incumbent_; }
  /// For each stage, in its own sense.
  [[nodiscard]] std::vector<double> stage_bounds() const;
  [[nodiscard]] std::vector<LevelBounds> level_bounds() const;
  /// As Allocation::method.
  [[nodiscard]] std::string method() const;
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
  [[nodiscard]] const std::optional<UnlimitedRoute>& unlimited() const { return unlimited_; }
  /// If Infeasible because some demands cannot have the positive rate that a stage needs.
  [[nodiscard]] const std::vector<DemandId>& starved() const { return starved_; }

 private:
  /// Each returns the status that ends the search, or nothing to go on.
  std::optional<Status> relax();
  std::optional<Status> find_any_choices();
  std::optional<Status> check_bounded(std::size_t criterion);
  std::optional<Status> improve(std::size_t criterion);
  std::optional<Status> settle_stalemate(std::size_t criterion, const ChoiceResult& result, bool is_feasible);
  std::optional<Status> settle_starvation();
  bool count_unserved(std::size_t criterion);
  bool spend_budget(std::size_t criterion);
  void close(std::size_t criterion, double size);
  Status give_up(std::string reason);
  [[nodiscard]] bool is_ill_conditioned(std::size_t criterion, const ChoiceResult& result) const;
  Status give_up_ill_conditioned(std::size_t criterion, const ChoiceResult& result);

  void forget_stale_bounds();
  ModelStatus grant_unlimited_routes(std::size_t criterion, std::span<const DemandId> candidates, std::size_t needed,
                                     std::vector<DemandId>& granted);
  void use_relaxed_bounds();
  void use_ceilings();
  [[nodiscard]] std::optional<std::size_t> first_open_criterion() const;
  void report(std::size_t criterion) const;
  ChoiceModel& choices();

  const SolveContext& context_;
  const Backend& backend_;
  Incumbent incumbent_;
  std::optional<ChoiceModel> choices_;
  Allocation relaxed_;
  std::vector<double> relaxed_values_;
  std::vector<double> bounds_;      ///< For each criterion, as criterion_values counts it
  std::vector<bool> closed_;        ///< For each criterion: whether its gap is as small as the solver can make it
  std::vector<double> bounded_at_;  ///< The incumbent's values when the bounds were last looked at
  /// The values of the criteria before the one that the search for single paths last worked on.
  std::optional<std::vector<double>> routed_for_;
  std::map<std::size_t, std::vector<double>> tops_;  ///< For each leximin: its outcomes at the ceilings, ascending
  std::set<std::size_t> counted_;                    ///< The stages whose unserved parties have been counted
  std::set<std::size_t> budgeted_;                   ///< The criteria that have had their search within the budget
  std::vector<std::string> notes_;
  std::optional<UnlimitedRoute> unlimited_;
  std::vector<DemandId> starved_;
};

}  // namespace fairc
