#include "compiler/routing/route_catalog.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <random>
#include <set>

#include "compiler/routing/graph.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/seeds.hpp"

namespace fairc {
namespace {

constexpr unsigned kRoutingSeeds = 60;

/// Metrics and delays are tenths, so that sums which are equal in decimal differ in binary.
long tenths(double value) { return std::lround(10 * value); }

Problem tangled_network(std::mt19937& random) {
  const auto below = [&](unsigned count) { return static_cast<unsigned>(random() % count); };
  Problem problem;
  problem.nodes.resize(4 + below(3));
  const auto nodes = static_cast<NodeId>(problem.nodes.size());
  std::vector<std::string> names{"a", "B", "a1", "a10", "a2", "é", "z", "Z", "_", "0", "ab", "b"};
  std::ranges::shuffle(names, random);
  names.resize(7 + below(6));
  for (const std::string& name : names) {
    const NodeId from = below(nodes);
    problem.links.push_back({.name = name,
                             .from = from,
                             .to = (from + 1 + below(nodes - 1)) % nodes,
                             .kind = static_cast<LinkKind>(below(3)),
                             .capacity = 1.0 * below(3),
                             .metric = (1 + below(3)) / 10.0,
                             .delay = below(4) / 10.0,
                             .failed = below(12) == 0});
  }
  for (NodeId from = 0; from < nodes; ++from) {
    for (NodeId to = 0; to < nodes; ++to) {
      if (from != to) problem.demands.push_back({.from = from, .to = to});
    }
    problem.nodes[from].transit = below(6) > 0;
  }
  return problem;
}

void extend_every_way(const Problem& problem, NodeId node, NodeId target, Path& path, std::vector<Path>& paths) {
  if (node == target) return paths.push_back(path);
  for (ArcId arc = 0; arc < problem.arc_count(); ++arc) {
    if (problem.tail(arc) != node || (is_reverse(arc) && problem.links[link_of(arc)].kind == LinkKind::OneWay))
      continue;
    if (std::ranges::any_of(path, [&](ArcId used) { return problem.tail(used) == problem.head(arc); })) continue;
    path.push_back(arc);
    extend_every_way(problem, problem.head(arc), target, path, paths);
    path.pop_back();
  }
}

/// Failed links included.
std::vector<Path> loop_free_paths(const Problem& problem, const Demand& demand) {
  Path path;
  std::vector<Path> paths;
  extend_every_way(problem, demand.from, demand.to, path, paths);
  return paths;
}

long total_tenths(const Problem& problem, const Path& path, double Link::* member) {
  long total = 0;
  for (const ArcId arc : path) total += tenths(problem.links[link_of(arc)].*member);
  return total;
}

/// Best first, by brute force in whole numbers.
std::vector<Path> ranked_admissible_paths(const Problem& problem, const Demand& demand) {
  std::vector<Path> paths = demand.via.empty() ? loop_free_paths(problem, demand) : demand.via;
  std::erase_if(paths, [&](const Path& path) {
    const auto is_barred = [&](ArcId arc) {
      return problem.links[link_of(arc)].failed ||
             (problem.head(arc) != demand.to && !problem.nodes[problem.head(arc)].transit);
    };
    return std::ranges::any_of(path, is_barred) || path.size() > demand.max_hops.value_or(path.size()) ||
           (demand.max_delay < kUnlimited && total_tenths(problem, path, &Link::delay) > tenths(demand.max_delay));
  });
  std::ranges::sort(paths, {}, [&](const Path& path) {
    std::vector<std::string> names;
    for (const ArcId arc : path) names.push_back(problem.links[link_of(arc)].name);
    return std::tuple(total_tenths(problem, path, &Link::metric), path.size(), names);
  });
  return paths;
}

void restrict_demands(Problem& problem, std::mt19937& random) {
  for (Demand& demand : problem.demands) {
    if (random() % 3 == 0) demand.max_hops = 1 + random() % 5;
    if (random() % 3 == 0) demand.max_delay = static_cast<double>(random() % 8) / 10;
    if (random() % 5 != 0) continue;
    demand.via = loop_free_paths(problem, demand);
    std::ranges::shuffle(demand.via, random);
    demand.via.resize(std::min<std::size_t>(demand.via.size(), 4));
  }
}

std::vector<Path> catalog_paths(const RouteCatalog& catalog, DemandId id) {
  if (catalog.freedom(id) == Freedom::None) return {};
  if (catalog.freedom(id) == Freedom::Fixed) return {catalog.fixed(id).front().path};
  return catalog.enumerate(id, 100'000).value();
}

std::vector<DemandId> every_demand(const Problem& problem) {
  std::vector<DemandId> ids(problem.demands.size());
  std::iota(ids.begin(), ids.end(), 0);
  return ids;
}

/// Duplex links to the right and downwards, and one demand between opposite corners.
Problem corner_to_corner_grid(NodeId side) {
  Problem problem;
  problem.nodes.resize(std::size_t{side} * side);
  const auto join = [&](NodeId from, NodeId to) {
    problem.links.push_back(
        {.name = std::to_string(problem.links.size()), .from = from, .to = to, .kind = LinkKind::Duplex});
  };
  for (NodeId node = 0; node < side * side; ++node) {
    if (node % side + 1 < side) join(node, node + 1);
    if (node / side + 1 < side) join(node, node + side);
  }
  problem.demands.push_back({.from = 0, .to = side * side - 1});
  return problem;
}

std::map<ArcId, double> arc_shares(std::span<const PathShare> routes) {
  std::map<ArcId, double> shares;
  for (const PathShare& route : routes) {
    for (const ArcId arc : route.path) shares[arc] += route.share;
  }
  return shares;
}

TEST_CASE("shortest and paths K keep the paths that brute force ranks first", "[routing]") {
  for (const unsigned seed : testing::seeds(kRoutingSeeds)) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    Problem problem = tangled_network(random);
    restrict_demands(problem, random);
    const std::size_t count = std::array{1, 2, 3, 7, 500}[seed % 5];
    if (count == 1) {
      problem.routing.mode = RoutingMode::Shortest;
    } else {
      problem.routing.path_limit = count;
    }
    const RouteCatalog catalog(problem);
    for (const DemandId id : every_demand(problem)) {
      std::vector<Path> expected = ranked_admissible_paths(problem, problem.demands[id]);
      expected.resize(std::min(expected.size(), count));
      REQUIRE(catalog_paths(catalog, id) == expected);
      REQUIRE((catalog.freedom(id) == Freedom::Fixed) == (expected.size() == 1));
    }
  }
}

TEST_CASE("split admits the paths that brute force finds, and finds the cheapest of them", "[routing]") {
  for (const unsigned seed : testing::seeds(kRoutingSeeds)) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    Problem problem = tangled_network(random);
    restrict_demands(problem, random);
    std::vector<double> lengths(problem.arc_count());
    for (double& length : lengths) length = std::array{0.0, 0.0, 1.0, 2.0, 5.0, kUnlimited}[random() % 6];

    const RouteCatalog catalog(problem);
    std::multiset<DemandId> visited;
    catalog.visit_cheapest(lengths, every_demand(problem), [&](const CheapestRoute& route) {
      visited.insert(route.demand);
      const std::vector<Path> expected = ranked_admissible_paths(problem, problem.demands[route.demand]);
      REQUIRE(std::ranges::is_permutation(catalog_paths(catalog, route.demand), expected));
      std::pair best(kUnlimited, std::size_t{0});
      for (const Path& path : expected) best = std::min(best, {path_length(path, lengths), path.size()});
      REQUIRE(route.length == best.first);
      if (route.length == kUnlimited || catalog.freedom(route.demand) == Freedom::Fixed) return;
      REQUIRE(std::pair(path_length(route.path, lengths), route.path.size()) == best);
      REQUIRE(std::ranges::count(expected, Path(route.path.begin(), route.path.end())) == 1);
    });
    REQUIRE(std::ranges::equal(visited, every_demand(problem)));
  }
}

TEST_CASE("ecmp divides equally over the links of the least-metric paths", "[routing]") {
  for (const unsigned seed : testing::seeds(kRoutingSeeds)) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    Problem problem = tangled_network(random);
    problem.routing.mode = RoutingMode::Ecmp;
    const RouteCatalog catalog(problem);
    const std::vector<double> metrics = arc_values(problem, &Link::metric);
    catalog.visit_cheapest(metrics, every_demand(problem), [&](const CheapestRoute& cheapest) {
      std::vector<Path> least = ranked_admissible_paths(problem, problem.demands[cheapest.demand]);
      REQUIRE(catalog.freedom(cheapest.demand) == (least.empty() ? Freedom::None : Freedom::Fixed));
      if (least.empty()) return;
      const long metric = total_tenths(problem, least.front(), &Link::metric);
      std::erase_if(least, [&](const Path& path) { return total_tenths(problem, path, &Link::metric) > metric; });
      std::map<NodeId, std::set<ArcId>> exits;
      for (const Path& path : least) {
        for (const ArcId arc : path) exits[problem.tail(arc)].insert(arc);
      }

      REQUIRE(cheapest.length == Approx(metric / 10.0));
      REQUIRE(catalog.fixed(cheapest.demand).size() == least.size());
      for (const PathShare& route : catalog.fixed(cheapest.demand)) {
        REQUIRE(std::erase(least, route.path) == 1);
        double share = 1;
        for (const ArcId arc : route.path) share /= exits[problem.tail(arc)].size();
        REQUIRE(route.share == Approx(share));
      }
    });
  }
}

