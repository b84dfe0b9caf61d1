#include "tests/cli/policy/plain_routes.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

namespace fairc::testing {
namespace {

void extend_route(const PolicySpec& spec, const PlainRoute& route, int target, const std::set<int>& down,
                  std::vector<PlainRoute>& routes) {
  const int at = route.nodes.back();
  if (at == target) return routes.push_back(route);
  if (!route.links.empty() && !spec.nodes[at].transit) return;
  for (int id = 0; id < std::ssize(spec.links); ++id) {
    const PolicySpec::Link& link = spec.links[id];
    const int next = link.from == at ? link.to : link.to == at && link.arrow != "->" ? link.from : at;
    if (down.contains(id) || std::ranges::count(route.nodes, next) > 0) continue;
    PlainRoute longer = route;
    longer.nodes.push_back(next);
    longer.links.push_back(id);
    longer.metric += link.metric;
    extend_route(spec, longer, target, down, routes);
  }
}

}  // namespace

std::vector<PlainRoute> plain_routes(const PolicySpec& spec, const PolicySpec::Demand& demand,
                                     const std::set<int>& down) {
  std::vector<PlainRoute> routes;
  extend_route(spec, {.nodes = {demand.from}}, demand.to, down, routes);
  std::ranges::sort(routes, {},
                    [](const PlainRoute& route) { return std::tuple(route.metric, route.links.size(), route.links); });
  const int kept = spec.routing == "shortest" ? 1 : spec.paths.value_or(static_cast<int>(routes.size()));
  routes.resize(std::min<std::size_t>(routes.size(), kept));
  if (spec.routing != "ecmp" || routes.empty()) return routes;

  std::erase_if(routes, [least = routes.front().metric](const PlainRoute& route) { return route.metric > least; });
  std::map<int, std::set<int>> exits;
  for (const PlainRoute& route : routes) {
    for (std::size_t hop = 0; hop < route.links.size(); ++hop) exits[route.nodes[hop]].insert(route.links[hop]);
  }
  for (PlainRoute& route : routes) {
    for (std::size_t hop = 0; hop < route.links.size(); ++hop)
      route.share /= static_cast<double>(exits[route.nodes[hop]].size());
  }
  return routes;
}

}  // namespace fairc::testing
