#pragma once

#include <map>
#include <optional>
#include <vector>

#include "compiler/formulation/objective_model.hpp"
#include "runtime/mip/exclusion.hpp"
#include "runtime/mip/incumbent/incumbent.hpp"
#include "support/tolerances.hpp"

namespace fairc {

struct ChoiceResult {
  ModelStatus status = ModelStatus::Stopped;  ///< Infeasible also where nothing beats the incumbent
  std::optional<Allocation> draft;
  /// On the criterion, as criterion_values counts it. It and Infeasible hold only if `complete`.
  double bound = kUnlimited;
  double size = 0;       ///< Of the criterion's largest term
  Exclusion choices;     ///< The draft's
  bool complete = true;  ///< Whether the model had every admissible path

  /// A difference in the criterion that the solver cannot tell.
  [[nodiscard]] double noise() const { return kNegligible * size; }
};

/// How many of the goal's parties have a positive outcome.
std::size_t served_parties(const Goal& goal, const Allocation& allocation);

/// The MIP that proposes integer choices and bounds what any can reach. Smooth outcomes enter as tangents, and gain
/// more with each solution (outer approximation): those at the best rates for a choice keep it from being overrated
/// again.
class ChoiceModel {
 public:
  /// `relaxed`, if it has rates, lends its paths where there are too many to list.
  ChoiceModel(const SolveContext& context, const Backend& backend, const Incumbent& incumbent,
              const Allocation& relaxed);

  /// Looks for choices that beat the incumbent in one criterion and match it in those before.
  ChoiceResult improve(std::size_t criterion, const Deadline& deadline);
  /// Looks for any choices that match the incumbent in the first `kept` criteria, with the `endless` demands on routes
  /// that nothing limits.
  ChoiceResult satisfy(std::size_t kept, std::span<const DemandId> endless, const Deadline& deadline);
  /// Looks for purchases that give more of the stage's parties a path than the incumbent serves, and match it in the
  /// stages before. The bound is on their number.
  ChoiceResult serve_most(std::size_t stage, const Deadline& deadline);
  /// The model without flows of the least cost, whatever the budget, that matches the incumbent in the criteria before
  /// this one and gives each commodity at least that rate.
  [[nodiscard]] DesignModel least_cost_design(std::size_t criterion, std::span<const double> least_rates) const;

  /// It is proved that so many parties of the stage get nothing, as in the incumbent.
  void learn_unserved(std::size_t stage, std::size_t count) { unserved_[stage] = count; }
  void forget_unserved() { unserved_.clear(); }
  /// Draws tangents at the allocation's rates. Returns whether any is new.
  bool learn(const Allocation& allocation);
  /// For a candidate that ties with the incumbent in a smooth stage before `criterion`: see Optimum.
  bool learn_optimum(const Candidate& candidate, std::size_t criterion);
  /// Widens the neighbourhoods of those optima. Returns false if they are wide already.
  bool widen_optima();
  /// Rules out choices that have been offered to the incumbent. Returns false if it cannot.
  bool exclude(Exclusion choices, bool are_feasible);
  /// Lets much smaller rates count as positive. Returns false if they do already.
  bool shrink_slivers();

  [[nodiscard]] bool used_backend() const { return used_backend_; }

 private:
  /// Rates that are optimal for a smooth aggregate. Its value is flat there, so a row that keeps the value to within ε
  /// lets rates drift by √ε, and a later stage would seem to gain from that. The model therefore allows these rates
  /// exactly, or rates that are clearly different, and nothing in between.
  struct Optimum {
    std::size_t stage = 0;
    std::vector<double> rates;  ///< Parallel to the goal's demands
  };

  enum class Aim : std::uint8_t {
    Nothing,
    Criterion,
    Feeding,  ///< The criterion is minus infinity, so the aim is only to give every demand something
    Serving,
    Cost,
  };

  struct Restriction {
    NetworkPlan plan;
    std::vector<Lock> locks;
    std::size_t stages = 0;     ///< How many the model mentions
    std::size_t criterion = 0;  ///< Those before it are kept
    Aim aim = Aim::Nothing;
  };

  struct Built {
    NetworkPlan plan;
    NetworkModel network;
    DesignModel design;
  };

  /// For each commodity; 0 while there is no incumbent.
  [[nodiscard]] std::vector<double> best_rates() const;
  [[nodiscard]] Restriction restrict_to(std::size_t kept) const;
  [[nodiscard]] Tangents tangents_for(const Restriction& restriction) const;
  void isolate_optima(ModelBuilder& builder, const NetworkModel& network, const NetworkPlan& plan,
                      std::size_t stage) const;
  [[nodiscard]] std::size_t first_criterion(std::size_t stage) const;
  [[nodiscard]] Built build(const Restriction& restriction, bool has_flows) const;
  bool sharpen(LinearModel& model, const Restriction& restriction) const;
  /// By fairc's own tree. Nothing if that is of no use here.
  [[nodiscard]] std::optional<ChoiceResult> search(const Restriction& restriction, const Deadline& deadline) const;
  ChoiceResult solve(const Restriction& restriction, const Deadline& deadline);
  [[nodiscard]] std::optional<ChoiceResult> result_of(const Built& built, const Restriction& restriction,
                                                      const ModelRequest& request, const ModelSolution& solution) const;
  [[nodiscard]] ModelRequest request_for(const LinearModel& model, const Restriction& restriction,
                                         const Deadline& deadline) const;
  [[nodiscard]] decltype(ModelRequest::on_progress) progress_of(const LinearModel& model, std::size_t criterion) const;

  const SolveContext& context_;
  const Backend& backend_;
  const Incumbent& incumbent_;
  NetworkPlan plan_;
  std::vector<TangentPoints> learned_;  ///< For each demand
  std::vector<bool> seen_at_zero_;      ///< For each demand
  bool slivers_shrunk_ = false;
  std::vector<Optimum> optima_;
  double clear_difference_ = 2e-3;
  std::map<std::size_t, std::size_t> unserved_;  ///< By stage
  std::vector<Exclusion> exclusions_;
  bool used_backend_ = false;
};

}  // namespace fairc
