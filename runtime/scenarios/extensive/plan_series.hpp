// All stages of a Problem with scenarios, in turn, on its extensive form.
#pragma once

#include "runtime/scenarios/extensive/plan_search.hpp"

namespace fairc {

class PlanSeries {
 public:
  /// All must outlive it.
  PlanSeries(ExtensiveForm& form, const Backend& backend, const SolveOptions& options, const Deadline& deadline);

  /// Optimises the criteria before this one and keeps their values in the form. A leximin's criteria are then its sums
  /// of worst outcomes.
  Status secure_before(Criterion criterion);
  /// Optimises all stages, and then looks for the cheapest purchases and the shortest routes.
  Status run(bool buys_cheapest = true);

  PlanSearch search;
  /// Its notes, prices and unlimited route, and the bounds of the stages that were begun. It has no rates.
  Allocation proof;

 private:
  [[nodiscard]] PlanAim aim_for(Criterion criterion) const;
  Status optimize_stage(std::size_t stage, std::size_t ranks, bool is_last);
  Status optimize_criterion(Criterion criterion, bool is_last);
  Status raise_levels(std::size_t stage, bool holds_choices);
  Status feed_parties(std::size_t stage);
  void note_bound(std::size_t stage);
  void note_unlimited_route(std::size_t stage);
  void buy_cheapest(double seconds);
  void hand_out_reserved_room();
  void shorten_routes();

  ExtensiveForm& form_;
  const SolveOptions& options_;
  const Deadline& deadline_;
};

/// Whether any link has a price.
bool has_prices(const Problem& problem);

}  // namespace fairc
