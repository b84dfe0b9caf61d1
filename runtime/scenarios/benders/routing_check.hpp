// The subproblem of Benders' decomposition: whether one scenario can carry given rates with given purchases.
#pragma once

#include "compiler/extensive/extensive_form.hpp"
#include "runtime/scenarios/benders/guarantee.hpp"
#include "runtime/simplex/routability.hpp"

namespace fairc {

/// A solution of the master.
struct TrialPlan {
  BlockRates rates;   ///< The guaranteed ones
  Holdings holdings;  ///< Infinite where any amount can be had. If empty, all are
};

/// The part of its traffic that a scenario may lack and still count as carried. A master's rows hold no better.
inline constexpr double kCarriedRounding = 2e-8;

/// By how much the plan breaks the cut, as a part of the traffic that the cut was made for.
double violation(const MetricCut& cut, const TrialPlan& plan);

struct LoweredScenario {
  LoweredScenario(const Problem& problem, ScenarioId scenario_id, const Deadline& deadline);

  ScenarioId id;
  std::size_t period;
  std::size_t traffic;  ///< Of all periods, as Guarantee::factors counts them
  ScenarioProblem scenario;
  Goals goals;
  RouteCatalog routes;
  SolveOptions options;
  SolveContext context;
};

/// The Routability of a plan, with its bottlenecks as cuts for the master.
class RoutingCheck {
 public:
  RoutingCheck(const LoweredScenario& own, const Guarantee& guarantee, const TrialPlan& plan);

  /// Whether the routing carries the plan. It then has the rates with which it does.
  bool fits(Allocation& routing) const;
  /// Starts from the routing, and replaces it. Returns no cut if that carries the plan. Throws OutOfTime and
  /// RoutingStalled.
  std::vector<MetricCut> route(std::size_t most_cuts, Allocation& routing);
  /// Each demand's least rate, with those of a set's members raised in the routing's proportions to its total.
  [[nodiscard]] std::vector<double> rates_for(const Allocation& routing) const;

 private:
  std::vector<double> measure_rooms();
  [[nodiscard]] MetricCut cut_of(const Metric& metric) const;

  const LoweredScenario& own_;
  const Program& program_;
  const Guarantee& guarantee_;
  const TrialPlan& plan_;
  std::size_t block_;
  std::size_t demand_count_;
  std::vector<double> traffics_;      ///< The least for each demand, and then for each set
  std::vector<MetricCut> overdrawn_;  ///< Of the rows that the purchases alone break
  std::optional<Routability> network_;
};

}  // namespace fairc
