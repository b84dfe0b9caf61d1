// What a report says around the optimum: sizes that were bought, the worth of more, fairness, failures and options.
#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "tests/cli/report/report_checks.hpp"

namespace fairc::testing {
namespace {

/// One module on each link gives both demands 5. Each further one on ab adds 5, until bc needs another too.
constexpr std::string_view kBoughtLinks = R"(unit Gbps
param B = 200
link ab: a <-> b { modules = [(10, 100)] }
link bc: b <-> c { modules = [(10, 100)] }
link spare: c <-> a { modules = [(10, 9000)] }
demand near: a -> b
demand far: a -> c
budget B
maximize leximin of rate
)";

void check_absent(const std::string& text, const std::vector<std::string>& phrases) {
  for (const std::string& phrase : phrases) CHECK_THAT(text, !Catch::Contains(phrase));
}

}  // namespace

TEST_CASE("A link that is bought in modules has a size, and can be full", "[report]") {
  const nlohmann::json links = reported_json({"solve", "-"}, kBoughtLinks)["links"];
  check_numbers({links[0]["available"], links[0]["utilisation"], links[1]["utilisation"]}, {10, 1, 0.5});
  CHECK(links[0]["bottleneck"] == true);
  CHECK(links[1]["bottleneck"] == false);
  CHECK(links[2]["bottleneck"] == false);
  CHECK(links[2]["utilisation"].is_null());
  check_phrases(run_fairc({"solve", "-"}, kBoughtLinks).out,
                {"Bottlenecks ab\n", "10 100% 100 full", "the budget and link ab"});
  check_phrases(run_fairc({"solve", "-", "--table", "links"}, kBoughtLinks).out, {",1,full,1 x 10 Gbps,", ",0.5,,"});
  check_phrases(run_fairc({"solve", "-", "--format", "html"}, kBoughtLinks).out, {"link full", "built for 10 Gbps"});
  CHECK(reported_json({"sweep", "-", "--over", "B=200"}, kBoughtLinks)["rows"][0]["bottlenecks"] == 1);
}

TEST_CASE("With integer choices, the next purchase is found by solving again", "[report]") {
  // At 300 the rates are 10 and 10. One more module on ab leaves the worst at 10, and raises the other to 20.
  const auto [budget, next, rank, before, after] = GENERATE(table<int, int, int, double, double>(
      {{199, 200, 1, 0, 5}, {200, 300, 1, 5, 10}, {299, 300, 1, 5, 10}, {300, 400, 2, 10, 20}}));
  const std::vector<std::string> command{"solve", "-", "--probe-prices", "-D", fmt::format("B={}", budget)};
  const nlohmann::json result = reported_json(command, kBoughtLinks);
  const nlohmann::json& step = result["next_steps"][0];
  CHECK(step["verdict"] == "helps");
  CHECK(step["least"] == true);
  check_numbers({step["budget"], step["rank"], step["before"], step["after"]}, {1.0 * next, 1.0 * rank, before, after});
  CHECK(result["budget_worth"]["gain"].is_null());
  CHECK(result["budget_worth"]["loss"].is_null());
  const std::string text = run_fairc(command, kBoughtLinks).out;
  check_phrases(text, {fmt::format("a budget of {} ({} more)", next, next - budget)});
  check_absent(text, {"less is infeasible", "more gains"});
}

TEST_CASE("The next purchase may need several links, or there may be none", "[report]") {
  const auto next_step = [](std::string_view demand) {
    return reported_json({"solve", "-", "--probe-prices"},
                         fmt::format("link a -> b {{ modules = [(10, 70)] }}\nlink b -> c {{ modules = [(10, 40)] }}\n"
                                     "link c -> d {{ setup = 3 }}\n{}\nbudget 115\nmaximize sum of rate",
                                     demand))["next_steps"][0];
  };
  const nlohmann::json both = next_step("demand a -> d");
  check_numbers({both["budget"], both["after"]}, {223, 20});
  CHECK(both["purchases"].size() == 2);
  const nlohmann::json none = next_step("demand a -> d { maximum = 10 }");
  CHECK(none["verdict"] == "does_not_help");
  CHECK(none["budget"].is_null());
}

TEST_CASE("More capacity may let a single path move, which no slope shows", "[report]") {
  // The demand takes `wide`, and `narrow` is filled by the other. Doubled, `narrow` carries 12 and `wide` is left over.
  const std::string spec = R"(link narrow: a -> b { capacity = 6 }
link wide: a -> b { capacity = 7 }
demand big: a -> b { weight = 2 }
demand small: a -> b
routing single
maximize sum of rate)";
  const nlohmann::json steps = reported_json({"solve", "-", "--probe-prices"}, spec)["next_steps"];
  REQUIRE(steps.size() == 2);
  for (const nlohmann::json& step : steps)
    check_numbers({step["before"], step["after"]}, {20, step["link"] == "narrow" ? 31.0 : 34.0});
}

