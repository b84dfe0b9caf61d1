#include <nlohmann/json.hpp>

#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

namespace fairc::testing {
namespace {

// The cheapest plan opens ab and bc: one module on the first, and a size of 2 on the second.
constexpr std::string_view kTriangleForSale = R"(unit Gbps
link ab: a <-> b { modules = [(10, 100)] }
link bc: b <-> c { cost = 5, installed = 1 }
link ca: c <-> a { setup = 150 }
link cd: c <-> d { capacity = 7 }
)";
constexpr std::string_view kPlannedTraffic = R"(demand first: a -> b { minimum = 7, maximum = 7 }
demand second: a -> c { minimum = 2, maximum = 2 }
minimize cost
)";

struct StoredPlan {
  StoredPlan() { REQUIRE(run_fairc({"solve", spec_with(kPlannedTraffic), "-o", plan}).exit_code == 0); }
  [[nodiscard]] std::string spec_with(std::string_view rest) const {
    return scratch.write("net.fair", std::string(kTriangleForSale).append(rest));
  }
  [[nodiscard]] nlohmann::json tried(std::vector<std::string> arguments) const {
    arguments.insert(arguments.end(), {"--design", plan, "--format", "json"});
    const Run run = run_fairc(arguments);
    INFO(run.err);
    REQUIRE(run.exit_code == 0);
    CHECK(run.err.find("anew") == std::string::npos);
    return nlohmann::json::parse(run.out);
  }

  Scratch scratch;
  std::string plan = scratch.path("plan.json");
};

TEST_CASE_METHOD(StoredPlan, "A stored design carries other traffic on what it bought", "[design]") {
  const std::string spec = spec_with("demand a -> b\ndemand b -> c\ndemand c -> d\nmaximize leximin of rate\n");
  const nlohmann::json result = tried({"solve", spec});
  CHECK(result["cost"] == 0);
  CHECK(result["demands"][0]["rate"].get<double>() == Approx(10));
  CHECK(result["demands"][1]["rate"].get<double>() == Approx(2));
  CHECK(result["demands"][2]["rate"].get<double>() == Approx(7));
  CHECK(run_fairc({"verify", spec, scratch.write("tried.json", result.dump()), "--design", plan}).exit_code == 0);
  CHECK(tried({"compare", spec, "sum of rate"})["results"][0]["throughput"].get<double>() == Approx(19));

  const std::string peak = spec_with("demand b -> c { minimum = 3 }\nminimize utilization\n");
  CHECK(tried({"solve", peak})["objectives"][0]["value"].get<double>() == Approx(1.5));
}

TEST_CASE_METHOD(StoredPlan, "A stored tree does not survive a cut", "[design]") {
  const std::string spec = spec_with("demand a -> c { maximum = 5 }\nmaximize sum of rate\n");
  CHECK(run_fairc({"solve", spec, "--fail", "ab"}).err.find("--design") != std::string::npos);
  CHECK(tried({"solve", spec, "--fail", "ab"})["demands"][0]["rate"] == 0);
  const nlohmann::json rows = tried({"sweep", spec, "--failures"})["rows"];
  const std::vector<double> expected{0, 0, 2, 2};
  REQUIRE(rows.size() == expected.size());
  for (std::size_t row = 0; row < rows.size(); ++row)
    CHECK(rows[row]["throughput"].get<double>() == Approx(expected[row]));
}

TEST_CASE_METHOD(StoredPlan, "A design for another network is refused", "[design]") {
  const std::string rest = "demand a -> b { maximum = 1 }\nmaximize sum of rate\n";
  const auto refusal = [&](const std::string& spec, const std::string& design) {
    const Run run = run_fairc({"solve", spec, "--design", design});
    CHECK(run.exit_code == 2);
    return run.err;
  };
  CHECK_THAT(refusal(spec_with(rest + "link bd: b -> d"), plan), Catch::Contains("the result has no link 'bd'"));
  CHECK_THAT(refusal(spec_with(rest + "link ab { modules = [(1, 1), (2, 1)] }"), plan),
             Catch::Contains("other modules"));
  const auto small = [&](const std::string& head) { return scratch.write("small.fair", head + "\n" + rest); };
  CHECK_THAT(refusal(small("unit Gbps\nlink ab: a <-> b"), plan), Catch::Contains("the spec has no link 'bc'"));
  CHECK_THAT(refusal(small("unit Gbps\nlink bc: a <-> b"), plan), Catch::Contains("other ends"));
  CHECK_THAT(refusal(small("unit Mbps\nlink ab: a <-> b"), plan), Catch::Contains("in Gbps"));
  for (const char* text : {"", "[]", R"({"status": "infeasible"})", R"({"status": "optimal", "links": [1]})"})
    CHECK_THAT(refusal(spec_with(rest), scratch.write("bad.json", text)), Catch::Contains("--design"));

  const std::string before = file_content(plan);
  CHECK(run_fairc({"solve", spec_with(rest), "--design", plan, "-o", plan}).exit_code == 2);
  CHECK(file_content(plan) == before);
}

TEST_CASE("A stored plan grows period by period", "[design][scenarios]") {
  const Scratch scratch;
  // The second period needs 10 more and a module. Its budget pays for the module and 7.5, so the first buys 12.5; or
  // for 8, and the first buys 12 and both modules, which costs the same. The third needs 40 and three modules.
  const std::string network = "link ab: a -> b { cost = 1 }\nlink cd: c -> d { modules = [(15, 0.5)] }\n";
  const std::string plan = scratch.path("plan.json");
  REQUIRE(run_fairc({"solve", "-", "-o", plan}, network + R"(demand x: a -> b { volume = 10, minimum = 100% }
demand y: c -> d { volume = 10, minimum = 100% }
period first
period second { scale = 2, budget = 4, price_factor = 0.5 }
period third { scale = 4, price_factor = 0.25 }
minimize cost)")
              .exit_code == 0);
  const auto tried = [&](const std::vector<std::string>& command, const std::string& periods) {
    std::vector<std::string> words = command;
    words.insert(words.end(), {"-", "--design", plan, "--format", "json"});
    return run_fairc(words,
                     network + "demand x: a -> b\ndemand y: c -> d\n" + periods + "\nmaximize sum of rate on average");
  };
  const auto value = [&](const std::string& periods) {
    return nlohmann::json::parse(tried({"solve"}, periods).out)["objectives"][0]["value"].get<double>();
  };
  CHECK(value("") == Approx(40 + 45));
  CHECK(value("period second") == Approx(20 + 30));
  CHECK(value("period second\nperiod third") == Approx((50 + 85) / 2.0));
  const auto rows = nlohmann::json::parse(tried({"sweep", "--scenarios"}, "period first\nperiod second").out)["rows"];
  CHECK(rows[0]["rates"][0].get<double>() >= Approx(12));
  CHECK(rows[0]["rates"][0].get<double>() <= Approx(12.5));
  CHECK(rows[1]["rates"][0].get<double>() == Approx(20));

  CHECK_THAT(tried({"solve"}, "period fourth").err, Catch::Contains("no period 'fourth'"));
  CHECK_THAT(tried({"solve"}, "period third\nperiod first").err, Catch::Contains("'first' comes before 'third'"));
}

TEST_CASE_METHOD(StoredPlan, "A plan without periods is there in all of them", "[design][scenarios]") {
  const std::string spec = spec_with("demand a -> b\nperiod one\nperiod two\nmaximize min of rate\n");
  CHECK(tried({"solve", spec})["objectives"][0]["value"].get<double>() == Approx(10));
}

}  // namespace
}  // namespace fairc::testing
