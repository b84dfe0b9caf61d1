#include <cmath>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "tests/cli/report/report_checks.hpp"
#include "tests/cli/report/report_specs.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

using namespace fairc::testing;

namespace {

constexpr std::string_view kShortOfBudget = R"(link l: a -> b { cost = 3 }
demand d: a -> b { minimum = 10 }
budget 20
maximize sum of rate
)";
constexpr std::string_view kNothingLimits = "link l: a -> b\ndemand d: a -> b\nmaximize sum of rate\n";

}  // namespace

TEST_CASE("The JSON result has the interface's fields, and the explanations", "[report]") {
  const nlohmann::json result = reported_json({"solve", "-"}, kParkingLotOfTwelve);
  CHECK(result["format"] == 1);
  CHECK(result["status"] == "optimal");
  CHECK(result["unit"] == "Mbps");
  CHECK(result["budget"].is_null());
  const nlohmann::json& objective = result["objectives"][0];
  CHECK(objective["text"] == "maximize sum of log(rate)");
  check_numbers({objective["value"], objective["bound"], result["cost"]}, {std::log(256), std::log(256), 0});

  const nlohmann::json& demand = result["demands"][0];
  CHECK(demand["name"] == "long");
  CHECK(demand["class"].is_null());
  CHECK(demand["connections"].is_number_integer());
  REQUIRE(demand["paths"].size() == 1);
  CHECK(demand["paths"][0]["links"].dump() == R"(["ab","bc"])");
  CHECK(demand["paths"][0]["nodes"].dump() == R"(["a","b","c"])");
  CHECK(!demand["paths"][0].contains("connections"));
  CHECK(demand["held_by"].dump() == R"(["links"])");
  CHECK(demand["holding_links"].dump() == R"(["ab","bc"])");
  check_numbers({demand["rate"], demand["outcome"], demand["paths"][0]["flow"]}, {4, std::log(4), 4});

  const nlohmann::json& link = result["links"][0];
  check_numbers({link["load"], link["reverse_load"], link["size"], link["capacity"], link["price"]},
                {12, 0, 12, 12, 0.125});
  CHECK(link["bottleneck"] == true);
  CHECK(result["links"][2]["bottleneck"] == false);
  CHECK(result["upgrades"].size() == 2);

  const nlohmann::json& fairness = result["fairness"];
  check_numbers({fairness["throughput"], fairness["jain"], fairness["gini"]}, {20, 400.0 / 432, 16.0 / 120});
  check_numbers(fairness["lorenz_rates"], {4, 12, 20});
  check_numbers(fairness["lorenz_outcomes"], {std::log(4), std::log(32), std::log(256)});
}

TEST_CASE("Duplex links, modules and whole connections show in every format", "[report]") {
  // 3 connections of 10 against the link's direction need 25 more than is installed: 20 + 10 cost 11, 2 x 20 cost 14.
  const std::string spec = R"(unit Gbps
link l: a <-> b { installed = 5, modules = [(20, 7), (10, 4)], setup = 100 }
demand d: b -> a { connections = 3, minimum = 10 }
routing single
minimize cost
)";
  const nlohmann::json result = reported_json({"solve", "-"}, spec);
  const nlohmann::json& link = result["links"][0];
  CHECK(link["capacity"].is_null());
  CHECK(link["modules"].dump() == "[1,1]");
  CHECK(link.contains("reverse_price"));
  check_numbers({link["load"], link["reverse_load"], link["cost"]}, {0, 30, 111});
  CHECK(result["demands"][0]["outcome"].is_null());
  CHECK(result["demands"][0]["paths"][0]["connections"] == 3);
  CHECK(result["demands"][0]["paths"][0]["nodes"].dump() == R"(["b","a"])");
  for (const char* format : {"text", "html"}) {
    check_phrases(run_fairc({"solve", "-", "--format", format}, spec).out, {"1 x 20 Gbps + 1 x 10 Gbps + set-up"});
  }
  check_phrases(run_fairc({"solve", "-", "--table", "links"}, spec).out, {"1 x 20 Gbps + 1 x 10 Gbps + set-up,111,"});
}

