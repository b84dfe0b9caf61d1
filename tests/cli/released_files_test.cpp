// Results, name maps and shards that earlier releases wrote. tests/released/README.md lists them.
#include <sstream>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"
#include "tests/harness/solver_programs.hpp"

namespace fairc::testing {
namespace {

using nlohmann::json;

std::string released(const std::string& name) { return source_path("tests/released/0.1.0/" + name); }

json read_with_map(const std::string& spec, const std::string& solution, const json& map) {
  const Run run = run_fairc({"read", spec, solution, "--map", "-", "--format", "json"}, map.dump());
  INFO(run.err);
  REQUIRE(run.exit_code == 0);
  const Run verified = run_fairc({"verify", spec, "-"}, run.out);
  INFO(verified.err << verified.out);
  CHECK(verified.exit_code == 0);
  return json::parse(run.out);
}

void check_figures(const json& items, const char* field, const json& expected) {
  REQUIRE(items.size() == expected.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    INFO(field << " " << i);
    CHECK(items[i][field].get<double>() == Approx(expected[i].get<double>()).epsilon(1e-7).margin(1e-9));
  }
}

/// Whether `now` has all that `then` had. Objects may have gained fields.
bool keeps_all_of(const json& then, const json& now) {
  if (!then.is_structured()) return then == now;
  if (then.type() != now.type() || (then.is_array() && then.size() != now.size())) return false;
  std::size_t position = 0;
  for (const auto& [key, value] : then.items()) {
    if (!keeps_all_of(value, then.is_array() ? now[position++] : now.value(key, json("absent")))) return false;
  }
  return true;
}

}  // namespace

TEST_CASE("released results pass the verifier, and would not with another rate", "[released]") {
  for (const std::string name :
       {"split", "paths", "hops", "single", "mesh", "shortest", "ecmp", "design", "steps", "leximin", "chain"}) {
    const Run run = run_fairc({"verify", released(name + ".fair"), released(name + ".json")});
    INFO(name << ": " << run.out << run.err);
    CHECK(run.exit_code == 0);
    json result = json::parse(file_content(released(name + ".json")));
    result["demands"][0]["rate"] = result["demands"][0]["rate"].get<double>() + 1;
    CHECK(run_fairc({"verify", released(name + ".fair"), "-"}, result.dump()).exit_code == 1);
  }
}

TEST_CASE("released plans for scenarios pass the verifier, and their maps give the known optimum", "[released]") {
  const std::string name =
      GENERATE("buy-early", "ring-one-plus-one", "mixed-periods-1", "mixed-dedicated-1", "mixed-protected-2");
  CAPTURE(name);
  const std::string stem = source_path("tests/released/scenarios/" + name);
  CHECK(run_fairc({"verify", stem + ".fair", stem + ".json"}).exit_code == 0);
  const json read = read_with_map(stem + ".fair", stem + ".lp.sol", json::parse(file_content(stem + ".lp.map")));
  const json known = json::parse(file_content(source_path("tests/cases/" + name + ".json")));
  CHECK(read["objectives"][0]["value"].get<double>() == Approx(known["objectives"][0].get<double>()).epsilon(2e-4));
}

TEST_CASE("released maps give the released readings, however the spec is modelled today", "[released]") {
  const bool modelled_otherwise = GENERATE(false, true);
  std::istringstream readings(file_content(released("readings.jsonl")));
  int count = 0;
  for (std::string line; std::getline(readings, line); ++count) {
    const json then = json::parse(line);
    const std::string model = then["model"];
    CAPTURE(model, modelled_otherwise);
    json map = json::parse(file_content(released(model + ".map")));
    if (modelled_otherwise) map["layout"] = "another";
    const json now = read_with_map(released(then["spec"]), released(model + ".sol"), map);
    if (then["status"] == "optimal") CHECK(now["status"] == "optimal");
    check_figures(now["objectives"], "value", then["values"]);
    check_figures(now["demands"], "rate", then["rates"]);
    check_figures(now["links"], "size", then["sizes"]);
    CHECK(now["cost"].get<double>() == Approx(then["cost"].get<double>()));

    const json optimum = json::parse(file_content(released(model.substr(0, model.find_first_of("-.")) + ".json")));
    const double best = optimum["objectives"][0]["value"];
    const double better = model.starts_with("design") ? -1 : 1;
    CHECK(better * (now["objectives"][0]["bound"].get<double>() - best) >= -1e-5 * std::abs(best));
    if (now["status"] == "optimal") CHECK(now["objectives"][0]["value"].get<double>() == Approx(best).epsilon(1e-4));
  }
  CHECK(count == 24);
}

TEST_CASE("a map is read by what it says of columns that are added, dropped, reordered and rescaled", "[released]") {
  // For chain.fair: rates in thousandths, flows in halves, no loads, nothing bought by the unit, and other rows.
  json map = json::parse(file_content(released("chain-1.lp.map")));
  map["families"] = json::parse(R"([["slack"], ["flow", "node", "link", "node"], ["rate", "demand"],
                                    ["modules", "link", "number"], ["model_stamp"], ["other_row"]])");
  map["columns"] = json::parse(R"([[1, 1, 0.5, 0, 0, 1, 0], [0, 1, 1, 0], [3, 1, 1, 1, 0, 1], [2, 1, 0.001, 0, 1],
                                   [1, 1, 0.5, 0, 0, 0, 0], [2, 1, 0.001, 0, 0], [4, 1, 1, 0]])");
  map["rows"] = json::parse("[[5, 1, 1, 0]]");
  map["solver_columns"] = json::parse("[[5, 1], [0, 5], [6, 1]]");
  const Scratch scratch;
  const auto solution = [&](int modules) {
    return scratch.write("net.sol", fmt::format("s mip 1 7 o 12\ni 1 0\nj 1 7000\nj 2 10\nj 3 99\nj 4 {}\nj 5 5000\n"
                                                "j 6 14\nj 7 {}\ne o f\n",
                                                modules, map["stamp"].get<double>()));
  };
  const json result = read_with_map(released("chain.fair"), solution(2), map);
  check_figures(result["demands"], "rate", {7, 5});
  check_figures(result["links"], "size", {7, 5, 0});
  CHECK(result["cost"] == 30);

  const auto refusal = [&](int modules) {
    return run_fairc({"read", released("chain.fair"), solution(modules), "--map", "-"}, map.dump());
  };
  CHECK_THAT(refusal(1).err, Catch::Contains("violates the spec"));
  map["columns"][2][4] = 77;
  CHECK_THAT(refusal(2).err, Catch::Contains("is damaged"));
}

