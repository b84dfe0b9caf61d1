// The subproblem of Benders' decomposition: whether one scenario can carry given rates with given purchases.
#pragma once

#include "compiler/extensive/extensive_form.hpp"
#include "runtime/scenarios/benders/guarantee.hpp"
#include "runtime/simplex/level_proof.hpp"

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

/// The simplex method lost its way in rounding, or the cuts no longer move the master.
struct RoutingStalled : std::exception {};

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

/// All traffic rises together from nothing. If a bottleneck stops it, the prices y >= 0 of its rows give the cut
/// Σ traffic * the price of its cheapest path <= Σ y * the row's room.
///
/// A *routing* is an Allocation whose flows are shares, which add up to 1 for each demand that has any.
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
  void measure_rooms();
  void add_row(std::size_t r, double room, std::vector<std::uint32_t>& alike);
  void store_columns();
  void add_set(std::size_t set, std::vector<Column>& own);
  [[nodiscard]] MetricCut cut_of(const simplex::LevelProof& proof) const;
  [[nodiscard]] MetricCut cut_of(const std::vector<Term>& multipliers, std::span<const double> prices) const;
  void take_shares(std::vector<std::vector<PathFlow>> flows, Allocation& routing) const;

  const LoweredScenario& own_;
  const Program& program_;
  const Guarantee& guarantee_;
  const TrialPlan& plan_;
  std::size_t block_;
  std::size_t demand_count_;
  std::vector<double> traffics_;      ///< The least for each demand, and then for each set
  std::vector<MetricCut> overdrawn_;  ///< Of the rows that the purchases alone break
  Master master_;
};

}  // namespace fairc