TEST_CASE("ecmp over billions of paths reports few, with the same loads", "[routing]") {
  constexpr NodeId kSide = 20;
  Problem problem = corner_to_corner_grid(kSide);
  problem.routing.mode = RoutingMode::Ecmp;
  const RouteCatalog catalog(problem);
  CHECK(catalog.fixed(0).size() <= problem.links.size());

  std::map<ArcId, double> shares = arc_shares(catalog.fixed(0));
  std::vector<double> arriving(problem.nodes.size());
  arriving[0] = 1;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    const Link& link = problem.links[id];
    const bool on_far_edge = link.from % kSide == kSide - 1 || link.from / kSide == kSide - 1;
    const double share = arriving[link.from] / (on_far_edge ? 1 : 2);
    REQUIRE(shares[forward_arc(id)] == Approx(share).epsilon(1e-9));
    arriving[link.to] += share;
  }
}

TEST_CASE("a large network's paths are not all listed", "[routing]") {
  Problem problem = corner_to_corner_grid(20);
  CHECK_FALSE(RouteCatalog(problem).enumerate(0, 1000).has_value());

  problem.routing.path_limit = 50;
  const RouteCatalog catalog(problem);
  CHECK(std::set(catalog.listed(0).begin(), catalog.listed(0).end()).size() == 50);
  CHECK(catalog.listed(0).back().size() == 38);
}

