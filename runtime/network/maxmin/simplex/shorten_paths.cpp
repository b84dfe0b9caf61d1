#include "runtime/network/maxmin/simplex/shorten_paths.hpp"

#include <algorithm>

#include "runtime/network/maxmin/simplex/working_basis.hpp"

namespace fairc::maxmin {
namespace {

/// Moves the flow if every row has room for it.
void try_move(const Resources& resources, PathFlow& route, std::span<const ArcId> path, std::vector<double>& rooms) {
  const SparseColumn change = column_difference(column_of(resources, path), column_of(resources, route.path));
  const auto overflows = [&](const RowUse& use) { return use.amount > 0 && use.amount * route.flow > rooms[use.row]; };
  if (std::ranges::any_of(change, overflows)) return;
  for (const RowUse& use : change) rooms[use.row] -= use.amount * route.flow;
  route.path.assign(path.begin(), path.end());
}

void merge_equal_paths(std::vector<PathFlow>& routes) {
  for (std::size_t i = routes.size(); i-- > 1;) {
    PathFlow& first = *std::ranges::find(routes, routes[i].path, &PathFlow::path);
    if (&first == &routes[i]) continue;
    first.flow += routes[i].flow;
    routes.erase(routes.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

/// 1 for each arc, and `detour` more on a full lane.
std::vector<double> hop_lengths(const Resources& resources, std::span<const double> rooms, double detour) {
  constexpr double kNoRoom = 1e-9;
  std::vector<double> prices(resources.size());
  for (Row row = 0; row < prices.size(); ++row) {
    if (resources.is_lane(row) && rooms[row] <= kNoRoom * resources.limit(row)) prices[row] = detour;
  }
  std::vector<double> lengths = resources.tolls(prices);
  for (double& length : lengths) ++length;
  return lengths;
}

}  // namespace

void shorten_paths(const SolveContext& context, const Resources& resources, std::vector<std::vector<PathFlow>>& flows) {
  std::vector<double> rooms(resources.size());
  for (Row row = 0; row < rooms.size(); ++row) rooms[row] = resources.limit(row);
  std::vector<DemandId> movable;
  for (DemandId id = 0; id < flows.size(); ++id) {
    for (const PathFlow& route : flows[id]) {
      resources.for_each_use(route.path, [&](Row row, double amount) { rooms[row] -= amount * route.flow; });
    }
    if (id < context.problem.demands.size() && context.routes.freedom(id) != Freedom::Fixed) movable.push_back(id);
  }

  // First the paths with the fewest hops, then those that go round the full lanes.
  for (const double detour : {0.0, static_cast<double>(context.problem.nodes.size())}) {
    const std::vector<double> lengths = hop_lengths(resources, rooms, detour);
    std::vector<DemandId> still_long;
    context.routes.visit_cheapest(
        std::span(lengths).first(context.problem.arc_count()), movable, [&](const CheapestRoute& best) {
          const auto is_longer = [&](const PathFlow& route) { return route.path.size() > best.path.size(); };
          std::vector<PathFlow>& routes = flows[best.demand];
          for (PathFlow& route : routes) {
            if (is_longer(route)) try_move(resources, route, best.path, rooms);
          }
          merge_equal_paths(routes);
          if (std::ranges::any_of(routes, is_longer)) still_long.push_back(best.demand);
        });
    movable = std::move(still_long);
  }
}

}  // namespace fairc::maxmin
