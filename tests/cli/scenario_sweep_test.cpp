#include <nlohmann/json.hpp>

#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"

namespace fairc::testing {
namespace {

// Two links share the way to b, and c hangs on one. By night, y is absent.
const std::string kNightThenDay = R"(param C = 6
link p: a -> b { capacity = C }
link q: a -> b { capacity = 4 }
link spur: b -> c { capacity = 100 }
demand x: a -> b { volume = 4, minimum = 50% }
demand y: a -> c { volume = 6, minimum = 50% }
traffic night { weight = 3, volumes = [(y, 0)] }
traffic day
failures each link { probability = 0.1 }
)";

nlohmann::json report_as_json(std::vector<std::string> arguments, const std::string& spec) {
  arguments.insert(arguments.end(), {"--format", "json"});
  const Run run = run_fairc(arguments, spec);
  INFO(run.err);
  REQUIRE(run.exit_code == 0);
  return nlohmann::json::parse(run.out);
}

double figure(const nlohmann::json& value) { return value.get<double>(); }

TEST_CASE("each scenario is a row, and the summary says where the minimums are met", "[sweep][scenarios]") {
  const std::string spec = kNightThenDay + "maximize leximin of share";
  const nlohmann::json sweep = report_as_json({"sweep", "-", "--scenarios"}, spec);
  const nlohmann::json& rows = sweep["rows"];
  REQUIRE(rows.size() == 8);
  const std::vector<double> shares{2.5, 1, 1.5, 2.5, 1, 0, 0.6, 2.5};
  for (std::size_t r = 0; r < rows.size(); ++r) {
    CHECK(rows[r]["minimums_met"] == (shares[r] > 0));
    if (shares[r] > 0) CHECK(figure(rows[r]["objectives"][0]["value"]) == Approx(shares[r]));
  }
  CHECK(rows[0]["rates"][1].is_null());
  CHECK(figure(rows[0]["least_rate"]) == Approx(10));
  CHECK(figure(rows[0]["time"]) == Approx(0.75 * 0.7));
  CHECK(rows[3]["cut_off"] == 0);
  CHECK(rows[5]["scenario"] == "day/p");
  CHECK(figure(rows[5]["part_of_minimums"]) == Approx(0.8));
  CHECK(rows[7]["cut_off_demands"] == nlohmann::json{"y"});
  CHECK(rows[7]["unserved"] == 0);

  const nlohmann::json& summary = sweep["summaries"][0];
  CHECK(summary["met"] == 7);
  CHECK(figure(summary["time_met"]) == Approx(0.975));
  CHECK(summary["worst"] == nlohmann::json{"day/p"});
  CHECK(figure(summary["cut_off"][0]["time"]) == Approx(0.025));
  CHECK_THAT(run_fairc({"sweep", "-", "--scenarios"}, spec).out,
             Catch::Contains("met in 7 of 8 scenarios, 97.5% of the time"));
}

TEST_CASE("whether a scenario's minimums are met does not depend on the objective", "[sweep][scenarios]") {
  const auto rows = [](const std::string& spec) { return report_as_json({"sweep", "-", "--scenarios"}, spec)["rows"]; };
  const nlohmann::json over = rows(kNightThenDay + "minimize utilization")[5];
  CHECK(figure(over["utilization"]) == Approx(1.25));
  CHECK(over["minimums_met"] == false);

  const nlohmann::json starved = rows(R"(link p: a -> b { capacity = 4 }
link q: a -> b { capacity = 4 }
demand x: a -> b { minimum = 4 }
demand y: a -> b
failures each link
maximize sum of log(rate))")[1];
  CHECK(starved["status"] == "infeasible");
  CHECK(starved["minimums_met"] == true);
  CHECK(starved["time"].is_null());
}

TEST_CASE("a scenario alone has the stages and the prices that apply to it", "[sweep][scenarios]") {
  const nlohmann::json rows =
      report_as_json({"sweep", "-", "--scenarios"},
                     kNightThenDay + "maximize min of share when intact then maximize worst(2) of rate")["rows"];
  CHECK(rows[1]["objectives"][0]["value"].is_null());
  CHECK(figure(rows[1]["objectives"][1]["value"]) == Approx(4));

  const nlohmann::json years = report_as_json({"sweep", "-", "--scenarios"}, R"(link ab: a -> b { cost = 2 }
demand d: a -> b
period first { budget = 10 }
period second { budget = 10, price_factor = 0.5 }
maximize sum of rate)");
  CHECK(figure(years["rows"][0]["throughput"]) == Approx(5));
  CHECK(figure(years["rows"][1]["throughput"]) == Approx(10));
  CHECK_THAT(years["notes"][0].get<std::string>(), Catch::Contains("--design"));
}

TEST_CASE("shards of scenarios merge into the whole sweep", "[sweep][scenarios]") {
  const Scratch scratch;
  const std::string format = GENERATE("text", "csv", "json", "html");
  const std::string spec = scratch.write("net.fair", kNightThenDay + "maximize sum of log(rate)");
  const auto sweep = [&](const std::vector<std::string>& options) {
    std::vector<std::string> words{"sweep", spec, "--scenarios", "--over", "C=3,6", "--format", format};
    words.insert(words.end(), options.begin(), options.end());
    return run_fairc(words);
  };
  for (const std::string index : {"1", "2", "3"}) sweep({"--shard", index + "/3", "-o", scratch.path(index)});
  const Run merged = run_fairc({"merge", scratch.path("2"), scratch.path("3"), scratch.path("1")});
  CHECK(merged.exit_code == 0);
  CHECK_THAT(merged.out, Catch::Contains("day/spur"));
  CHECK(merged.out == sweep({"--jobs", "1"}).out);
}

TEST_CASE("scenarios that cannot be solved alone are refused", "[sweep][scenarios]") {
  const auto refusal = [](const std::string& spec, const std::string& option) {
    const Run run = run_fairc({"sweep", "-", "--scenarios", option}, spec + "maximize sum of rate");
    CHECK(run.exit_code == 2);
    return run.err;
  };
  CHECK_THAT(refusal(kNightThenDay + "recovery dedicated\n", "--rates"), Catch::Contains("share their reservations"));
  CHECK_THAT(refusal(kNightThenDay, "--failures"), Catch::Contains("does not go with"));
  CHECK_THAT(refusal("link l: a -> b { capacity = 1 }\ndemand a -> b\n", "--rates"), Catch::Contains("no failure"));
}

TEST_CASE("a variant with scenarios says which of them its figures describe", "[sweep][scenarios]") {
  const std::string spec = kNightThenDay + "link q { capacity = 5 }\nmaximize leximin of share";
  const nlohmann::json sweep = report_as_json({"sweep", "-", "--over", "C=4,6"}, spec);
  CHECK(sweep["first_scenario"] == "night");
  CHECK(sweep["rows"][0]["status"] == "infeasible");
  CHECK(sweep["rows"][0]["cut_off"] == 1);
  const nlohmann::json& row = sweep["rows"][1];
  CHECK(figure(row["least_outcome"]) == Approx(0.5));
  CHECK(figure(row["least_rate"]) == Approx(11));
  CHECK(row["unserved"] == 0);
  CHECK(row["cut_off"] == 1);
  CHECK(row["price_of_fairness"].is_null());
}

TEST_CASE("a comparison with scenarios weighs like against like", "[compare][scenarios]") {
  const std::string line = R"(link ab: a -> b { capacity = 6 }
link ab2: a -> b { capacity = 6 }
link bc: b -> c { capacity = 12 }
demand long: a -> c { minimum = 1 }
demand left: a -> b
demand right: b -> c
failure cut { links = [ab2] }
)";
  // Intact, the most is 1 + 11 + 11. The worst cases are 3, 3, 9 under leximin, and 1, 5, 11 under the sum.
  const nlohmann::json failing = report_as_json({"compare", "-", "leximin of rate", "sum of rate"}, line);
  CHECK(figure(failing["most_throughput"]) == Approx(23));
  CHECK(failing["common_outcome"] == "rate at worst");
  CHECK(figure(failing["results"][0]["lorenz_outcomes"][2]) == Approx(15));
  CHECK(figure(failing["results"][1]["lorenz_outcomes"][1]) == Approx(6));
  CHECK(report_as_json({"compare", "-", "min of rate", "min of rate when intact"}, line)["common_outcome"].is_null());

  const std::string spec = kNightThenDay + "link q { capacity = 5 }";
  const nlohmann::json varying = report_as_json({"compare", "-", "min of share", "sum of share"}, spec);
  CHECK(varying["first_scenario"] == "night");
  CHECK(varying["most_throughput"].is_null());
  CHECK(varying["results"][0]["part_given_up"].is_null());
  CHECK(varying["results"][0]["unserved"] == 0);
}

}  // namespace
}  // namespace fairc::testing
