// The subproblem of Benders' decomposition: whether one scenario can carry given rates with given purchases.
#pragma once

#include <memory>

#include "compiler/extensive/extensive_form.hpp"
#include "runtime/context.hpp"

namespace fairc {

/// A solution of the master.
struct TrialPlan {
  std::vector<double> rates;  ///< The guaranteed ones
  Holdings holdings;          ///< Infinite where any amount can be had. If empty, all are
};

/// The part of its traffic that a scenario may lack and still count as carried. A master's rows hold no better.
inline constexpr double kCarriedRounding = 2e-8;

/// By how much the plan breaks the cut, as a part of the traffic that the cut was made for.
double violation(const MetricCut& cut, const TrialPlan& plan);

/// The simplex method lost its way in rounding, or the cuts no longer move the master.
struct RoutingStalled : std::exception {};

/// It remembers its last routing, which often still fits, and is otherwise where the simplex method starts.
class ScenarioRouter {
 public:
  /// `factors` are the Guarantee's for this scenario. With `is_small`, its Program is kept between calls.
  ScenarioRouter(const Problem& problem, ScenarioId id, std::span<const double> factors, bool is_small);
  ScenarioRouter(ScenarioRouter&&) noexcept;
  ~ScenarioRouter();

  /// Metric inequalities that the plan breaks, or none if the scenario carries it. The paths of `hint` serve until it
  /// has its own. Throws OutOfTime and RoutingStalled.
  std::vector<MetricCut> check(const TrialPlan& plan, std::size_t most_cuts, const Allocation& hint,
                               const Deadline& deadline);

  /// Of its last check, with flows that add up to 1 for each demand that has any.
  [[nodiscard]] const Allocation& routing() const { return routing_; }
  /// The plan's rates on those paths, or else on the shortest. The routing is used up.
  ScenarioAllocation take(const TrialPlan& plan, const ScenarioAllocation* intact);

 private:
  struct Lowered;
  class Check;

  [[nodiscard]] std::shared_ptr<const Lowered> lowered(const Deadline& deadline);
  [[nodiscard]] std::vector<double> rates_of(const Lowered& own, const TrialPlan& plan) const;

  const Problem& problem_;
  ScenarioId id_;
  std::span<const double> factors_;
  bool is_small_;
  std::shared_ptr<const Lowered> lowered_;
  Allocation routing_;
};

}  // namespace fairc
