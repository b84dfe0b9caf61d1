#include "runtime/explain/conflict/deletion.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "compiler/routing/graph.hpp"
#include "compiler/routing/route_catalog.hpp"
#include "compiler/routing/shortest_path_tree.hpp"

namespace fairc {
namespace {

/// Demands with equal keys draw on the claimed limits in the same way, in proportion to their amounts. If a conflict
/// needs one of them, it needs all the larger ones: without this, each of a thousand members would take a solve.
struct Burden {
  std::vector<double> key;  ///< Empty if the demand is like no other
  double amount = 0;
};

/// For each node, the lowest node that it can reach and be reached from over links without a capacity.
std::vector<NodeId> unlimited_regions(const Problem& variant) {
  const Graph graph(variant);
  std::vector<double> lengths = arc_values(variant, &Link::capacity);
  for (double& length : lengths) length = length == kUnlimited ? 0 : kUnlimited;
  ShortestPathTree outward(graph);
  ShortestPathTree inward(graph);
  const auto none = static_cast<NodeId>(variant.nodes.size());
  std::vector<NodeId> regions(none, none);
  for (NodeId root = 0; root < none; ++root) {
    if (regions[root] != none) continue;
    outward.grow_from(root, lengths);
    inward.grow_towards(root, lengths);
    for (const NodeId node : outward.reached()) {
      if (inward.distance(node) == 0) regions[node] = root;
    }
  }
  return regions;
}

/// Where only capacities are claimed.
void weigh_by_capacity(const Problem& variant, const RouteCatalog& routes, std::vector<Burden>& burdens) {
  const std::vector<NodeId> regions = unlimited_regions(variant);
  for (DemandId id = 0; id < burdens.size(); ++id) {
    const Demand& demand = variant.demands[id];
    std::vector<double>& key = burdens[id].key;
    if (routes.freedom(id) == Freedom::Any && variant.routing.mode == RoutingMode::Split) {
      key = {-1, static_cast<double>(regions[demand.from]), static_cast<double>(regions[demand.to])};
    }
    std::map<ArcId, double> shares;
    for (const PathShare& part : routes.fixed(id)) {
      for (const ArcId arc : part.path) {
        if (variant.links[link_of(arc)].capacity < kUnlimited) shares[arc] += part.share;
      }
    }
    if (shares.size() == 1) burdens[id].amount *= std::exchange(shares.begin()->second, 1);
    for (const auto& [arc, share] : shares) key.insert(key.end(), {static_cast<double>(arc), share});
  }
}

bool costs_by_the_unit(const Link& link) {
  const bool linear_size_cost = link.cost == 0 || (link.installed == 0 && link.kind != LinkKind::Duplex);
  return linear_size_cost && link.modules.empty() && link.setup == 0;
}

/// Where only the budget is claimed, and each demand's cost is its own.
void weigh_by_cost(const Problem& variant, const RouteCatalog& routes, std::vector<Burden>& burdens) {
  std::vector<double> costs = arc_values(variant, &Link::cost);
  for (ArcId arc = 0; arc < costs.size(); ++arc) {
    const Link& link = variant.links[link_of(arc)];
    costs[arc] = costs[arc] / link.max_utilization + link.usage_cost;
  }
  std::vector<DemandId> all(burdens.size());
  std::iota(all.begin(), all.end(), DemandId{0});
  routes.visit_cheapest(costs, all, [&](const CheapestRoute& route) {
    burdens[route.demand] = {{0}, burdens[route.demand].amount * route.length};
  });
}

std::vector<Burden> burdens_by_need(const ClaimOracle& oracle) {
  std::vector<Burden> burdens(oracle.problem().demands.size());
  for (DemandId id = 0; id < burdens.size(); ++id) burdens[id].amount = oracle.need(id);
  return burdens;
}

/// For each demand of the spec; only the claimed ones are filled in.
std::vector<Burden> burdens_of(const ClaimOracle& oracle, const SpecClaims& claims) {
  if (!claims.policies.empty() || !claims.sets.empty() || !claims.closed_nodes.empty()) return burdens_by_need(oracle);
  const Problem variant = oracle.problem_with(claims);
  const RouteCatalog routes(variant);
  std::vector<Burden> claimed;
  claimed.reserve(claims.demands.size());
  for (const DemandId id : claims.demands) claimed.push_back({.amount = oracle.need(id)});
  if (!claims.budget) {
    weigh_by_capacity(variant, routes, claimed);
  } else if (claims.links.empty() && std::ranges::all_of(variant.links, costs_by_the_unit)) {
    weigh_by_cost(variant, routes, claimed);
  }
  std::vector<Burden> burdens(oracle.problem().demands.size());
  for (std::size_t i = 0; i < claimed.size(); ++i) {
    if (claimed[i].amount > 0) burdens[claims.demands[i]] = std::move(claimed[i]);
  }
  return burdens;
}

}  // namespace

bool delete_bystanders(std::vector<std::uint32_t>& suspects, const Deletion& deletion) {
  std::vector<std::uint32_t> open = std::exchange(suspects, {});
  bool minimal = true;
  std::size_t batch = open.size();
  bool narrowing = false;  // A needed suspect is known to be among the first few
  while (!open.empty()) {
    batch = std::min(batch, open.size());
    const auto past_batch = open.begin() + static_cast<std::ptrdiff_t>(batch);
    std::vector<std::uint32_t> rest = suspects;
    rest.insert(rest.end(), past_batch, open.end());
    const Verdict verdict = deletion.judge(rest);
    if (verdict == Verdict::Infeasible) {
      open.erase(open.begin(), past_batch);
      batch = narrowing ? (batch + 1) / 2 : 2 * batch;
    } else if (batch > 1) {
      batch = (batch + 1) / 2;
      narrowing = true;
    } else {
      const std::uint32_t first = open.front();
      const auto needed = std::ranges::stable_partition(open, [&](std::uint32_t other) {
        return other != first && !(deletion.implies && deletion.implies(first, other));
      });
      suspects.insert(suspects.end(), needed.begin(), needed.end());
      open.erase(needed.begin(), needed.end());
      minimal = minimal && verdict == Verdict::Feasible;
      narrowing = false;
    }
    if (verdict == Verdict::Unknown && deletion.out_of_time && deletion.out_of_time()) {
      suspects.insert(suspects.end(), open.begin(), open.end());
      open.clear();
      minimal = false;
    }
  }
  std::ranges::sort(suspects);
  return minimal;
}

bool minimize_claims(const ClaimOracle& oracle, SpecClaims& claims) {
  // What a larger set of claims needs, a smaller one needs too, so the kinds can be taken one after another.
  bool minimal = true;
  const auto try_waiving = [&](bool SpecClaims::* claim) {
    if (!(claims.*claim)) return;
    claims.*claim = false;
    const Verdict verdict = oracle.judge(claims);
    claims.*claim = verdict != Verdict::Infeasible;
    minimal = minimal && verdict != Verdict::Unknown;
  };
  const auto thin_out = [&](std::vector<std::uint32_t> SpecClaims::* list, Deletion deletion) {
    deletion.out_of_time = [&] { return oracle.out_of_time(); };
    deletion.judge = [&, trial = claims](const std::vector<std::uint32_t>& kept) mutable {
      trial.*list = kept;
      return oracle.judge(trial);
    };
    minimal = delete_bystanders(claims.*list, deletion) && minimal;
  };

  thin_out(&SpecClaims::closed_nodes, {});  // First, since waiving these can move a route by metric
  try_waiving(&SpecClaims::budget);
  if (!claims.budget) claims.reserves.clear();
  try_waiving(&SpecClaims::routing);
  thin_out(&SpecClaims::links, {});
  thin_out(&SpecClaims::reserves, {});
  thin_out(&SpecClaims::policies, {});
  thin_out(&SpecClaims::sets, {});
  thin_out(&SpecClaims::maximums, {});
  const std::vector<Burden> burdens = burdens_of(oracle, claims);
  std::ranges::stable_sort(claims.demands, {}, [&](DemandId id) { return burdens[id].amount; });
  thin_out(&SpecClaims::demands, {.implies = [&](DemandId first, DemandId later) {
    return !burdens[first].key.empty() && burdens[first].key == burdens[later].key;
  }});
  return minimal;
}

}  // namespace fairc
