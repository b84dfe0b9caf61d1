#include "runtime/mip/incumbent/network_rates.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/formulation/reach.hpp"
#include "runtime/master/fitting.hpp"
#include "runtime/stages/methods.hpp"
#include "runtime/stages/stage_chain.hpp"

namespace fairc {
namespace {

/// The network methods refuse `single`, and take their paths from the catalog alone.
std::optional<Allocation> solve_as_split(const SolveContext& context, const RouteCatalog& routes) {
  Problem problem = context.problem;
  problem.routing.mode = RoutingMode::Split;
  SolveOptions options = context.options;
  options.on_progress = nullptr;
  options.on_log = nullptr;
  options.methods = {kProgressiveFilling, kParametricSimplex, kInteriorPoint};
  Goals goals = context.goals;
  if (goals.stages.front().is_max_min()) goals.stages.front().aggregate = Aggregate::Leximin;
  const SolveContext split{problem, context.goals, routes, options, context.deadline};
  Allocation allocation =
      solve_convex(split, *make_glpk_backend(), {.goals = std::move(goals), .finish = false}).allocation;
  return allocation.has_rates() ? std::optional(std::move(allocation)) : std::nullopt;
}

bool may_suit_network_methods(const SolveContext& context) {
  const std::vector<Goal>& stages = context.goals.stages;
  // These have one optimum, which leaves no room.
  const bool is_strict =
      stages.size() == 1 && stages.front().sets.empty() && stages.front().outcome != OutcomeKind::Utility &&
      (stages.front().is_max_min() || (stages.front().is_smooth() && stages.front().aggregate == Aggregate::Sum &&
                                       std::ranges::count(stages.front().weights, 0.0) == 0));
  return context.problem.routing.mode == RoutingMode::Single && !context.options.backend && is_strict &&
         has_only_link_limits(context) && !has_lumpy_links(context.problem) && !context.deadline.passed();
}

}  // namespace

std::optional<Allocation> relax_on_network(const SolveContext& context) {
  return may_suit_network_methods(context) ? solve_as_split(context, context.routes) : std::nullopt;
}

std::optional<Allocation> rates_on_network(const SolveContext& context, const WholeRouting& routing) {
  if (!may_suit_network_methods(context)) return std::nullopt;
  std::vector<std::vector<PathShare>> shares(routing.size());
  for (DemandId id = 0; id < routing.size(); ++id) {
    const auto all = static_cast<double>(context.problem.demands[id].connections);
    for (const PathFlow& route : routing[id].paths) {
      shares[id].push_back({route.path, static_cast<double>(route.connections) / all});
    }
  }
  std::optional<Allocation> allocation = solve_as_split(context, RouteCatalog(context.problem, std::move(shares)));
  for (DemandId id = 0; allocation && id < routing.size(); ++id) {
    DemandAllocation& demand = allocation->demands[id];
    demand.paths = routing[id].paths;
    set_whole_rate(demand, demand.rate);
  }
  return allocation;
}

std::optional<Allocation> equal_share_rates(const SolveContext& context, WholeRouting routing) {
  const Problem& problem = context.problem;
  if (has_lumpy_links(problem) || problem.spendable() < 0 || !has_only_link_limits(context)) return std::nullopt;
  for (DemandAllocation& demand : routing) set_whole_rate(demand, 1);
  const std::vector<double> connections = capacity_loads(problem, routing);
  for (DemandId id = 0; id < routing.size(); ++id) set_whole_rate(routing[id], context.goals.ranges[id].lower);
  const std::vector<double> least_loads = capacity_loads(problem, routing);
  const Reach reach = reach_of(context.program, context.routes, bounds_of(context.program));

  for (DemandId id = 0; id < routing.size(); ++id) {
    const auto [lower, upper] = context.goals.ranges[id];
    if (lower > upper || (lower > 0 && routing[id].paths.empty())) return std::nullopt;
    double more = routing[id].paths.empty() ? 0 : std::min(upper, reach.ceiling[id]) - lower;
    for (const PathFlow& route : routing[id].paths) {
      for (const ArcId arc : route.path) {
        const ArcId counted = capacity_arc(problem, arc);
        more = std::min(more, (problem.links[link_of(arc)].capacity - least_loads[counted]) / connections[counted]);
      }
    }
    if (more < 0) return std::nullopt;
    set_whole_rate(routing[id], lower + (more < kUnlimited ? more : reach.typical[id]));
  }
  std::optional<Allocation> fitted = fitted_allocation(context.program, bounds_of(context.program), std::move(routing));
  const bool has_value = fitted && (fitted->objectives.empty() || std::isfinite(fitted->objectives.front().value));
  return has_value ? std::move(fitted) : std::nullopt;
}

}  // namespace fairc
