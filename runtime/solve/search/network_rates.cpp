#include "runtime/solve/search/network_rates.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/formulation/reach.hpp"
#include "runtime/network/concave/fitting.hpp"
#include "runtime/solve/continuous.hpp"

namespace fairc {
namespace {

/// The network methods refuse `single`, and take their paths from the catalog alone.
std::optional<Allocation> solve_as_split(const SolveContext& context, const RouteCatalog& routes) {
  Problem problem = context.problem;
  problem.routing.mode = RoutingMode::Split;
  SolveOptions options = context.options;
  options.on_progress = nullptr;
  return solve_on_network({problem, context.goals, routes, options, context.deadline});
}

bool may_suit_network_methods(const SolveContext& context) {
  return context.problem.routing.mode == RoutingMode::Single && !context.options.backend &&
         context.goals.stages.size() == 1 && !has_lumpy_links(context.problem) && !context.deadline.passed();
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
  const std::vector<double> connections = lane_loads(problem, routing);
  for (DemandId id = 0; id < routing.size(); ++id) set_whole_rate(routing[id], context.goals.ranges[id].lower);
  const std::vector<double> least_loads = lane_loads(problem, routing);
  const Reach reach = reach_of(context.program, context.routes, bounds_of(context.program));

  for (DemandId id = 0; id < routing.size(); ++id) {
    const auto [lower, upper] = context.goals.ranges[id];
    if (lower > upper || (lower > 0 && routing[id].paths.empty())) return std::nullopt;
    double more = routing[id].paths.empty() ? 0 : std::min(upper, reach.ceiling[id]) - lower;
    for (const PathFlow& route : routing[id].paths) {
      for (const ArcId arc : route.path) {
        const ArcId lane = lane_of(problem, arc);
        more = std::min(more, (problem.links[link_of(arc)].capacity - least_loads[lane]) / connections[lane]);
      }
    }
    if (more < 0) return std::nullopt;
    set_whole_rate(routing[id], lower + (more < kUnlimited ? more : reach.typical[id]));
  }
  return concave::fitted_allocation(problem, context.goals, std::move(routing));
}

}  // namespace fairc
