// What reports say of plans with scenarios, against numbers that are worked out here.
#include <fmt/core.h>

#include "tests/cli/report/report_checks.hpp"

namespace fairc::testing {
namespace {

using NameList = std::vector<std::string>;

/// Unprotected, `d` takes the direct link and the spur: 10 + 10. Without the direct link, half goes round: 2 * 5 * 2.
constexpr std::string_view kSpurAndTriangle = R"(unit Mbps
link direct: a -> b { cost = 1, probability = 0.01 }
link out: a -> c { cost = 2 }
link back: c -> b { cost = 2 }
link spur: far -> a { cost = 1, probability = 0.002 }
demand d: far -> b { volume = 10, minimum = 100%, failure_minimum = 50% }
failure cable { links = [direct], probability = 0.01 }
failure digger { links = [spur], probability = 0.002 }
minimize cost
)";

/// The second year needs 10 more, but its budget pays for only 8 at half price.
constexpr std::string_view kEarlyPurchase = R"(
link ab: a <-> b { cost = 1, setup = 5 }
demand d: a -> b { volume = 10, minimum = 100% }
period first
period second { scale = 2, budget = 4, price_factor = 0.5 }
minimize cost
)";

/// By day `x` and `y` share 12, or 6 after the fire. By night `y` is absent, and `x` asks for 20.
constexpr std::string_view kAbsentByNight = R"(
link p: s -> t { capacity = 6 }
link q: s -> t { capacity = 6 }
demand x: s -> t { volume = 10, maximum = 100% }
demand y: s -> t { volume = 5, maximum = 100% }
traffic night { volumes = [(x, 20), (y, 0)] }
traffic day
failure fire { links = [p] }
maximize leximin of share
)";

std::string plan_report(std::string_view spec, std::vector<std::string> options = {}) {
  options.insert(options.begin(), {"solve", "-"});
  const Run run = run_fairc(options, spec);
  INFO(run.err);
  REQUIRE(run.exit_code == 0);
  return run.out;
}

TEST_CASE("A plan's report says what sets each size, who is cut off, and what protection costs", "[plan]") {
  const nlohmann::json result = reported_json({"solve", "-"}, kSpurAndTriangle);
  CHECK(result["cost"].get<double>() == Approx(35));  // The way round is there anyway, so `direct` needs only 5
  CHECK(result["protection"]["unprotected_cost"].get<double>() == Approx(20));
  CHECK(result["protection"]["extra_cost"].get<double>() == Approx(15));
  const nlohmann::json& demand = result["demands"][0];
  CHECK(demand["availability"].get<double>() == Approx(0.998));
  CHECK(demand["scenarios_up"] == 2);
  CHECK(demand["scenarios_present"] == 3);
  CHECK(demand["cut_off_by"] == NameList{"digger"});
  CHECK(demand["worst_case"]["scenario"] == "cable");
  CHECK(demand["worst_case"]["share"].get<double>() == Approx(0.5));
  CHECK(result["links"][3]["peak_scenario"] == "intact");
  CHECK(result["scenarios"][2]["cut_off"] == NameList{"d"});
  CHECK(result["scenarios"][2]["failed_links"] == NameList{"spur"});
  CHECK(result["scenarios"][0]["time"].get<double>() == Approx(0.988));
  CHECK(result["periods"].size() == 1);
  CHECK(result["periods"][0]["name"].is_null());

  check_phrases(plan_report(kSpurAndTriangle),
                {"Scenarios 3: intact and in 2 failures", "d is up 99.8% of the time", "demand d, in failure digger",
                 "d gets 5 Mbps, 50% of its volume, in scenario cable",
                 "spends 15 (75%) more than the 20 of a plan without failures", "digger 0.2% 1 d",
                 "d 99.8% 2 of 3 digger 5 Mbps 50% cable", "Demands when intact"});
  check_phrases(plan_report(kSpurAndTriangle, {"--format", "html"}),
                {"id=\"cut-off\"", "id=\"availability\"", "id=\"scenarios\"", "more than the 20 without failures"});
  check_phrases(plan_report(kSpurAndTriangle, {"--table", "rates"}),
                {"scenario,period,traffic,failure,demand,state,rate,volume,share,unit\n",
                 "digger,,,digger,d,cut_off,0,10,0,Mbps\n"});
  check_phrases(plan_report(kSpurAndTriangle, {"--table", "scenarios"}), {"digger,,,digger,spur,0.002"});
}

TEST_CASE("A plan's report says what to buy in which period", "[plan]") {
  const nlohmann::json periods = reported_json({"solve", "-"}, kEarlyPurchase)["periods"];
  const auto of_link = [&](const char* key) {
    return nlohmann::json::array({periods[0]["links"][0][key], periods[1]["links"][0][key]});
  };
  check_numbers(of_link("size"), {10, 20});
  check_numbers(of_link("bought"), {12, 8});
  check_numbers(of_link("cost"), {17, 4});
  CHECK(of_link("setup") == std::vector{true, false});
  check_phrases(plan_report(kEarlyPurchase),
                {"What to buy in first\n link ends needs buy cost\n ab a <-> b 10 12 + set-up 17\n",
                 "What to buy in second\n link ends needs buy cost\n ab a <-> b 20 8 4\n", "second 2 0.5 4 4"});
  check_phrases(plan_report(kEarlyPurchase, {"--table", "periods"}), {"\nfirst,ab,a,b,", ",1,12 + set-up,"});
  check_phrases(plan_report(kEarlyPurchase, {"--table", "links"}), {",20 + set-up,", ",second\n"});
}

