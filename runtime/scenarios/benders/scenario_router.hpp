#pragma once

#include <memory>

#include "runtime/scenarios/benders/routing_check.hpp"

namespace fairc {

/// Checks one scenario again and again. It remembers its last routing, which often still fits, and is otherwise where
/// the simplex method starts.
class ScenarioRouter {
 public:
  /// With `is_small`, its Program is kept between calls.
  ScenarioRouter(const Problem& problem, const Guarantee& guarantee, ScenarioId id, bool is_small);

  /// Metric inequalities that the plan breaks, or none if the scenario carries it. The paths of `hint` serve until it
  /// has its own. Throws OutOfTime and RoutingStalled.
  std::vector<MetricCut> check(const TrialPlan& plan, std::size_t most_cuts, const Allocation& hint,
                               const Deadline& deadline);

  /// Of its last check, with flows that add up to 1 for each demand that has any.
  [[nodiscard]] const Allocation& routing() const { return routing_; }
  /// The plan's rates on those paths, or else on the shortest. The routing is used up.
  ScenarioAllocation take(const TrialPlan& plan, const ScenarioAllocation* intact);

 private:
  [[nodiscard]] std::shared_ptr<const LoweredScenario> lowered(const Deadline& deadline);

  const Problem& problem_;
  const Guarantee& guarantee_;
  ScenarioId id_;
  bool is_small_;
  std::shared_ptr<const LoweredScenario> lowered_;
  Allocation routing_;
};

}  // namespace fairc
