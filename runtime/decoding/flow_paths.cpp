#include "runtime/decoding/flow_paths.hpp"

#include <algorithm>

#include "support/tolerances.hpp"

namespace fairc {
namespace {

/// Takes as much as the arcs all have, up to `most`, and returns it.
double withdraw(std::span<const ArcId> arcs, double most, std::vector<double>& flows) {
  for (const ArcId arc : arcs) most = std::min(most, flows[arc]);
  for (const ArcId arc : arcs) flows[arc] -= most;
  return most;
}

}  // namespace

std::vector<PathFlow> take_paths(const Graph& graph, NodeId source, NodeId target, double amount,
                                 std::vector<double>& flows) {
  const double remainder = amount * kSumRounding;
  std::vector<PathFlow> paths;
  Path trail;  // From the target backwards, along the largest flows
  while (amount > remainder) {
    const NodeId node = trail.empty() ? target : graph.tail(trail.back());
    if (node == source) {
      const double flow = withdraw(trail, amount, flows);
      amount -= flow;
      paths.push_back({Path(trail.rbegin(), trail.rend()), flow});
      trail.clear();
      continue;
    }
    const std::span<const ArcId> arriving = graph.in(node);
    const auto largest = std::ranges::max_element(arriving, {}, [&](ArcId arc) { return flows[arc]; });
    if (largest == arriving.end() || flows[*largest] <= 0) {
      // Rounding left flow that comes from nowhere.
      if (trail.empty()) break;
      flows[trail.back()] = 0;
      trail.pop_back();
      continue;
    }
    trail.push_back(*largest);
    const auto loop = std::ranges::find_if(trail, [&](ArcId arc) { return graph.head(arc) == graph.tail(*largest); });
    if (loop != trail.end()) {
      withdraw({loop, trail.end()}, kUnlimited, flows);
      trail.erase(loop, trail.end());
    }
  }
  return paths;
}

}  // namespace fairc