TEST_CASE("today's maps do not need today's model either", "[released]") {
  const Scratch scratch;
  for (const SolverRecipe& recipe : solver_recipes(false)) {
    INFO(recipe.description());
    const std::string model = scratch.path(recipe.model_name());
    REQUIRE(run_fairc({"emit", released("single.fair"), "--format", recipe.format, "-o", model}).exit_code == 0);
    json map = json::parse(file_content(model + ".map"));
    map["layout"] = "another";
    const json result = read_with_map(released("single.fair"), scratch.write("net.sol", recipe.solve(model)), map);
    // The 7 of ac and the 10 of ab, of which bc passes on 8.
    CHECK(result["objectives"][0]["value"].get<double>() == Approx(17));
  }
}

TEST_CASE("released shards merge to the released rows", "[released]") {
  const auto [name, exit_code] = GENERATE(table<std::string, int>({{"budgets", 2}, {"failures", 0}}));
  const Run run = run_fairc({"merge", released(name + "-2.shard"), released(name + "-1.shard"), "--format", "json"});
  INFO(run.out << run.err);
  CHECK(run.exit_code == exit_code);
  CHECK(keeps_all_of(json::parse(file_content(released(name + ".merged.json"))), json::parse(run.out)));
}

}  // namespace fairc::testing