TEST_CASE("A result with no rates keeps its fields and says why", "[report]") {
  const nlohmann::json infeasible = reported_json({"solve", "-"}, kShortOfBudget, 3);
  CHECK(infeasible["objectives"][0]["value"].is_null());
  CHECK(infeasible["cost"].is_null());
  CHECK(infeasible["demands"].dump() == "[]");
  CHECK(infeasible["links"].dump() == "[]");
  check_numbers(nlohmann::json::array({infeasible["conflict"]["least_budget"]}), {30});
  const nlohmann::json unbounded = reported_json({"solve", "-"}, kNothingLimits, 4);
  CHECK(unbounded["unbounded"]["demand"] == "d");
  CHECK(unbounded["unbounded"]["links"].dump() == R"(["l"])");
  CHECK(unbounded["unbounded"]["line"] == 2);

  for (const char* format : {"text", "csv", "html"}) {
    const Run run = run_fairc({"solve", "-", "--format", format}, kShortOfBudget);
    CHECK(run.exit_code == 3);
    check_phrases(run.out + run.err, {"infeasible", "at least 30"});
    CHECK(run_fairc({"solve", "-", "--format", format}, kNothingLimits).exit_code == 4);
  }
}

TEST_CASE("The paper's example reads at a glance", "[report]") {
  const Run run = run_fairc({"solve", source_path("tests/cases/paper-weighted.fair")});
  check_phrases(run.out, {"Status optimal", "100,000 on links and 30,000 in reserves, of a budget of 130,000",
                          "gold 1 7 10 300 kbps 0.84511 the budget", "150 kbps", "50 kbps", "Throughput 5,000 kbps",
                          "1 > 3 > 6 > 7 e2, e8, e14", "1 > 2 > 4 > 5 > 7", "the budget 1.4427e-5", "Method "});
}

TEST_CASE("A big network is summarised unless --full is given", "[report]") {
  std::string spec = "maximize leximin of rate\n";
  for (int i = 60; i > 0; --i)
    spec += fmt::format("link l{0}: a{0} -> b {{ capacity = {0} }}\ndemand d{0}: a{0} -> b\n", i);
  const std::string summary = run_fairc({"solve", "-"}, spec).out;
  check_phrases(summary, {"Demands (the slowest 12 of 60)", "d1 a1 b 1 ", "Links (the busiest 12 of 60)", "--full"});
  CHECK(summary.find("d30") == std::string::npos);
  const std::string full = run_fairc({"solve", "-", "--full"}, spec).out;
  check_phrases(full, {"d30 a30 b 30 ", "l30 a30 -> b 30 30 100% full"});
  CHECK(full.find("--full") == std::string::npos);
}

TEST_CASE("Names stay text in CSV and JSON", "[report]") {
  const auto table = [](const char* name) { return run_fairc({"solve", "-", "--table", name}, kAwkwardNames).out; };
  check_phrases(table("demands"), {"name,class,from,to,connections,rate,outcome,volume,held_by,unit,group\n",
                                   "\n'=1+1,,\"a,b\",東京,1,", "\n\"say \"\"hi\"\" & go\",,"});
  check_phrases(table("links"), {"\n'@SUM(A1),\"a,b\",東京,oneway,", ",full,"});
  check_phrases(table("paths"), {",1,\"a,b > 東京\",'@SUM(A1),,1\n"});
  CHECK(reported_json({"solve", "-"}, kAwkwardNames)["demands"][2]["name"] == "say \"hi\" & go");
}

TEST_CASE("--fail takes links out, and the demands that it cuts off still count", "[report]") {
  const std::string spec = R"(link north: a -> b { capacity = 5 }
link south: a -> b { capacity = 7 }
demand * -> *
maximize sum of rate
)";
  const nlohmann::json one = reported_json({"solve", "-", "--fail", "south"}, spec);
  check_numbers({one["demands"][0]["rate"], one["links"][1]["load"]}, {5, 0});
  CHECK(one["links"][1]["failed"] == true);
  const nlohmann::json both = reported_json({"solve", "--fail", "south", "--fail", "north", "-"}, spec);
  CHECK(both["demands"][0]["rate"] == 0);
  CHECK(both["demands"][0]["held_by"].dump() == R"(["no_path"])");
  const Run misspelt = run_fairc({"solve", "-", "--fail", "nort"}, spec);
  CHECK(misspelt.exit_code == 2);
  check_phrases(misspelt.err, {"no link is called 'nort'; did you mean 'north'?"});
}

