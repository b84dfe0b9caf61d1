// Groups, node limits, the user's limits, lengths, and the objectives that go with them.
#include <numbers>

#include "compiler/frontend/compile.hpp"
#include "compiler/frontend/spec_text.hpp"
#include "grammar/syntax/formatter.hpp"
#include "grammar/syntax/parser.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

namespace fairc {
namespace {

constexpr std::string_view kEveryPolicy = R"(unit Mbps
param ceiling = 1 - 20%

node a { max_sent = 1 Gbps, max_received = 2^3 }
node b { capacity = 70, transit = false }

link ab: a <-> b { capacity = 100, length = 120 km, max_utilization = ceiling }
link ac: a --  c { capacity = 0, length = 10 }

link * { cost = 1 + length / 10, delay = 5 us * length }

class web { group = "New York" }

demand x: a -> b { class = web, connections = 3, volume = 10 }
demand y: c -> a { group = "New York", volume = 20 }
demand z: b -> a { group = acme, volume = 5 }

demand * { maximum = 200% }

group "New York" { minimum = 10%, weight = connections }
group *          { weight = 7, reservation = 1, aspiration = 2 }

limit sector: 2 * (load(ab) + size(ac) / 4) + 50% * throughput(x) <= 0.3 Gbps
limit region: cost(ab) + cost(ac) <= 5e5

minimize utilization
  then maximize wowa(3, 1, 0) of share / weight per group
  then maximize worst(35%) of rate per source over web
)";

}  // namespace

TEST_CASE("nodes, groups, limits and their objectives are lowered", "[language][policy]") {
  const Problem problem = compile_text(kEveryPolicy);
  CHECK(problem.nodes[0].max_sent == 1000);
  CHECK(problem.nodes[0].max_received == 8);
  CHECK(problem.nodes[1].capacity == 70);
  CHECK_FALSE(problem.nodes[1].transit);

  const Link& ab = problem.links[0];
  CHECK(ab.max_utilization == 0.8);
  CHECK(ab.cost == 13);
  CHECK(ab.delay == Approx(0.6));
  CHECK(ab.capacity == kUnlimited);
  CHECK(ab.lifted_capacity == 100);
  CHECK(problem.links[1].capacity == 0);

  REQUIRE(problem.groups.size() == 2);
  CHECK(problem.demands[0].group == 0U);
  CHECK(problem.demands[1].group == 0U);
  CHECK(problem.demands[2].maximum == 10);
  CHECK(problem.groups[0].minimum == (3 * 10 + 20) / 10.0);
  CHECK(problem.groups[0].weight == 3 + 1);
  CHECK(problem.groups[1].weight == 7);

  std::vector<double> factors;
  for (const Limit::Term& term : problem.limits[0].terms) factors.push_back(term.factor);
  CHECK(factors == std::vector<double>{2, 0.5, 0.5});
  CHECK(problem.limits[0].bound == 300);
  CHECK(problem.limits[1].is_of_money());

  CHECK(problem.stages[1].order_weights == std::vector<double>{0.75, 0.25, 0.0});
  CHECK(problem.stages[1].outcome.per_weight);
  CHECK(problem.stages[2].worst_part == 0.35);
  CHECK(problem.stages[2].text == "maximize worst(35%) of rate per source over web");
}

TEST_CASE("policies survive fmt and expand", "[language][policy]") {
  const SourceFile source(0, "spec.fair", {std::string(kEveryPolicy)});
  Diagnostics diagnostics;
  CHECK(format_spec(parse_spec(source, diagnostics)) == kEveryPolicy);

  const std::string expanded = spec_text(compile_text(kEveryPolicy));
  CHECK(spec_text(compile_text(expanded)) == expanded);
  for (const char* line : {"node b { capacity = 70, transit = false }\n", "{ capacity = 100, max_utilization = 0.8, ",
                           "group \"New York\" { weight = 4, minimum = 5, reservation = 1, aspiration = 2 }\n",
                           "limit sector: 2 * load(ab) + 0.5 * size(ac) + 0.5 * throughput(x) <= 300\n"}) {
    CHECK_THAT(expanded, Catch::Contains(line));
  }
}