TEST_CASE("listing paths stops at the deadline", "[routing]") {
  Problem problem = corner_to_corner_grid(10);
  problem.routing.path_limit = 2000;
  CHECK(RouteCatalog(problem).listed(0).size() == 2000);
  CHECK_THROWS_AS(RouteCatalog(problem, Deadline::after(0)), OutOfTime);
}

TEST_CASE("enumeration stops exactly at its limit", "[routing]") {
  // Self-avoiding walks between opposite corners of a 4 by 4 grid.
  constexpr std::size_t kWalks = 184;
  const Problem problem = corner_to_corner_grid(4);
  CHECK(RouteCatalog(problem).enumerate(0, kWalks).value().size() == kWalks);
  CHECK_FALSE(RouteCatalog(problem).enumerate(0, kWalks - 1).has_value());
}

TEST_CASE("enumeration does not get lost in a region that leads nowhere", "[routing]") {
  Problem problem = corner_to_corner_grid(20);
  problem.demands[0].to = problem.nodes.size();
  problem.nodes.emplace_back();
  problem.links.push_back({.name = "spur", .from = 0, .to = problem.demands[0].to});
  CHECK(RouteCatalog(problem).enumerate(0, 1).value().size() == 1);
}

TEST_CASE("a catalog of given paths holds the demands to them", "[routing]") {
  Problem problem = corner_to_corner_grid(2);
  problem.demands.push_back({.to = 1});
  const RouteCatalog catalog(problem, {{{{0, 4}, 0.25}, {{2, 6}, 0.75}}, {}});
  CHECK(catalog.freedom(0) == Freedom::Fixed);
  CHECK(catalog.freedom(1) == Freedom::None);
  std::vector<double> lengths;
  catalog.visit_cheapest(std::vector<double>{4, 0, 8, 0, 0, 0, 0, 0}, every_demand(problem),
                         [&](const CheapestRoute& route) { lengths.push_back(route.length); });
  CHECK(lengths == std::vector<double>{7, kUnlimited});
}

TEST_CASE("limits that cannot bind leave a demand free", "[routing]") {
  Problem problem = corner_to_corner_grid(2);
  for (Link& link : problem.links) link.delay = 0.1;
  problem.demands = {
      {.to = 3, .max_hops = 3, .max_delay = 0.3}, {.to = 3, .max_hops = 2}, {.to = 3, .max_delay = 0.15}};
  const RouteCatalog catalog(problem);
  CHECK(catalog.freedom(0) == Freedom::Any);
  CHECK(catalog.freedom(1) == Freedom::Constrained);
  CHECK(catalog.freedom(2) == Freedom::None);
}

}  // namespace
}  // namespace fairc