TEST_CASE("Upgrades are priced for every stage, and beyond a leximin's worst outcome", "[report]") {
  const std::string priorities = R"(class gold { maximum = 10 }
class bronze
link ab: a -> b { capacity = 30, cost = 2 }
demand voice: a -> b { class = gold }
demand backup: a -> b { class = bronze, connections = 4 }
maximize leximin of rate over gold then maximize leximin of rate over bronze then minimize cost)";
  check_numbers(reported_json({"solve", "-", "--probe-prices"}, priorities)["upgrades"][0]["stage_gains"],
                {0, 0.25, -2});
  check_phrases(run_fairc({"solve", "-", "--probe-prices"}, priorities).out,
                {"objective 2 objective 3", "ab (a -> b) 0 0.25 -2"});

  const nlohmann::json upgrades = reported_json({"solve", "-", "--probe-prices"}, R"(link a -> b { capacity = 1 }
link b -> c { capacity = 6 }
demand a -> b
demand b -> c { connections = 2 }
maximize leximin of rate)")["upgrades"];
  CHECK(!upgrades[0].contains("level_gain"));
  check_numbers({upgrades[1]["level_gain"]["rank"], upgrades[1]["level_gain"]["gain"]}, {2, 0.5});
}

TEST_CASE("Links that tie are all named, and priced alike", "[report]") {
  const auto [objective, joint_gain] =
      GENERATE(table<std::string, double>({{"leximin of rate", 0.5}, {"min of rate", 0.5}, {"worst(2) of rate", 0.5}}));
  const std::string solver = GENERATE("auto", "glpk");
  std::string spec = "demand through: n0 -> n3\nmaximize " + objective + "\n";
  for (int i = 0; i < 3; ++i)
    spec += fmt::format("link l{0}: n{0} -> n{1} {{ capacity = 10 }}\ndemand n{0} -> n{1}\n", i, i + 1);
  const nlohmann::json result = reported_json({"solve", "-", "--probe-prices", "--solver", solver}, spec);
  INFO(objective << result.dump());
  CHECK(result["demands"][0]["holding_links"] == nlohmann::json{"l0", "l1", "l2"});
  for (int i = 0; i < 3; ++i) {
    const nlohmann::json& upgrade = result["upgrades"][i];
    check_numbers({result["links"][i]["price"], upgrade["price"], upgrade["gain"], upgrade["tied_gain"]},
                  {joint_gain / 3, joint_gain / 3, 0, joint_gain});
    CHECK(upgrade["tied_with"].size() == 2);
  }
  const Scratch scratch;
  CHECK(run_fairc({"verify", scratch.write("net.fair", spec), "-"}, result.dump()).exit_code == 0);
}

TEST_CASE("Ties are named in a network that is too large to probe", "[report]") {
  std::string spec = "demand through: n0 -> n30\nmaximize leximin of rate\n";
  for (int i = 0; i < 30; ++i) {
    spec +=
        fmt::format("link n{0} -> n{1} {{ capacity = {2} }}\ndemand n{0} -> n{1}\n", i, i + 1, i % 3 == 0 ? 10 : 12);
  }
  CHECK(reported_json({"solve", "-"}, spec)["demands"][0]["holding_links"].size() == 10);
}

TEST_CASE("Fairness is measured by the objective's outcome as well as by rate", "[report]") {
  const std::string equal_shares = R"(link a -> b { capacity = 55 }
demand big: a -> b { volume = 100 }
demand small: a -> b { volume = 10 }
maximize leximin of share)";
  const nlohmann::json fairness = reported_json({"solve", "-"}, equal_shares)["fairness"];
  check_numbers({fairness["jain"], fairness["outcomes"][0]["jain"], fairness["outcomes"][0]["least"]},
                {3025.0 / 5050, 1, 0.5});
  check_phrases(run_fairc({"solve", "-"}, equal_shares).out,
                {"by share: 50% for all, Jain's index 1.000", "by rate: Jain's index 0.599"});

  // Demand i gets i, of a volume of i²: the fastest is the worst off.
  std::string spec = "maximize leximin of share\n";
  for (int i = 1; i <= 50; ++i) {
    spec += fmt::format("link a{0} -> b {{ capacity = {0} }}\ndemand d{0}: a{0} -> b {{ volume = {1} }}\n", i, i * i);
  }
  CHECK(reported_json({"solve", "-"}, spec)["fairness"]["outcomes"][0]["worst_off"][0] == "d50");
  check_phrases(run_fairc({"solve", "-"}, spec).out,
                {"Worst off by share: d50 (2%), d49", "Demands by share (the worst-off 12 of 50)", "d50 a50 b 50 2%",
                 "d1 a1 b 1 100%"});
}

