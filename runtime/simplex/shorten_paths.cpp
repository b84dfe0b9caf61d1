#include "runtime/simplex/shorten_paths.hpp"

#include <algorithm>

#include "runtime/simplex/path_columns.hpp"

namespace fairc::simplex {
namespace {

/// Moves the flow if every row has room for it.
void try_move(const Master& master, PathFlow& route, std::span<const ArcId> path, std::vector<double>& rooms) {
  const Column change = column_difference(column_of(master, path), column_of(master, route.path));
  const auto overflows = [&](const Term& use) { return use.factor > 0 && use.factor * route.flow > rooms[use.index]; };
  if (std::ranges::any_of(change, overflows)) return;
  for (const Term& use : change) rooms[use.index] -= use.factor * route.flow;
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

/// 1 for each arc, and `detour` more on a full row.
std::vector<double> hop_lengths(const Master& master, std::span<const double> rooms, double detour) {
  std::vector<double> prices(master.rows.size());
  for (Row row = 0; row < prices.size(); ++row) {
    if (!master.rows[row].is_wide && !master.rows[row].has_credit && rooms[row] <= kNegligible * master.rows[row].bound)
      prices[row] = detour;
  }
  std::vector<double> lengths = master.tolls(prices);
  for (double& length : lengths) ++length;
  return lengths;
}

}  // namespace

void shorten_paths(const SolveContext& context, const Master& master, std::vector<std::vector<PathFlow>>& flows) {
  std::vector<double> rooms(master.rows.size());
  for (Row row = 0; row < rooms.size(); ++row) rooms[row] = master.rows[row].bound;
  std::vector<DemandId> movable;
  for (DemandId id = 0; id < flows.size(); ++id) {
    for (const PathFlow& route : flows[id]) {
      for (const ArcId arc : route.path) add_column(master.columns[arc], -route.flow, rooms);
    }
    merge_equal_paths(flows[id]);
    if (id < context.problem.demands.size() && context.routes.freedom(id) != Freedom::Fixed) movable.push_back(id);
  }

  // First the paths with the fewest hops, then those that go round the full rows.
  for (const double detour : {0.0, static_cast<double>(context.problem.nodes.size())}) {
    const std::vector<double> lengths = hop_lengths(master, rooms, detour);
    std::vector<DemandId> still_long;
    Path path;
    context.routes.visit_cheapest(
        std::span(lengths).first(context.problem.arc_count()), movable, [&](const CheapestRoute& best) {
          path.assign(best.path.begin(), best.path.end());
          const ArcId own = master.commodities[best.demand].column;
          if (own != context.problem.arc_count()) path.push_back(own);
          const auto is_longer = [&](const PathFlow& route) { return route.path.size() > path.size(); };
          std::vector<PathFlow>& routes = flows[best.demand];
          for (PathFlow& route : routes) {
            if (is_longer(route)) try_move(master, route, path, rooms);
          }
          merge_equal_paths(routes);
          if (std::ranges::any_of(routes, is_longer)) still_long.push_back(best.demand);
        });
    movable = std::move(still_long);
  }
}

}  // namespace fairc::simplex