TEST_CASE("A design's link is as full as in its fullest period", "[plan]") {
  const Scratch scratch;
  const std::string design = scratch.write("plan.json", plan_report(kEarlyPurchase, {"--format", "json"}));
  const Run run = run_fairc({"solve", "-", "--design", design}, R"(
link ab: a <-> b { cost = 1, setup = 5 }
demand d: a -> b { volume = 15, minimum = 100% }
period first
period second { scale = 1.2 }
minimize utilization)");
  check_phrases(run.err, {"link ab carries 125% of its capacity in scenario first"});  // 15 of 12, and then 18 of 20
  check_phrases(run.out, {"ab a <-> b 15 0 18 second 20 125% over"});
}

TEST_CASE("What describes the first scenario leaves out those who are absent from it", "[plan]") {
  // x has 6 of 20 in night/fire. In day/fire it needs no more than that share, which leaves y 3 of 5.
  const nlohmann::json result = reported_json({"solve", "-"}, kAbsentByNight);
  CHECK(result["objectives"][0]["outcomes"]["x"].get<double>() == Approx(0.3));
  CHECK(result["objectives"][0]["outcomes"]["y"].get<double>() == Approx(0.6));
  CHECK(result["demands"][0]["outcome"].get<double>() == Approx(0.6));
  CHECK(result["demands"][0]["held_by"] == NameList{"links"});
  CHECK(result["demands"][1]["outcome"].is_null());
  CHECK(result["demands"][1]["availability"].is_null());
  CHECK(result["demands"][1]["scenarios_present"] == 2);
  CHECK(result["fairness"]["unserved"] == 0);
  CHECK(result["fairness"]["outcomes"][0]["worst_off"] == NameList{"x", "y"});
  CHECK(result["protection"]["unprotected_values"][0].get<double>() == Approx(0.6));

  const std::string text = plan_report(kAbsentByNight);
  check_phrases(text, {"Throughput 12 in night when intact", "by share at worst: 30% to 60%",
                       "x s t 12 60% links p and q", "without failures the objective would be 0.6, which is 0.3 more"});
  CHECK(text.find("Unserved") == std::string::npos);
  check_phrases(plan_report(kAbsentByNight, {"--table", "rates"}), {"night,,night,,y,absent,0,0,,\n"});
  check_phrases(plan_report(kAbsentByNight, {"--table", "parties"}), {"\n1,demand,y,1,1,0,0."});
}

TEST_CASE("A plan's warnings name the scenario and those who are cut off", "[plan]") {
  const Run over = run_fairc({"solve", "-"}, R"(
link p: s <-> t { capacity = 10, max_utilization = 70%, failure_utilization = 90% }
link q: s <-> t { capacity = 20 }
demand d: t -> s { minimum = 12 }
failure fire { links = [q] }
node s { max_received = 15 }
minimize utilization)");
  check_phrases(over.err, {"link p carries 120% of its capacity in scenario fire, above its ceiling of 90%"});
  check_phrases(over.out,
                {"120% at the peak, on link p in scenario fire", "the max_received of node s 15 12 80% intact"});

  const Run logarithm = run_fairc({"solve", "-"}, R"(
link only: s -> t { capacity = 10, probability = 0.2 }
demand d: s -> t
failures each link
maximize sum of log(rate) on average)");
  check_phrases(logarithm.err, {"leaves out the time in which demand d is cut off"});
}

TEST_CASE("A short report still counts all who are cut off", "[plan]") {
  std::string spec = "failures each link\nminimize cost\n";
  for (int i = 0; i < 45; ++i)
    spec += fmt::format("link s{0}: hub -> n{0} {{ cost = 1 }}\ndemand d{0}: hub -> n{0} {{ minimum = 1 }}\n", i);
  check_phrases(plan_report(spec),
                {"d7 and 37 more, in failures s0, s1, s2 and 42 more", "Cut off (the worst 12 of 45)",
                 "the worst, d0, is up in 45 of 46 scenarios", "Scenarios (the hardest 12 of 46)"});
}

TEST_CASE("verify passes a plan that solve wrote, also with a link taken out", "[plan][verify]") {
  const Scratch scratch;
  const std::string protection = GENERATE("", "recovery dedicated\n", "recovery dedicated\nrouting single\n");
  const std::string spec = scratch.write("net.fair", std::string(kSpurAndTriangle) + protection);
  for (const NameList& options : {NameList{}, NameList{"--fail", "direct"}}) {
    NameList arguments{"solve", spec, "--format", "json"};
    arguments.insert(arguments.end(), options.begin(), options.end());
    const std::string result = run_fairc(arguments).out;
    const Run passed = run_fairc({"verify", spec, "-"}, result);
    check_phrases(passed.out, {"The result passes", options.empty() ? "in 3 scenarios" : "in 2 scenarios"});
    nlohmann::json tampered = nlohmann::json::parse(result);
    tampered["scenarios"].back()["cut_off"].clear();
    const Run refused = run_fairc({"verify", spec, "-"}, tampered.dump());
    CHECK(refused.exit_code == 1);
    check_phrases(refused.out, {"cut-off-mismatch: in scenario digger, demand d"});
  }
}

}  // namespace
}  // namespace fairc::testing
