// Results with scenarios, worked out by hand, and what the verifier says once one thing in them is changed.
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "tests/runtime/tamperings.hpp"

namespace fairc {
namespace {

const std::string kTwoYears = R"(
link top: s -> t { cost = 2, max_utilization = 50%, failure_utilization = 100%, installed = 4, usage_cost = 1 }
link low: s -> t { modules = [(10, 7)], setup = 3 }
link spur: t -> u { capacity = 100 }
demand d: s -> t { volume = 4, minimum = 100%, failure_minimum = 50%, maximum = 100%, group = g }
demand e: t -> u { volume = 1, minimum = 100%, maximum = 100%, group = g }
failure fire { links = [top], probability = 0.1 }
failure flood { links = [spur], probability = 0.2 }
period one { budget = 30 }
period two { scale = 2, price_factor = 0.5 }
maximize sum of share on average then minimize cost
)";

/// `top` needs 8 and then 16, and gets 2 of them early: 2 * 6 + 4 for usage, and then half of 2 * 6 + 8.
const std::string kTwoYearsResult = R"({
  "status": "feasible", "cost": 36,
  "objectives": [{"value": 1.75, "outcomes": {"d": 0.95, "e": 0.8}}, {"value": 36}],
  "fairness": {"throughput": 5},
  "demands": [{"name": "d", "rate": 4, "outcome": 1, "availability": 1, "paths": [{"links": ["top"], "flow": 4}]},
              {"name": "e", "rate": 1, "availability": 0.8, "paths": [{"links": ["spur"], "flow": 1}]}],
  "links": [{"name": "top", "load": 4, "size": 16, "cost": 26, "peak_scenario": "two"},
            {"name": "low", "load": 0, "size": 4, "modules": [1], "cost": 10, "peak_scenario": "two/fire"},
            {"name": "spur", "size": 2}],
  "periods": [
    {"name": "one", "cost": 26, "budget": 30, "links": [
      {"name": "top", "size": 8, "bought": 6, "modules": [], "setup": false, "cost": 16},
      {"name": "low", "size": 2, "bought": 2, "modules": [1], "setup": true, "cost": 10}, {"name": "spur"}]},
    {"name": "two", "cost": 10, "links": [
      {"name": "top", "size": 16, "bought": 6, "cost": 10},
      {"name": "low", "size": 4, "bought": 2, "modules": [0], "setup": false, "cost": 0}, {"name": "spur"}]}],
  "scenarios": [
    {"name": "one", "period": "one", "traffic": null, "failure": null, "failed_links": [], "cut_off": [], "demands": [
      {"name": "d", "rate": 4, "paths": [{"links": ["top"], "flow": 4}]},
      {"name": "e", "rate": 1, "paths": [{"links": ["spur"], "flow": 1}]}]},
    {"name": "one/fire", "failure": "fire", "failed_links": ["top"], "demands": [
      {"name": "d", "rate": 2, "paths": [{"links": ["low"], "flow": 2}]}]},
    {"name": "one/flood", "cut_off": ["e"]},
    {"name": "two", "demands": [
      {"name": "e", "rate": 2, "paths": [{"links": ["spur"], "flow": 2}]},
      {"name": "d", "rate": 8, "paths": [{"links": ["top"], "flow": 8}]}]},
    {"name": "two/fire", "demands": [{"name": "d", "rate": 4, "paths": [{"links": ["low"], "flow": 4}]}]},
    {"name": "two/flood"}]})";

