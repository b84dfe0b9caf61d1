#include <cmath>

#include <fmt/core.h>

#include "compiler/frontend/compile.hpp"
#include "runtime/verify/verifier.hpp"
#include "tests/harness/catch.hpp"
#include "tests/runtime/network_methods.hpp"

namespace fairc {
namespace {

Allocation checked_max_min(const std::string& spec) {
  const Problem problem = compile_text(spec);
  const std::optional<Allocation> allocation = solve_on_network(problem);
  REQUIRE(allocation.has_value());
  REQUIRE(allocation->status == Status::Optimal);
  REQUIRE(verify(problem, *allocation, 1e-9).empty());
  return *allocation;
}

/// One long demand across two links, each of which has a short one.
std::string two_link_lot(std::string_view long_one, std::string_view first, std::string_view second) {
  return fmt::format(
      "link ab: a -> b {{ capacity = 10 }}\nlink bc: b -> c {{ capacity = 30 }}\n"
      "demand a -> c {{ {} }}\ndemand a -> b {{ {} }}\ndemand b -> c {{ {} }}\n",
      long_one, first, second);
}

std::string ring_of(int nodes, std::string_view arrow) {
  std::string spec = "demand * -> *\nmaximize leximin of rate\n";
  for (int node = 0; node < nodes; ++node) {
    spec += fmt::format("link n{} {} n{} {{ capacity = 360 }}\n", node, arrow, (node + 1) % nodes);
  }
  return spec;
}

TEST_CASE("max-min rates match closed forms, by both methods", "[maxmin]") {
  struct Example {
    std::string spec;
    std::vector<double> rates;
  };
  const std::string by_rate = "maximize leximin of rate";
  const std::vector<Example> examples{
      {two_link_lot("", "", "") + by_rate, {5, 5, 25}},
      {two_link_lot("", "", "") + "maximize min of log(rate)", {5, 5, 25}},
      {two_link_lot("", "", "") + "maximize leximin of alpha(40)", {5, 5, 25}},
      {two_link_lot("connections = 4", "", "") + by_rate, {2, 2, 22}},
      {two_link_lot("connections = 4", "", "") + "maximize leximin of throughput", {1.25, 5, 25}},
      {two_link_lot("volume = 4", "volume = 1", "volume = 1") + "maximize leximin of share", {8, 2, 22}},
      {two_link_lot("maximum = 1", "", "maximum = 20") + by_rate, {1, 9, 20}},
      {two_link_lot("minimum = 7", "", "") + by_rate, {7, 3, 23}},
      {two_link_lot("minimum = 10", "", "") + by_rate, {10, 0, 20}},
      {two_link_lot("minimum = 6", "minimum = 4", "minimum = 24") + by_rate, {6, 4, 24}},
      {two_link_lot("minimum = 2", "class = x", "class = x") + "class x\n" + by_rate + " over x", {2, 8, 28}},
      {two_link_lot("", "", "") + "link bc { capacity = 0 }\n" + by_rate, {0, 10, 0}},
      {two_link_lot("", "", "") + "demand c -> a\n" + by_rate, {5, 5, 25, 0}},
      {two_link_lot("", "", "") + "link bc { cost = 2 }\nbudget 12\n" + by_rate, {3, 7, 3}},
      {two_link_lot("", "", "") + "link bc { cost = 2, installed = 2 }\nbudget 12\n" + by_rate, {4, 6, 4}},
      {two_link_lot("reservation = 3, aspiration = 6", "reservation = 1, aspiration = 2",
                    "reservation = 1, aspiration = 2") +
           "maximize leximin of achievement",
       {7.5, 2.5, 22.5}},
  };
  for (const Example& example : examples) {
    for (const char* routing : {"split", "shortest"}) {
      CAPTURE(example.spec, routing);
      const std::vector<double> rates = checked_max_min(example.spec + "\nrouting " + routing).rates();
      REQUIRE(rates.size() == example.rates.size());
      for (std::size_t i = 0; i < rates.size(); ++i) CHECK(rates[i] == Approx(example.rates[i]).epsilon(1e-12));
    }
  }
}

TEST_CASE("progressive filling takes any rising outcomes", "[maxmin]") {
  // log2(x) = log4(y) and x + y = 10.
  const Allocation logs =
      checked_max_min(two_link_lot("reservation = 1, aspiration = 2", "reservation = 1, aspiration = 4",
                                   "reservation = 1, aspiration = 2") +
                      "routing shortest\nmaximize leximin of achievement");
  CHECK(logs.method == "progressive filling");
  CHECK(logs.demands[0].rate == Approx((std::sqrt(41) - 1) / 2).epsilon(1e-12));
  // x + x^2 = capacity, and the value is log2(x).
  CHECK(logs.prices->capacity[0] == Approx(1 / (std::sqrt(41) * logs.demands[0].rate * std::log(2))));

  const std::string straight = "maximum = 40, utility = [(0, 0), (40, 40)]";
  const Allocation lines =
      checked_max_min(two_link_lot("maximum = 9, utility = [(0, 0), (6, 1), (9, 13)]", straight, straight) +
                      "routing shortest\nmaximize leximin of utility");
  CHECK(lines.demands[0].rate == Approx(6.6).epsilon(1e-12));
}

TEST_CASE("max-min on a symmetric ring fills it level by level", "[maxmin]") {
  // With one rate for all, each direction of a ring of 9 carries 1 + 2 + 3 + 4 of them on each link.
  for (const DemandAllocation& demand : checked_max_min(ring_of(9, "<->")).demands) {
    CHECK(demand.rate == Approx(36).epsilon(1e-12));
    CHECK(demand.paths.size() == 1);
  }
  for (const double rate : checked_max_min(ring_of(12, "--")).rates()) CHECK(rate == Approx(10).epsilon(1e-12));
}

TEST_CASE("max-min fills every link of a hypercube at once", "[maxmin]") {
  std::string spec = "demand * -> *\nmaximize leximin of rate\n";
  for (unsigned node = 0; node < 32; ++node) {
    for (unsigned bit = 1; bit < 32; bit *= 2) {
      if ((node & bit) == 0) spec += fmt::format("link n{} <-> n{} {{ capacity = 48 }}\n", node, node | bit);
    }
  }
  // 16 * 16 demands cross the 16 links between two halves.
  for (const double rate : checked_max_min(spec).rates()) REQUIRE(rate == Approx(3).epsilon(1e-10));
}

TEST_CASE("a budget buys both directions of a duplex link at once", "[maxmin]") {
  const Allocation allocation = checked_max_min(
      "link a <-> b { cost = 1, capacity = 6 }\nlink a <-> b { cost = 4 }\n"
      "demand a -> b { connections = 2 }\ndemand b -> a\nbudget 22\nmaximize leximin of rate");
  CHECK(allocation.demands[0].rate == Approx(5));
  CHECK(allocation.demands[1].rate == Approx(10));
  CHECK(allocation.prices->budget == Approx(1.0 / 8));
  CHECK(allocation.prices->capacity[0] + allocation.prices->capacity[1] == Approx(3.0 / 8));
}

TEST_CASE("max-min prices are the gain in the worst outcome", "[maxmin]") {
  for (const std::string routing : {"routing split\n", "routing shortest\n"}) {
    const auto prices = [&](std::string_view last, const char* outcome) {
      return checked_max_min(two_link_lot("connections = 3", "", last) + routing + "maximize min of " + outcome)
          .prices->capacity;
    };
    CHECK(prices("", "rate") == std::vector<double>{0.25, 0, 0, 0});
    CHECK(prices("", "log(rate)")[0] == Approx(0.1));
    CHECK(prices("maximum = 2", "rate") == std::vector<double>(4));
  }
}

TEST_CASE("max-min takes a detour only for what the short path cannot carry", "[maxmin]") {
  const Allocation allocation = checked_max_min(
      "link a -> b { capacity = 10 }\nlink a -> c { capacity = 100 }\nlink c -> b { capacity = 100 }\n"
      "demand a -> b { maximum = 4 }\ndemand a -> b { maximum = 50 }\nmaximize leximin of rate");
  CHECK(allocation.demands[1].rate == 50);
  CHECK(allocation.links[0].load == Approx(10));
}

TEST_CASE("the max-min methods give no rates where there is no optimum", "[maxmin]") {
  const std::string by_rate = "maximize leximin of rate\n";
  for (const std::string& spec : {
           two_link_lot("minimum = 6", "minimum = 4.001", "") + by_rate,
           two_link_lot("", "", "") + by_rate + "link bc { capacity = unlimited }\n",
           two_link_lot("minimum = 10", "", "") + "maximize leximin of log(rate)\n",
       }) {
    for (const char* routing : {"routing split", "routing shortest"}) {
      CAPTURE(spec, routing);
      CHECK_FALSE(solve_on_network(compile_text(spec + routing)).has_value());
    }
  }
}

TEST_CASE("max-min stopped by its deadline is feasible and has a true bound", "[maxmin]") {
  for (const char* routing : {"routing split", "routing shortest"}) {
    // Split, all three get 6; on their shortest paths, the first two get 1.
    const Problem problem = compile_text(
        "link a -> b { capacity = 2 }\nlink a -> c { capacity = 10 }\nlink c -> b { capacity = 16 }\n"
        "demand a -> b\ndemand a -> b\ndemand c -> b\nmaximize leximin of rate\n" +
        std::string(routing));
    const Allocation stopped = solve_on_network(problem, {.time_limit = 0}).value();
    CHECK(stopped.status == Status::Feasible);
    CHECK(verify(problem, stopped).empty());
    CHECK(stopped.objectives[0].value >= 1);
    CHECK(stopped.objectives[0].bound >= (problem.routing.mode == RoutingMode::Split ? 6 : 1));
  }
}

TEST_CASE("max-min reports its progress", "[maxmin]") {
  std::vector<Progress> reports;
  const SolveOptions options{.on_progress = [&](const Progress& progress) { reports.push_back(progress); }};
  REQUIRE(solve_on_network(compile_text(two_link_lot("", "", "") + "maximize leximin of rate"), options).has_value());
  REQUIRE(reports.size() >= 2);
  CHECK(reports.back().value == 5);
}

}  // namespace
}  // namespace fairc