TEST_CASE("compare measures the throughput given up against the most that can be carried", "[compare]") {
  const nlohmann::json comparison =
      reported_json({"compare", "-", "leximin of rate", "maximize sum of log(rate)"}, kParkingLotOfTwelve);
  const nlohmann::json& results = comparison["results"];
  CHECK(comparison["most_throughput_proved"] == true);
  check_numbers(results[0]["rates"], {6, 6, 6});
  check_numbers(results[1]["rates"], {4, 8, 8});
  check_numbers({comparison["most_throughput"], results[0]["throughput_given_up"], results[1]["part_given_up"]},
                {24, 6, 1.0 / 6});
  CHECK(results[0]["dominates"].empty());
  CHECK(results[1]["dominates"].empty());
}

TEST_CASE("compare finds dominance and majorization", "[compare]") {
  // (6, 6) and (8, 4) share one total; (1, 1) has less.
  const std::string spec = R"(link l: a -> b { capacity = 12, cost = 1 }
class gold
demand first: a -> b { class = gold, weight = 2, minimum = 1, reservation = 1, aspiration = 2 }
demand second: a -> b { minimum = 1, reservation = 2, aspiration = 4 }
)";
  const std::vector<std::string> command{"compare", "-", "leximin of rate", "sum of log(rate)", "minimize cost"};
  const nlohmann::json results = reported_json(command, spec)["results"];
  CHECK(results[0]["dominates"].dump() == "[1,2]");
  CHECK(results[0]["majorizes"].dump() == "[]");
  CHECK(results[1]["dominates"].dump() == "[2]");
  CHECK(results[1]["majorizes"].dump() == "[0]");
  CHECK(results[2]["majorizes"].dump() == "[]");

  const auto in_format = [&](const char* format) {
    std::vector<std::string> arguments = command;
    arguments.insert(arguments.end(), {"--format", format});
    return run_fairc(arguments, spec).out;
  };
  check_phrases(in_format("text"), {"A Lorenz-dominates B, and B majorizes A", "A Lorenz-dominates C.", "first 6 8 1"});
  check_phrases(in_format("html"), {"B majorizes A", "Lorenz curves of the rates"});
  check_phrases(in_format("csv"), {",minimize cost,maximize leximin of rate,,0,split,"});

  // The achievements are (2, 2) at the rates (4, 8), and (3, 1) at (8, 4).
  const nlohmann::json by_outcome =
      reported_json({"compare", "-", "leximin of achievement", "sum of achievement"}, spec);
  CHECK(by_outcome["common_outcome"] == "achievement");
  check_numbers(by_outcome["results"][0]["lorenz_outcomes"], {2, 4});
  check_numbers(by_outcome["results"][1]["lorenz_outcomes"], {1, 4});
  CHECK(by_outcome["results"][0]["dominates"].dump() == "[]");
  CHECK(by_outcome["results"][0]["outcomes_dominate"].dump() == "[1]");
  CHECK(by_outcome["results"][1]["outcomes_majorize"].dump() == "[0]");
}

TEST_CASE("compare keeps going past an objective that has no answer, but not past a mistake", "[compare]") {
  const std::vector<std::string> failing{"compare", "-", "sum of log(rate)", "leximin of rate", "--fail", "ab"};
  const nlohmann::json results = reported_json(failing, kParkingLotOfTwelve)["results"];
  CHECK(results[0]["status"] == "infeasible");
  CHECK(results[0]["throughput"].is_null());
  check_numbers(results[1]["rates"], {0, 0, 12});
  for (const char* format : {"text", "json", "csv", "html"}) {
    CHECK(run_fairc({"compare", "-", "min of rate", "sum of rate", "--format", format}, kShortOfBudget).exit_code == 3);
  }
  const Run mistaken = run_fairc({"compare", "-", "leximin of rate", "sum of rte"}, kParkingLotOfTwelve);
  CHECK(mistaken.exit_code == 2);
  CHECK(mistaken.out.empty());
}
