// Any stage without integer choices, by a series of LPs on any solver.
#pragma once

#include <optional>

#include "runtime/lp_series/convex_program.hpp"

namespace fairc {

/// It keeps its paths and its basis from one stage to the next.
class LpSeries {
 public:
  /// The plan has the routes and the purchases; its bounds follow `secured`, which must outlive the series.
  LpSeries(const SolveContext& context, const Backend& backend, NetworkPlan plan, Secured& secured);

  /// The stage's value must not grow for ever.
  StageSolution solve(const StageTask& task);
  /// Only meets the lower bounds, and finds out who is starved.
  StageSolution prepare(const StageTask& task);
  /// The rates that the task's bounds fix, with the least load on all links together.
  StageSolution shorten_routes(const StageTask& task);

 private:
  template <typename Work>
  StageSolution run(const StageTask& task, Work work);
  bool feed_parties(const Goal& goal, StageSolution& solution);

  ConvexProgram program_;
  std::optional<LpStep> best_;
  bool prices_are_finite_ = true;  ///< Not where the first unit of a starved rate is worth any price
};

/// The plan in which a back end does best at split traffic.
NetworkPlan plan_split_network(const SolveContext& context, const Backend& backend);

}  // namespace fairc
