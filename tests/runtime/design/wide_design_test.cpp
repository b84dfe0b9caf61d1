// Designs in which 1 kbps runs beside 100 Gbps.
#include <algorithm>
#include <array>
#include <cmath>
#include <random>

#include <fmt/format.h>

#include "compiler/frontend/compile.hpp"
#include "compiler/routing/route_catalog.hpp"
#include "runtime/solve/solve.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/policy_spec.hpp"
#include "tests/harness/seeds.hpp"

namespace fairc::testing {
namespace {

/// In Mbps, on a ring of five with two chords. `bound` is "minimum" or "maximum".
std::vector<std::string> wide_statements(unsigned seed, std::string_view bound) {
  std::mt19937 random(seed);
  const auto below = [&](unsigned count) { return static_cast<unsigned>(random() % count); };
  std::vector<std::string> statements;
  for (unsigned k = 0; k < 7; ++k) {
    const double small = std::array{0.064, 2.0, 100.0, 1000.0}[below(4)];
    const double large = below(2) == 0 ? 40'000 : 100'000;
    const auto price = [&](double size) { return 20 + std::round((7 + below(8)) * std::sqrt(size)); };
    const unsigned to = (k + 1 + (k < 5 ? 0 : below(3))) % 5;
    const double small_price = price(small);
    const double large_price = price(large);
    const unsigned setup = seed % 2 == 0 ? 100 * below(50) : 0;
    statements.push_back(fmt::format("link e{}: n{} {} n{} {{ modules = [({}, {}), ({}, {})], setup = {} }}", k, k % 5,
                                     below(2) == 0 ? "--" : "<->", to, small, small_price, large, large_price, setup));
  }
  for (unsigned k = 0; k < 4; ++k) {
    const double volume = std::array{0.001, 100'000.0, 0.064, 1.0, 40'000.0}[k < 2 ? k : below(5)];
    const unsigned from = below(5);
    statements.push_back(fmt::format("demand d{}: n{} -> n{} {{ volume = {}, {} = 100% }}", k, from,
                                     (from + 1 + below(4)) % 5, volume, bound));
  }
  return statements;
}

double cost_of_size(const Link& link, double size) {
  if (size == 0) return 0;
  const auto [small, large] = std::pair(link.modules[0], link.modules[1]);
  double least = kUnlimited;
  for (int count = 0; (count - 1) * large.size < size; ++count) {
    const double rest = std::max(0.0, size * (1 - 1e-14) - count * large.size);
    least = std::min(least, count * large.price + std::ceil(rest / small.size) * small.price);
  }
  return link.setup + least;
}

/// Over every choice of one path for each demand from `first` on.
double cheapest_single_paths(const Problem& problem, const RouteCatalog& routes, DemandId first,
                             std::vector<double> loads) {
  double cost = first == problem.demands.size() ? 0 : kUnlimited;
  for (LinkId id = 0; first == problem.demands.size() && id < problem.links.size(); ++id) {
    const auto [there, back] = std::pair(loads[forward_arc(id)], loads[reverse_arc(id)]);
    cost += cost_of_size(problem.links[id],
                         problem.links[id].kind == LinkKind::Shared ? there + back : std::max(there, back));
  }
  if (first == problem.demands.size()) return cost;
  const std::vector<Path> paths = *routes.enumerate(first, 1000);
  for (const Path& path : paths) {
    std::vector<double> more = loads;
    for (const ArcId arc : path) more[arc] += problem.demands[first].minimum;
    cost = std::min(cost, cheapest_single_paths(problem, routes, first + 1, std::move(more)));
  }
  return cost;
}

}  // namespace

TEST_CASE("over eight orders of magnitude, single paths cost what trying them all gives", "[design][wide]") {
  for (const unsigned seed : seeds(20)) {
    const std::string spec =
        fmt::format("{}\nrouting single\nminimize cost\n", fmt::join(wide_statements(seed, "minimum"), "\n"));
    CAPTURE(spec);
    const Problem problem = compile_text(spec);
    const Allocation allocation = solve(problem, {.gap = 1e-6});
    CHECK(allocation.status == Status::Optimal);
    CHECK(allocation.cost ==
          cheapest_single_paths(problem, RouteCatalog(problem), 0, std::vector<double>(problem.arc_count())));
  }
}

TEST_CASE("over eight orders of magnitude, a design is proved, and the same in any order of statements",
          "[design][wide]") {
  for (const unsigned seed : seeds(25)) {
    const std::string aim = std::array{"minimize cost", "maximize sum of share", "maximize min of share",
                                       "maximize sum of throughput", "maximize sum of log(rate)"}[seed % 5];
    std::vector<std::string> statements = wide_statements(seed, seed % 5 == 0 ? "minimum" : "maximum");
    const auto solved = [&] {
      const std::string spec =
          fmt::format("{}\nbudget {}\n{}\n", fmt::join(statements, "\n"), seed % 5 == 0 ? 90'000 : 16'000, aim);
      CAPTURE(spec);
      const Allocation allocation = solve(compile_text(spec), {.gap = 1e-6});
      REQUIRE(allocation.status == Status::Optimal);
      return allocation.objectives.at(0).value;
    };
    const double value = solved();
    std::ranges::reverse(statements);
    CAPTURE(seed);
    CHECK(solved() == Approx(value).epsilon(1e-5).margin(1e-5));
  }
}

TEST_CASE("a kilobit beyond a full module needs another", "[design][wide]") {
  const Problem problem = compile_text(R"(
    link a -- b { modules = [(100000, 50)] }
    demand a -> b { minimum = 100000 }
    demand b -> a { minimum = 0.001 }
    minimize cost)");
  const Allocation allocation = solve(problem, {});
  CHECK(allocation.status == Status::Optimal);
  CHECK(allocation.cost == 100);
}

TEST_CASE("a least utilization does not make the relaxation of a later stage infeasible", "[design]") {
  const Problem problem = compile_text(random_policy_spec(651).text());
  const Allocation own = solve(problem, {});
  const Allocation by_glpk = solve(problem, {.backend = make_glpk_backend()});
  REQUIRE(own.status == Status::Optimal);
  CHECK(own.utilization == Approx(by_glpk.utilization).epsilon(1e-4));
}

}  // namespace fairc::testing
