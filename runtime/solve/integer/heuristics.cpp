#include "runtime/solve/integer/heuristics.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/solve/convex/path_generation.hpp"
#include "runtime/solve/decode.hpp"

namespace fairc {
namespace {

/// Shares a demand's connections among its paths by largest remainder.
void apportion_connections(const Problem& problem, DemandId id, DemandAllocation& demand) {
  if (same_cost_matters(problem, id) && !demand.paths.empty()) demand.paths.resize(1);
  std::int64_t left = problem.demands[id].connections;
  for (PathFlow& route : demand.paths) {
    route.connections = demand.rate > 0 ? std::min(left, static_cast<std::int64_t>(route.flow / demand.rate)) : 0;
    left -= route.connections;
  }
  std::ranges::stable_sort(demand.paths, std::greater{}, [&](const PathFlow& route) {
    return route.flow - demand.rate * static_cast<double>(route.connections);
  });
  for (std::size_t p = 0; p < demand.paths.size(); ++p) {
    const std::int64_t more = p + 1 == demand.paths.size() ? left : std::min<std::int64_t>(left, 1);
    demand.paths[p].connections += more;
    left -= more;
  }
  std::erase_if(demand.paths, [](const PathFlow& route) { return route.connections == 0; });
}

/// With the rates given, whole routing is a small MIP without products. If it has a solution, that is an optimum.
std::optional<Allocation> route_rates_whole(const SolveContext& context, const Backend& backend,
                                            const Allocation& relaxed, const Deadline& deadline) {
  Goals goals = context.goals;
  for (DemandId id = 0; id < goals.ranges.size(); ++id) {
    // The rates are right to a millionth, so a routing that fits them exactly may miss by as much.
    const double rate = std::max(goals.ranges[id].lower, relaxed.demands[id].rate * (1 - 1e-5));
    goals.ranges[id] = {rate, rate};
  }
  const Reach reach = reach_of(context.problem, context.routes, goals.ranges, context.problem.spendable());
  NetworkPlan plan = plan_network(context.problem, context.routes, goals, reach, RouteStyle::Whole);
  adopt_paths(relaxed, plan);
  ModelBuilder builder(Scaling::Precise);
  const NetworkModel network = add_network(builder, context.problem, plan);
  const LinearModel model = std::move(builder).finish();
  const ModelSolution solution = backend.solve(model, {.deadline = deadline});
  if (solution.columns.empty()) return std::nullopt;
  return decode(context.problem, goals, plan, network, unscaled_columns(model, solution.columns));
}

}  // namespace

void round_relaxation(const SolveContext& context, const Backend& backend, const Allocation& relaxed,
                      Incumbent& incumbent) {
  const Problem& problem = context.problem;
  Allocation draft = relaxed;
  const bool single = problem.routing.mode == RoutingMode::Single;
  for (DemandId id = 0; single && id < draft.demands.size(); ++id)
    apportion_connections(problem, id, draft.demands[id]);
  incumbent.offer(draft);

  constexpr std::size_t kSmallRouting = 2000;
  if (!single || problem.demands.size() * problem.arc_count() > kSmallRouting) return;
  const Deadline deadline = incumbent.search_deadline();
  if (auto whole =
          route_rates_whole(context, backend, relaxed, deadline.within(std::min(1.0, deadline.seconds_left() / 10)))) {
    incumbent.offer(*whole);
  }
}

}  // namespace fairc
