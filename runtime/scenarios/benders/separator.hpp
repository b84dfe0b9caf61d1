#pragma once

#include "runtime/scenarios/benders/guarantee.hpp"
#include "runtime/scenarios/benders/scenario_router.hpp"

namespace fairc {

/// Checks a plan against the scenarios, on all cores. What it finds does not depend on their number.
class Separator {
 public:
  /// All must outlive it.
  Separator(const Problem& problem, const Guarantee& guarantee, const SolveOptions& options, const Deadline& deadline);

  /// Cuts that the plan breaks. There are none only if every scenario carries it. It stops once enough scenarios
  /// have failed, and goes on from there the next time. Throws OutOfTime and RoutingStalled.
  std::vector<MetricCut> separate(const TrialPlan& plan);
  /// The same, but only of the heaviest traffic's scenarios, and those that have failed before.
  std::vector<MetricCut> separate_suspects(const TrialPlan& plan);

  /// The plan's rates on the routings of the last checks, which are used up. They fit if the plan passed those.
  std::vector<ScenarioAllocation> take_scenarios(const TrialPlan& plan);

  [[nodiscard]] std::size_t checks() const { return checks_; }

 private:
  std::vector<MetricCut> check_in_turn(const TrialPlan& plan, std::vector<ScenarioId>& queue);

  const Problem& problem_;
  const SolveOptions& options_;
  const Deadline& deadline_;
  std::vector<ScenarioRouter> routers_;
  std::vector<ScenarioId> suspects_;  ///< Each list is in the order of the next checks
  std::vector<ScenarioId> others_;
  std::vector<bool> has_failed_;
  Allocation hint_;
  std::uint32_t cuts_found_ = 0;
  std::size_t checks_ = 0;
};

}  // namespace fairc