TEST_CASE("the verifier checks each scenario", "[verify][scenarios]") {
  check_tamperings(
      kTwoYears, kTwoYearsResult,
      {{"below-minimum", R"({"/scenarios/4/demands/0/rate": 3.9, "/scenarios/4/demands/0/paths/0/flow": 3.9})"},
       {"above-maximum", R"({"/scenarios/1/demands/0/rate": 4.1, "/scenarios/1/demands/0/paths/0/flow": 4.1})"},
       {"flow-mismatch", R"({"/scenarios/4/demands/0/paths/0/flow": 3})"},
       {"bad-number", R"({"/scenarios/4/demands/0/rate": null})"},
       {"failed-link", R"({"/scenarios/4/demands": []})"},
       {"broken-path", R"({"/scenarios/4/demands/0/paths/0/links": ["low", "spur"]})"},
       {"missing-demand", R"({"/scenarios/3/demands": []})"},
       {"unknown-demand", R"({"/scenarios/4/demands/0/name": "x"})"},
       {"repeated-demand", R"({"/scenarios/3/demands/0/name": "d"})"},
       {"cut-off-mismatch", R"({"/scenarios/2/cut_off": []})"},
       {"cut-off-mismatch", R"({"/scenarios/1/cut_off": ["d"], "/scenarios/1/demands": []})"},
       {"not-served", R"({"/scenarios/5/demands": [{"name": "e", "rate": 2}]})"},
       {"missing-scenario", R"({"/scenarios": []})"},
       {"missing-scenario", "{}", "failure quake { links = [low], probability = 0 }"},
       {"unknown-scenario", R"({"/scenarios/5/name": "two/quake"})"},
       {"repeated-scenario", R"({"/scenarios/5/name": "one/flood"})"},
       {"spec-mismatch", R"({"/scenarios/1/failed_links": ["low"]})"},
       {"spec-mismatch", R"({"/scenarios/1/failure": "flood"})"},
       {"over-capacity", "{}", "link low { capacity = 3.9 }"},
       {"over-capacity", "{}", "link top { capacity = 15.9 }"},
       {"", "{}", "link top { capacity = 16 }"},
       {"over-node-limit", "{}", "node t { capacity = 9.9 }"},
       {"", "{}", "node t { capacity = 10, max_received = 8 }"},
       {"below-minimum", "{}", "group g { minimum = 100%, failure_minimum = 61% }"},
       {"", "{}", "group g { minimum = 100%, failure_minimum = 60% }"},
       // In two/fire `low` has a load of 4, and `top`, although it is down, the period's size of 16.
       {"over-limit", "{}", "limit l: size(top) + load(low) <= 19.9"},
       {"", "{}", "limit l: size(top) + load(low) <= 20"}});
}

TEST_CASE("the verifier checks each period's purchases, and the figures of the whole plan", "[verify][scenarios]") {
  check_tamperings(kTwoYears, kTwoYearsResult,
                   {{"size-mismatch", R"({"/periods/0/links/0/size": 10})"},
                    {"size-mismatch", R"({"/periods/1/links/1/bought": 4})"},
                    {"too-little-bought", R"({"/periods/0/links/0/bought": 5.9})"},
                    {"too-few-modules", R"({"/periods/0/links/1/modules": [0], "/periods/1/links/1/modules": [1]})"},
                    {"bad-setup", R"({"/periods/0/links/1/setup": false, "/periods/1/links/1/setup": true})"},
                    {"bad-setup", R"({"/periods/1/links/1/setup": true})"},
                    {"cost-mismatch", R"({"/periods/1/links/0/cost": 20})"},
                    {"cost-mismatch", R"({"/periods/1/cost": 9})"},
                    {"cost-mismatch", R"({"/links/0/cost": 16})"},
                    {"cost-mismatch", R"({"/cost": 26})"},
                    {"missing-period", R"({"/periods/1/name": "three"})"},
                    {"missing-link", R"({"/periods/1/links": []})"},
                    {"bad-reservation", R"({"/periods/0/reserved": [{"demand": "d", "links": ["top"], "flow": 4}]})"},
                    {"over-budget", R"({"/periods/0/links/0/bought": 8.1})"},
                    {"over-budget", "{}", "class k { reserve = 2 }\nbudget 37.9"},
                    {"", "{}", "class k { reserve = 2 }\nbudget 38"},
                    {"over-limit", "{}", "limit l: cost(top) + 2 * cost(low) <= 45.9"},
                    {"", "{}", "limit l: cost(top) + 2 * cost(low) <= 46"},
                    {"size-mismatch", R"({"/links/0/size": 8})"},
                    {"size-mismatch", R"({"/links/0/peak_scenario": "two/flood"})"},
                    {"unknown-scenario", R"({"/links/0/peak_scenario": "three"})"},
                    {"bad-modules", R"({"/links/1/modules": [2]})"},
                    {"load-mismatch", R"({"/links/0/load": 8})"},
                    {"load-mismatch", R"({"/utilization": 0.01})"},
                    {"", R"({"/utilization": 0.02})"},
                    {"scenario-mismatch", R"({"/demands/0/paths/0/links": ["low"]})"},
                    {"outcome-mismatch", R"({"/demands/0/outcome": 0.95})"},
                    {"outcome-mismatch", R"({"/objectives/0/outcomes/e": 1})"},
                    {"outcome-mismatch", R"({"/objectives/0/outcomes/x": 1})"},
                    {"objective-mismatch", R"({"/objectives/0/value": 1.95})"},
                    {"availability-mismatch", R"({"/demands/1/availability": 1})"},
                    {"fairness-mismatch", R"({"/fairness/throughput": 10})"},
                    {"bad-bound", R"({"/objectives/1/bound": 37})"},
                    {"gap-too-large", R"({"/status": "optimal", "/objectives/1/bound": 35})"},
                    {"bad-price", R"({"/periods/0/budget_price": -1, "/periods/1/budget_price": 0})"}});
}