TEST_CASE("capacities are lifted only where utilization comes first", "[language][policy]") {
  const Spec spec = Spec::from_text("link a -> b { capacity = 5 }\ndemand a -> b\nminimize utilisation");
  CHECK(spec.compile().problem.links[0].capacity == kUnlimited);
  CHECK(spec.compile({.objective = "min of rate then minimize utilization"}).problem.links[0].capacity == 5);
}

TEST_CASE("a name wins over a star, and an importing file over both", "[language][policy]") {
  const testing::Scratch scratch;
  scratch.write("net.fair",
                "link ab: a -> b { cost = 1 }\nlink bc: b -> c\nlink bc { cost = 2, setup = 2 }\n"
                "link * { setup = 3 }\nnode a { capacity = 1, max_sent = 1 }");
  const Problem problem = Spec::from_file(scratch.write("spec.fair", R"(import "net.fair"
      link * { cost = 4 }
      node a { capacity = 2 }
      demand all: * -> *
      demand * { weight = 5, minimum = 5 }
      demand all { weight = 6 }
      limit total: throughput(all) <= 9
      minimize cost)"))
                              .compile()
                              .problem_or_throw();
  CHECK(problem.links[0].cost == 4);
  CHECK(problem.links[0].setup == 3);
  CHECK(problem.links[1].cost == 4);
  CHECK(problem.links[1].setup == 2);
  CHECK(problem.nodes[0].capacity == 2);
  CHECK(problem.nodes[0].max_sent == 1);
  CHECK(problem.demands[0].weight == 6);
  CHECK(problem.demands[0].minimum == 5);
  CHECK(problem.limits[0].terms.size() == 3);
}

TEST_CASE("a star makes no demands through a node without transit", "[language][policy]") {
  const std::string line = "link a <-> b\nlink b <-> c\nnode b { transit = false }\n";
  CHECK(compile_text(line + "demand * -> *").demands.size() == 4);
  CHECK(compile_text(line + "demand * -> c").demands.size() == 1);
  CHECK(compile_text(line + "demand b -> *").demands.size() == 2);
}

TEST_CASE("a length is given, or is the great-circle distance", "[language][policy]") {
  const Problem problem = compile_text(R"(
    node equator { at = (10, 0) }
    node pole { at = (77, 90) }
    node east { at = (11, 0) }
    link equator -> pole
    link equator -> east
    link pole -> east { length = 4 }
    link * { metric = length, modules = [(10, 3 * length^0.5)] })");
  CHECK(problem.links[0].metric == Approx(6371 * std::numbers::pi / 2));
  CHECK(problem.links[1].metric == Approx(6371 * std::numbers::pi / 180));
  CHECK(problem.links[2].modules[0].price == 6);
}

TEST_CASE("owa(linear) weighs m parties from m down to 1", "[language][policy]") {
  const std::string star = "link a <-> b\nlink a <-> c\ndemand * -> *\nmaximize owa(linear) of rate";
  CHECK(compile_text(star).stages[0].order_weights.size() == 6);
  CHECK(compile_text(star + " per source").stages[0].order_weights == std::vector<double>{3 / 6.0, 2 / 6.0, 1 / 6.0});
}

TEST_CASE("the words of policies are not reserved", "[language][policy]") {
  const Problem problem = compile_text(R"(
    param length = 3
    param linear = 2
    param km = 5
    class per
    link limit: group -> km { cost = length * km }
    demand load: group -> km { class = per }
    limit limit: length * load(limit) + throughput(load) <= km
    maximize owa(linear) of rate over per)");
  CHECK(problem.links[0].cost == 15);
  CHECK(problem.limits[0].terms[0].factor == 3);
  CHECK(problem.stages[0].text == "maximize owa(2) of rate over per");
}

}  // namespace fairc
