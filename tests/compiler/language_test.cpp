#include <algorithm>

#include <fmt/core.h>

#include "compiler/frontend/compile.hpp"
#include "compiler/frontend/spec_text.hpp"
#include "support/parallel.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

namespace fairc {
namespace {

using NameList = std::vector<std::string>;

template <class Item>
NameList names_in(const std::vector<Item>& items) {
  NameList names;
  names.reserve(items.size());
  for (const Item& item : items) names.push_back(item.name);
  return names;
}

Problem compile_draft_file(const std::string& path) {
  return Spec::from_file(path).compile({.needs_objective = false}).problem_or_throw();
}

}  // namespace

TEST_CASE("expressions follow arithmetic and carry units", "[language]") {
  const auto [expression, mbps] = GENERATE(table<std::string, double>({
      {"130_000", 130000},
      {"1.5e3", 1500},
      {".5", 0.5},
      {"0.30000000000000004", 0.30000000000000004},
      {"10 - 4 - 3", 3},
      {"1 + 2 * 3 - -1", 8},
      {"24 / 4 / (1 + 1)", 3},
      {"inflow-s", 5},
      {"4 * 155 Mbps", 620},
      {"1.1Gbps", 1100},
      {"2 * line + 200_000 kbit/s + 1", 1201},
      {"10 Mbps/s", 5},
      {"line * (3 ms / 1500 us)", 1000},
      {"1 +\n 2\n + 3", 6},
      {"3 * 2^3", 24},
      {"5 + -2^2", 1},
      {"line * 2^-s", 125},
      {"(2^3)^s / 16^0.5", 16},
      {"2 * unlimited", kUnlimited},
  }));
  INFO(expression);
  const Problem problem = compile_text("link a -> b { capacity = " + expression +
                                       " }\nparam inflow = s + 5\nparam s = 2\nparam line = 0.5 Gbps\nunit Mbps");
  CHECK(problem.links[0].capacity == mbps);
}

TEST_CASE("any word can be a name, and repeats are numbered", "[language]") {
  const Problem problem = compile_text(R"(
    link link -> 東京
    link link->東京
    link link-東京.2: 1e3--Palo-Alto
    link "say \"hi\" \\ #" <-> link
    class class
    demand link -> 東京 { class = class }
    demand link -> 東京
    demand link -> 東京 { class = class }
    demand demand: 1e3 -> Palo-Alto
    demand link-東京 { class = class }
  )");
  CHECK(names_in(problem.nodes) == NameList{"link", "東京", "1e3", "Palo-Alto", R"(say "hi" \ #)"});
  CHECK(names_in(problem.links) == NameList{"link-東京", "link-東京.3", "link-東京.2", R"(say "hi" \ #-link)"});
  CHECK(names_in(problem.demands) == NameList{"class.link-東京", "link-東京", "class.link-東京.2", "demand"});
  CHECK(problem.links[2].kind == LinkKind::Shared);
  CHECK(problem.links[3].kind == LinkKind::Duplex);
  CHECK(problem.demands[1].traffic_class == 0U);
}

TEST_CASE("a demand takes from its class what it does not set", "[language]") {
  const Problem problem = compile_text(R"(
    link a -> b
    class web {
      volume = 100, maximum = 110%, minimum = 10% + 1
      weight = 2 * connections, utility = [(0, -1), (50%, 1)], reserve = 7
    }
    demand one: a -> b { class = web }
    demand two: a -> b { class = web, volume = 10, connections = 3, maximum = 5 }
    demand two { volume = 20, maximum = unlimited }
  )");
  const Demand& one = problem.demands[0];
  const Demand& two = problem.demands[1];
  CHECK(std::tuple(one.minimum, one.maximum, one.weight) == std::tuple(11, 110, 2));
  CHECK(std::tuple(two.minimum, two.maximum, two.weight) == std::tuple(3, kUnlimited, 6));
  CHECK(two.utility == std::vector<Point>{{0, -1}, {10, 1}});
  CHECK(problem.reserves() == 7);
}

TEST_CASE("* stands for the pairs that a path connects", "[language]") {
  const std::string network = "link a -> b\nlink b <-> c\nnode alone\n";
  CHECK(names_in(compile_text(network + "demand * -> *").demands) == NameList{"a-b", "a-c", "b-c", "c-b"});
  CHECK(names_in(compile_text(network + "demand * -> b\ndemand c -> *").demands) == NameList{"a-b", "c-b", "c-b.2"});
  const Problem named =
      compile_text(network + "demand all.a-c { weight = 3 }\ndemand all: a -> *\ndemand all { weight = 2 }");
  CHECK(names_in(named.demands) == NameList{"all.a-b", "all.a-c"});
  CHECK(named.demands[0].weight == 2);
  CHECK(named.demands[1].weight == 3);
}

TEST_CASE("via paths take each link in the direction of travel, once", "[language]") {
  const Problem problem = compile_text("link 1 -> 2\nlink 3 <-> 2\ndemand 1 -> 3 { via = [[1-2, 3-2], [1-2, 3-2]] }");
  CHECK(problem.demands[0].via == std::vector<Path>{{forward_arc(0), reverse_arc(1)}});
}

TEST_CASE("order weights add up to 1 and have no zeros", "[language]") {
  const auto [aggregate, weights] = GENERATE(table<std::string, std::vector<double>>({
      {"min", {1}},
      {"leximin", {1}},
      {"worst(2)", {0.5, 0.5}},
      {"owa(3, 1, 0, 0)", {0.75, 0.25}},
      {"owa(5, 1, ...)", {0.625, 0.125, 0.125, 0.125}},
      {"owa(1, 0, ...)", {1}},
  }));
  const Problem problem = compile_text("link a -> b\nlink b <-> c\ndemand * -> *\nmaximize " + aggregate + " of rate");
  CHECK(problem.stages.at(0).order_weights == weights);
  CHECK(problem.stages.at(0).text == "maximize " + aggregate + " of rate");
}

TEST_CASE("one spec compiles with many definitions and objectives, on several threads", "[language]") {
  const Spec spec = Spec::from_text(R"(
    unit Mbps
    param c = 1 / 0
    param twice = 2 * c
    link a -> b { capacity = twice }
    demand a -> b
    minimize cost)");
  CHECK(spec.parameter_names() == NameList{"c", "twice"});
  std::vector<Problem> problems(16);
  parallel_for(problems.size(), 4, [&](std::size_t i, unsigned /*worker*/) {
    problems[i] =
        spec.compile({{"c=9", fmt::format("c={}Gbps", i)}, "sum of alpha(twice / 2 Gbps)"}).problem_or_throw();
  });
  for (std::size_t i = 0; i < problems.size(); ++i) {
    CHECK(problems[i].links[0].capacity == 2000.0 * static_cast<double>(i));
    CHECK(problems[i].stages.at(0).text == fmt::format("maximize sum of alpha({})", i));
  }
}

TEST_CASE("an imported spec keeps its unit and counts once", "[language]") {
  const testing::Scratch scratch;
  scratch.write("sub/net.fair", R"(
    unit Gbps
    import "bare.txt"
    link x: a -> b { capacity = 2, cost = 3000, usage_cost = 1000, modules = [(1, 5)], setup = 9 }
    link y { delay = 1, metric = 2 }
    demand d: a -> c { volume = 1 + 500 Mbps })");
  scratch.write("sub/bare.txt", "link y: b -> c { installed = 0.001 }");
  const Problem problem = compile_draft_file(scratch.write("main.fair", R"(
    unit Mbps
    param growth = 2
    import "sub/net.fair" { capacity = 7, scale = growth, ignore = [setup], direction = duplex, maximum = 50% }
    import "sub/../sub/net.fair"
    link y { metric = 3 })"));
  REQUIRE(names_in(problem.links) == NameList{"y", "x"});
  const Link& y = problem.links[0];
  const Link& x = problem.links[1];
  CHECK(std::tuple(x.capacity, x.cost, x.usage_cost, x.setup) == std::tuple(2000, 3, 1, 0));
  CHECK(std::tuple(x.modules.at(0).size, x.modules.at(0).price) == std::tuple(1000, 5));
  CHECK(std::tuple(y.capacity, y.installed, y.delay, y.metric) == std::tuple(7, 1, 1, 3));
  CHECK(y.kind == LinkKind::Duplex);
  CHECK(problem.demands.at(0).volume == 3000.0);
  CHECK(problem.demands.at(0).maximum == 1500);
}

TEST_CASE("imported records take defaults and amendments", "[language]") {
  const testing::Scratch scratch;
  scratch.write("links.csv", "from,to,capacity\na,b,10\nb,c,\nc,d,\n");
  scratch.write("demands.csv", "from,to,volume\na,c,4\n");
  const Problem problem = compile_draft_file(scratch.write("main.fair", R"(
    import "links.csv" { capacity = 5 }
    import "demands.csv" { class = web, scale = 1.5, minimum = 50% }
    class web { minimum = 1, maximum = 100% }
    link c-d { capacity = 2 }
    demand web.a-c { connections = 2 })"));
  CHECK(std::tuple(problem.links[0].capacity, problem.links[1].capacity, problem.links[2].capacity) ==
        std::tuple(10, 5, 2));
  const Demand& demand = problem.demands.at(0);
  CHECK(std::tuple(demand.minimum, demand.maximum, demand.connections) == std::tuple(3, 6, 2));
}

TEST_CASE("a spec with every attribute is printed as it was read", "[language]") {
  const std::string text = R"(unit kbps

node "St. Gallen" { at = (-9.37, 47.42) }
node b
node "\"c\""

link e1: "St. Gallen" <-> b { capacity = 0.30000000000000004, installed = 0.1, cost = 1e-07, setup = 3 }
link "e 2": "\"c\"" -- b { modules = [(155, 2), (1e+20, 0)], usage_cost = 4, metric = 0.5, delay = 6 }

class "a b" { reserve = 18000 }

demand d: "St. Gallen" -> "\"c\"" { class = "a b", connections = 10, volume = 5, minimum = 1, maximum = 9, reservation = 2, aspiration = 3, delay_weight = 0.5, delay_reservation = 1, delay_aspiration = 2, utility = [(0, -1), (4, 2)], weight = 0, max_hops = 2, max_delay = 7, via = [[e1, "e 2"]], same_cost = true }

budget 130000
routing single paths 3
maximize owa(2, ...) of achievement(4, 100) over "a b"
  then maximize worst(1) of utility
  then minimize cost
)";
  CHECK(spec_text(compile_text(text)) == text);
}

TEST_CASE("long chains of terms and parameters do not exhaust the stack", "[language]") {
  constexpr int kLength = 100'000;
  std::string text = "budget p0";
  for (int i = 0; i < kLength; ++i) text += "+1";
  for (int i = 0; i < kLength; ++i) text += fmt::format("\nparam p{} = p{} + 1", i, i + 1);
  CHECK(compile_text(text + fmt::format("\nparam p{} = 0", kLength)).budget == 2 * kLength);
}

}  // namespace fairc