TEST_CASE("a violation names its scenario", "[verify][scenarios]") {
  const auto violations =
      check_result(compile_text(kTwoYears + "link low { capacity = 3 }"), kTwoYearsResult).violations;
  REQUIRE(violations.size() == 1);
  CHECK(violations[0].message == "in scenario two/fire, link low carries 4, over its capacity of 3");
}

TEST_CASE("the verifier makes one number of each party's outcomes", "[verify][scenarios]") {
  const std::string spec = R"(
link a: s -> t { capacity = 10 }
link b: s -> t { capacity = 10 }
link spur: t -> u { capacity = 10 }
demand d: s -> t { volume = 10, group = g, utility = [(1, 5), (11, 15)] }
demand e: t -> u { volume = 4, connections = 2, group = g, weight = 3, utility = [(2, 1), (4, 2)] }
traffic day { weight = 3 }
traffic night { volumes = [(e, 0)] }
failure fire { links = [a], probability = 0.1 }
failure flood { links = [spur], probability = 0.2 }
maximize )";
  // The times are 2.1, 0.3 and 0.6 by day, and 0.7, 0.1 and 0.2 by night.
  nlohmann::json result = nlohmann::json::parse(R"({"status": "feasible", "scenarios": [
    {"name": "day", "demands": [{"name": "d", "rate": 10, "paths": [{"links": ["a"], "flow": 10}]},
                                {"name": "e", "rate": 4, "paths": [{"links": ["spur"], "flow": 8}]}]},
    {"name": "day/fire", "demands": [{"name": "d", "rate": 2, "paths": [{"links": ["b"], "flow": 2}]}]},
    {"name": "day/flood"},
    {"name": "night", "demands": [{"name": "d", "rate": 6, "paths": [{"links": ["a"], "flow": 6}]}]},
    {"name": "night/fire", "demands": [{"name": "d", "rate": 1, "paths": [{"links": ["b"], "flow": 1}]}]},
    {"name": "night/flood"}]})");
  const double mean_log = (2.7 * std::log(10) + 0.3 * std::log(2) + 0.9 * std::log(6)) / 4;
  const auto [objective, value, outcomes] = GENERATE_COPY(table<std::string, double, std::map<std::string, double>>(
      {{"sum of rate", 13, {{"d", 1}, {"e", 4}}},
       {"min of rate on average", 3.2, {{"d", 8.275}, {"e", 3.2}}},
       {"sum of rate in worst 20%", 3.875, {{"d", 3.875}}},
       {"worst(100%) of rate in worst 40%", (5.6875 + 3 * 2) / 4, {{"d", 5.6875}, {"e", 2}}},
       {"worst(2) of rate on average when intact", 6.5, {{"d", 9}, {"e", 4}}},
       {"leximin of rate / weight when intact", 4.0 / 3, {{"d", 6}, {"e", 4.0 / 3}}},
       {"min of share per group", 0.1, {{"g", 0.1}}},
       {"min of share per group on average", 0.7875, {{"g", 0.7875}}},
       {"sum of rate per source on average", 14.675, {{"s", 8.275}, {"t", 6.4}}},
       {"min of utility on average", 1.8, {{"d", 12.275}, {"e", 1.8}}},
       {"sum of log(rate) on average", mean_log + 3 * std::log(4), {{"d", mean_log}, {"e", std::log(4)}}}}));
  CAPTURE(objective);
  result["objectives"] = {{{"value", value}, {"outcomes", outcomes}}};
  check_tamperings(spec + objective, result.dump(),
                   {{"objective-mismatch", fmt::format(R"({{"/objectives/0/value": {}}})", value * 1.0001)},
                    {"not-served", R"({"/scenarios/3/demands/1": {"name": "e", "rate": 0}})"}});
}