TEST_CASE("Demands that get nothing are counted, and all zeros are not called fair", "[report]") {
  const std::string spec = R"(link ab: a -> b { capacity = 10 }
link bc: b -> c { capacity = 10 }
demand a -> c
demand a -> b
demand b -> c
maximize sum of rate)";
  CHECK(reported_json({"solve", "-"}, spec)["fairness"]["unserved"] == 1);
  check_phrases(run_fairc({"solve", "-"}, spec).out, {"1 of 3 demands gets nothing: a-c"});
  const std::vector<std::string> dark{"solve", "-", "--fail", "ab", "--fail", "bc"};
  nlohmann::json result = reported_json(dark, spec);
  CHECK(result["fairness"]["jain"].is_null());
  check_absent(run_fairc(dark, spec).out, {"1.000", "nan"});

  const Scratch scratch;
  const auto verdict = [&] {
    return run_fairc({"verify", scratch.write("net.fair", spec), "-"}, result.dump()).exit_code;
  };
  CHECK(verdict() == 0);
  result["fairness"]["jain"] = 1;  // As fairc 0.1.0 wrote it
  CHECK(verdict() == 0);
  result["fairness"]["jain"] = 0.5;
  CHECK(verdict() == 1);
}

TEST_CASE("A failure in a network that is bought anew comes with a warning", "[report]") {
  const auto [attributes, warns] =
      GENERATE(table<std::string, bool>({{"modules = [(10, 100)]", true},
                                         {"cost = 1", true},
                                         {"setup = 5", true},
                                         {"usage_cost = 1", false},
                                         {"cost = 1, installed = 9, capacity = 9", false}}));
  const std::string spec = fmt::format(
      "link x: a -> b {{ {0} }}\nlink y: a -> b {{ {0} }}\ndemand a -> b {{ minimum = 1 }}\nminimize cost", attributes);
  const Scratch scratch;
  const std::string shard = scratch.path("all.shard");
  for (const std::vector<std::string>& command : {std::vector<std::string>{"solve", "-", "--fail", "x"},
                                                  {"solve", "-", "--fail", "x", "--format", "json"},
                                                  {"solve", "-", "--fail", "x", "--format", "html"},
                                                  {"sweep", "-", "--failures"},
                                                  {"sweep", "-", "--failures", "--format", "json"},
                                                  {"sweep", "-", "--failures", "--shard", "1/1", "-o", shard},
                                                  {"merge", shard}}) {
    const Run run = run_fairc(command, spec);
    INFO(attributes << command.back() << run.err);
    CHECK(run.exit_code == 0);
    CHECK((run.err.find("warning: each solve with a failed link buys") != std::string::npos) == warns);
    if (!run.out.empty()) CHECK((run.out.find(" anew") != std::string::npos) == warns);
  }
  CHECK(run_fairc({"solve", "-"}, spec).err.empty());
}

TEST_CASE("A sweep says so where the objective itself varies", "[report]") {
  const auto spec = [](std::string_view objective) {
    return fmt::format("param A = 1\nlink a -> b {{ capacity = 10 * A }}\ndemand a -> b\ndemand a -> b\nmaximize {}",
                       objective);
  };
  const std::vector<std::string> command{"sweep", "-", "--over", "A=1,2"};
  const nlohmann::json sweep = reported_json(command, spec("sum of alpha(A)"));
  CHECK(sweep["objectives"][0] == "maximize sum of alpha(A)");
  CHECK(sweep["rows"][1]["objectives"][0]["text"] == "maximize sum of alpha(2)");
  CHECK(reported_json(command, spec("worst(A) of alpha(A / 4)"))["objectives"][0] == "maximize worst(A) of alpha(...)");
  check_phrases(run_fairc(command, spec("sum of alpha(A)")).out, {"cannot be compared", "alpha(2) -0.2 "});
  check_absent(run_fairc(command, spec("sum of alpha(2)")).out, {"cannot be compared"});
}

TEST_CASE("An option that changes nothing gets a warning", "[report]") {
  using Words = std::vector<std::string>;
  const std::string spec =
      "param C = 1\nparam idle = 1\nlink a -> b { capacity = C }\ndemand a -> b\nmaximize sum of rate";
  for (const Words& command : {Words{"solve", "-", "--gap", "0.1"},
                               {"solve", "-", "--full", "--format", "json"},
                               {"solve", "-", "--probe-prices", "--format", "csv"},
                               {"solve", "-", "-D", "idle=2"},
                               {"sweep", "-", "--over", "idle=1,2"},
                               {"compare", "-", "sum of rate", "min of rate", "--gap", "0.1"},
                               {"emit", "-", "--segments", "8"},
                               {"emit", "-", "--time-limit", "8"},
                               {"emit", "-", "--solver", "glpk"}}) {
    const Run run = run_fairc(command, spec);
    INFO(command[0] << ' ' << command[2]);
    CHECK(run.exit_code == 0);
    CHECK_THAT(run.err, Catch::Contains("warning") && Catch::Contains("changes nothing"));
  }
  CHECK(run_fairc({"solve", "-", "-D", "C=2", "--full", "--probe-prices", "--time-limit", "90"}, spec).err.empty());
  CHECK(run_fairc({"solve", "-", "--gap", "0.1"}, spec + "\nrouting single").err.empty());
  CHECK(run_fairc({"solve", "-", "--gap", "1e-6"}, spec).err.empty());
}

}  // namespace fairc::testing
