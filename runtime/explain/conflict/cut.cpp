#include "runtime/explain/conflict/cut.hpp"

#include <algorithm>
#include <numeric>

#include "compiler/routing/route_catalog.hpp"
#include "runtime/saturation.hpp"

namespace fairc {
namespace {

/// For each arc: 1 if it has a price beyond the solver's noise, and 0 otherwise. A link of capacity 0 needs no price.
std::vector<double> priced_arcs(const Problem& problem, const SpecClaims& claims, const Prices& prices) {
  constexpr double kNoise = 1e-7;
  const double highest = std::ranges::max(prices.capacity);
  std::vector<double> lengths(problem.arc_count());
  for (const LinkId id : claims.links) {
    for (const ArcId arc : {forward_arc(id), reverse_arc(id)}) {
      const bool priced = prices.capacity[limiting_arc(problem, arc)] > kNoise * highest;
      lengths[arc] = priced || problem.links[id].capacity == 0 ? 1 : 0;
    }
  }
  return lengths;
}

/// For each claimed demand, how often its traffic must cross the priced arcs.
std::vector<double> crossings(const ClaimOracle& oracle, const SpecClaims& claims, std::span<const double> lengths) {
  const Problem variant = oracle.problem_with(claims);
  std::vector<DemandId> all(claims.demands.size());
  std::iota(all.begin(), all.end(), DemandId{0});
  std::vector<double> counts(all.size());
  RouteCatalog(variant).visit_cheapest(lengths, all,
                                       [&](const CheapestRoute& route) { counts[route.demand] = route.length; });
  return counts;
}

double crossing_traffic(const ClaimOracle& oracle, const SpecClaims& claims, std::span<const double> counts) {
  double total = 0;
  for (std::size_t i = 0; i < counts.size(); ++i) total += counts[i] * oracle.need(claims.demands[i]);
  return total;
}

double priced_capacity(const Problem& problem, std::span<const double> lengths) {
  double total = 0;
  for (ArcId arc = 0; arc < lengths.size(); ++arc) {
    if (lengths[arc] > 0 && problem.has_arc(arc) && limiting_arc(problem, arc) == arc) {
      total += problem.links[link_of(arc)].capacity * problem.links[link_of(arc)].max_utilization;
    }
  }
  return total;
}

}  // namespace

SpecClaims priced_claims(const ClaimOracle& oracle, const SpecClaims& claims, const Prices& prices) {
  const std::vector<double> lengths = priced_arcs(oracle.problem(), claims, prices);
  const std::vector<double> counts = crossings(oracle, claims, lengths);
  SpecClaims priced{.routing = claims.routing, .closed_nodes = claims.closed_nodes};
  for (const LinkId id : claims.links) {
    if (lengths[forward_arc(id)] + lengths[reverse_arc(id)] > 0) priced.links.push_back(id);
  }
  std::vector<std::pair<double, DemandId>> crossers;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    if (counts[i] > 0) crossers.emplace_back(counts[i] * oracle.need(claims.demands[i]), claims.demands[i]);
  }
  std::ranges::sort(crossers, std::greater{});
  double room = priced_capacity(oracle.problem(), lengths) * (1 + 10 * kSaturationTolerance);
  for (const auto& [traffic, id] : crossers) {
    if (room < 0) break;
    priced.demands.push_back(id);
    room -= traffic;
  }
  return priced;
}

std::optional<Cut> cut_at(const ClaimOracle& oracle, const SpecClaims& claims, const Prices& prices) {
  const Problem& problem = oracle.problem();
  const std::vector<double> lengths = priced_arcs(problem, claims, prices);
  const std::vector<double> counts = crossings(oracle, claims, lengths);
  if (std::ranges::any_of(counts, [](double count) { return count > 1 + kSaturationTolerance; })) return std::nullopt;

  Cut cut{.capacity = priced_capacity(problem, lengths), .crossing = crossing_traffic(oracle, claims, counts)};
  if (cut.crossing <= cut.capacity) return std::nullopt;
  const SpecClaims all = oracle.all_claims();
  cut.all_crossing = crossing_traffic(oracle, all, crossings(oracle, all, lengths));
  return cut;
}

}  // namespace fairc