const std::string kThreeWays = R"(
link a: s -> t { cost = 1, metric = 1 }
link b: s -> t { cost = 2, metric = 2 }
link c: s -> t { cost = 4, metric = 3 }
demand d: s -> t { connections = 2, minimum = 3 }
failure fire { links = [a] }
minimize cost
)";

TEST_CASE("paths K are worked out again after a failure, unless they are reserved", "[verify][scenarios]") {
  const std::string result = R"({"status": "feasible", "cost": 30, "scenarios": [
    {"name": "intact", "demands": [{"name": "d", "rate": 3, "paths": [{"links": ["a"], "flow": 6}]}]},
    {"name": "fire", "demands": [{"name": "d", "rate": 3, "paths": [{"links": ["c"], "flow": 6}]}]}]})";
  const std::string reserved = R"({"/periods": [{"reserved": [{"demand": "d", "links": ["a"], "flow": 6},
                                                              {"demand": "d", "links": ["c"], "flow": 6}]}]})";
  check_tamperings(kThreeWays, result,
                   {{"", "{}", "routing split paths 2"},
                    {"inadmissible-path", "{}", "routing shortest"},
                    {"unequal-split", "{}", "routing ecmp"},
                    {"over-reservation", "{}", "recovery dedicated"},
                    {"", reserved, "recovery dedicated"},
                    {"inadmissible-path", reserved, "recovery dedicated\nrouting split paths 2"},
                    {"", "{}", "node t { capacity = 6 }"},
                    {"over-node-limit", reserved, "recovery dedicated\nnode t { capacity = 11.9 }"},
                    {"", reserved, "recovery dedicated\nnode t { capacity = 12, max_received = 6 }"},
                    {"over-limit", reserved, "recovery dedicated\nlimit l: load(a) + load(c) <= 11.9"}});
}

TEST_CASE("under 1+1 each connection keeps to its own path and backup", "[verify][scenarios]") {
  // One connection holds a and b, and the other b and c: 3 * (1 + 2 + 2 + 4).
  const std::string result = R"({"status": "feasible", "cost": 27,
    "periods": [{"name": null, "reserved": [
      {"demand": "d", "links": ["b"], "flow": 3, "connections": 1, "pair": 1},
      {"demand": "d", "links": ["c"], "flow": 3, "connections": 1, "pair": 1},
      {"demand": "d", "links": ["a"], "flow": 3, "connections": 1, "pair": 2},
      {"demand": "d", "links": ["b"], "flow": 3, "connections": 1, "pair": 2}]}],
    "scenarios": [
      {"name": "intact", "demands": [{"name": "d", "rate": 3, "paths": [{"links": ["b"], "flow": 6}]}]},
      {"name": "fire", "demands": [{"name": "d", "rate": 3, "paths": [{"links": ["b"], "flow": 3},
                                                                      {"links": ["c"], "flow": 3}]}]}]})";
  check_tamperings(kThreeWays + "recovery dedicated\nrouting single", result,
                   {{"over-reservation", R"({"/scenarios/1/demands/0/paths/0/links": ["c"]})"},
                    // Enough is reserved on b and on c, but both are the first connection's.
                    {"over-reservation", R"({"/periods/0/reserved/3/links": ["a"], "/scenarios/0/demands/0/paths": [
          {"links": ["a"], "flow": 3}, {"links": ["b"], "flow": 3}]})"},
                    // Enough is reserved on b in all, but the second connection holds too little.
                    {"over-reservation", R"({"/periods/0/reserved/0/flow": 4, "/periods/0/reserved/1/flow": 4,
          "/periods/0/reserved/2/flow": 2, "/periods/0/reserved/3/flow": 2, "/scenarios/1/demands": []})"},
                    {"bad-reservation", R"({"/periods/0/reserved/2/pair": 1})"},
                    {"bad-reservation", R"({"/periods/0/reserved/2/flow": 4})"},
                    {"bad-reservation", R"({"/periods/0/reserved/2/connections": 2})"},
                    {"connection-count", R"({"/periods/0/reserved/2/pair": 3})"},
                    {"over-capacity", "{}", "link b { capacity = 5.9 }"}});
}

}  // namespace
}  // namespace fairc
