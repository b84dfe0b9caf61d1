#include "runtime/mip/incumbent/whole_routing.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/formulation/plan.hpp"

namespace fairc {
namespace {

void apportion_connections(const Problem& problem, DemandId id, std::vector<PathFlow>& paths) {
  std::ranges::stable_sort(paths, std::greater{}, &PathFlow::flow);
  if (paths.size() > 1 && same_cost_matters(problem, id)) {
    std::vector<Path> bare;
    bare.reserve(paths.size());
    for (const PathFlow& route : paths) bare.push_back(route.path);
    std::vector<PathFlow> like_first;
    for (const std::vector<std::size_t>& group : cost_groups(problem, bare)) {
      if (std::ranges::count(group, 0) == 0) continue;
      for (const std::size_t p : group) like_first.push_back(paths[p]);
    }
    paths = std::move(like_first);
  }
  std::int64_t left = problem.demands[id].connections;
  double each = 0;
  for (const PathFlow& route : paths) each += route.flow / static_cast<double>(left);
  for (PathFlow& route : paths) {
    route.connections = each > 0 ? std::min(left, static_cast<std::int64_t>(route.flow / each)) : 0;
    left -= route.connections;
  }
  std::ranges::stable_sort(paths, std::greater{}, [&](const PathFlow& route) {
    return route.flow - each * static_cast<double>(route.connections);
  });
  for (PathFlow& route : paths) {
    const std::int64_t more = &route == &paths.back() ? left : std::min<std::int64_t>(left, 1);
    route.connections += more;
    left -= more;
  }
  std::erase_if(paths, [](const PathFlow& route) { return route.connections == 0; });
}

void take_wide_paths(const SolveContext& context, std::span<const DemandId> demands, WholeRouting& routing) {
  constexpr double kShut = 1e100;
  const Problem& problem = context.problem;
  std::vector<double> narrowness(problem.arc_count());
  for (ArcId arc = 0; arc < narrowness.size(); ++arc) {
    narrowness[arc] = std::min(kShut, 1 / size_limit(problem.links[link_of(arc)], std::max(0.0, problem.spendable())));
  }
  context.routes.visit_cheapest(narrowness, demands, [&](const CheapestRoute& route) {
    const std::span<const PathShare> fixed = context.routes.fixed(route.demand);
    Path path = fixed.empty() ? Path(route.path.begin(), route.path.end()) : fixed.front().path;
    if (!path.empty()) routing[route.demand].paths.push_back({std::move(path)});
  });
}

}  // namespace

std::vector<double> capacity_loads(const Problem& problem, const WholeRouting& routing) {
  std::vector<double> loads(problem.arc_count());
  for (const DemandAllocation& demand : routing) {
    for (const PathFlow& route : demand.paths) {
      for (const ArcId arc : route.path) loads[capacity_arc(problem, arc)] += route.flow;
    }
  }
  return loads;
}

bool has_lumpy_links(const Problem& problem) { return std::ranges::any_of(problem.links, is_lumpy); }

bool has_plain_goals(const SolveContext& context) {
  const Program& program = context.program;
  const auto is_plain = [](const Goal& goal) { return goal.aggregate == Aggregate::Sum || !goal.is_weighted(); };
  return program.rows[program.utilization_row].variables.empty() && context.goals.sets.empty() &&
         std::ranges::all_of(context.goals.stages, is_plain);
}

bool has_only_link_limits(const SolveContext& context) {
  const auto is_plain = [](const Link& link) { return link.max_utilization == 1; };
  return has_plain_goals(context) && context.program.first_policy_row == context.program.rows.size() &&
         std::ranges::all_of(context.problem.links, is_plain) &&
         std::ranges::all_of(context.problem.nodes, &Node::transit);
}

void make_whole(const SolveContext& context, WholeRouting& routing) {
  std::vector<DemandId> pathless;
  for (DemandId id = 0; id < routing.size(); ++id) {
    if (routing[id].paths.empty()) pathless.push_back(id);
  }
  if (!pathless.empty()) take_wide_paths(context, pathless, routing);
  for (DemandId id = 0; id < routing.size(); ++id) {
    apportion_connections(context.problem, id, routing[id].paths);
    set_whole_rate(routing[id], routing[id].rate);
  }
}

void set_whole_rate(DemandAllocation& demand, double rate) {
  demand.rate = rate;
  for (PathFlow& route : demand.paths) route.flow = rate * static_cast<double>(route.connections);
}

}  // namespace fairc
