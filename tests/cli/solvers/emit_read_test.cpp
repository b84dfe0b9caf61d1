// `fairc emit`, a real solver, and `fairc read`.
#include <cmath>
#include <filesystem>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"
#include "tests/harness/solver_programs.hpp"

namespace fairc::testing {
namespace {

/// Two links of capacity C in a row, a demand over both and one on each.
constexpr std::string_view kTwoLinks = R"(param C = 6
link e1: inflow -> "St. Gallen" { capacity = C }
link end: "St. Gallen" -> Köln { capacity = 2 * C }
demand long: inflow -> Köln
demand "a b": inflow -> "St. Gallen"
demand a_b: "St. Gallen" -> Köln
)";

const SolverRecipe kGlpsolOnLp{"lp", {"glpsol", "--lp", "MODEL", "-w", "SOLUTION"}};
const SolverRecipe kCbcOnMps{"mps", {"cbc", "MODEL", "solve", "solution", "SOLUTION"}};

/// A spec with its exported model and that model's solution.
struct Exchange {
  Exchange(std::string_view spec_text, const SolverRecipe& recipe, std::vector<std::string> options = {})
      : spec(scratch.write("net.fair", spec_text)), model(scratch.path(recipe.model_name())) {
    options.insert(options.begin(), {"emit", spec, "--format", recipe.format, "-o", model});
    const Run emitted = run_fairc(options);
    INFO(emitted.err);
    REQUIRE(emitted.exit_code == 0);
    solution = recipe.solve(model);
  }

  [[nodiscard]] Run read(std::vector<std::string> options = {}) const {
    options.insert(options.begin(), {"read", spec, "-", "--map", model + ".map", "--format", "json"});
    return run_fairc(options, solution);
  }

  [[nodiscard]] nlohmann::json result() const {
    const Run run = read();
    INFO(run.err);
    REQUIRE(run.exit_code == 0);
    return nlohmann::json::parse(run.out);
  }

  Scratch scratch;
  std::string spec;
  std::string model;
  std::string solution;
};

std::string two_links(std::string_view objective) { return std::string(kTwoLinks).append(objective); }

void check_refusal(const Run& run, int exit_code, std::string_view cause) {
  INFO(run.err);
  CHECK(run.exit_code == exit_code);
  CHECK(run.out.empty());
  CHECK(run.err.find(cause) != std::string::npos);
}

}  // namespace

TEST_CASE("a solution comes back in the spec's names from every solver", "[exchange]") {
  for (const SolverRecipe& recipe : solver_recipes(true)) {
    INFO(recipe.description());
    const Exchange exchange(two_links("maximize sum of rate"), recipe, {});
    const nlohmann::json result = exchange.result();
    CHECK(result["status"] == "optimal");
    CHECK(result["objectives"][0]["bound"].get<double>() == Approx(18));
    CHECK(result["demands"][1]["name"] == "a b");
    CHECK(result["demands"][1]["rate"].get<double>() == Approx(6));
    CHECK(result["demands"][2]["paths"][0]["nodes"] == nlohmann::json{"St. Gallen", "Köln"});
    CHECK(run_fairc({"verify", exchange.spec, "-"}, result.dump()).exit_code == 0);
  }
}

TEST_CASE("a plan for failures and periods comes back from every solver", "[exchange][scenarios]") {
  // Either link must carry all: 10 and then 20. The second year's budget pays for 16 of the 20 that it adds.
  constexpr std::string_view kYears = R"(link p: a -> b { cost = 1 }
link q: a -> b { cost = 1 }
demand d: a -> b { volume = 10, minimum = 100% }
failures each link
period 2027
period "next year" { scale = 2, budget = 8, price_factor = 0.5 }
minimize cost
)";
  const std::string recovery = GENERATE("", "recovery dedicated", "recovery dedicated\nrouting single");
  for (const SolverRecipe& recipe : solver_recipes(recovery.empty())) {
    if (recipe.command.front() == "clp" && recovery.ends_with("single")) continue;
    INFO(recipe.description() << '\n' << recovery);
    const Exchange exchange(std::string(kYears) + recovery, recipe);
    const nlohmann::json result = exchange.result();
    CHECK(result["status"] == "optimal");
    CHECK(result["cost"].get<double>() == Approx(24 + 8));
    CHECK(result["scenarios"].size() == 6);
    CHECK(run_fairc({"verify", exchange.spec, "-"}, result.dump()).exit_code == 0);
    if (recipe.format == "lp") CHECK_THAT(file_content(exchange.model), Catch::Contains("rate(next_year_q,d)"));
  }
}

TEST_CASE("each stage over scenarios is exported in turn", "[exchange][scenarios]") {
  if (!has_solver("glpsol")) return;
  // With the spare down, long and "a b" share 6; a_b has what long leaves of 12.
  const std::string failing = two_links(R"(link spare: inflow -> "St. Gallen" { capacity = C }
failure cut { links = [spare], probability = 0.5 }
)");
  const nlohmann::json first = Exchange(failing + "maximize leximin of rate", kGlpsolOnLp, {"--stage", "1"}).result();
  CHECK(first["status"] == "feasible");
  CHECK(first["objectives"][0]["bound"].get<double>() == Approx(3));
  const nlohmann::json last = Exchange(failing + "maximize leximin of rate", kGlpsolOnLp, {"--stage", "3"}).result();
  CHECK(last["status"] == "optimal");
  CHECK(last["objectives"][0]["outcomes"]["a_b"].get<double>() == Approx(9));

  // Intact, the rates are 4, 8 and 8. In the failure, 1/x = 1/(6 - x) + 1/(12 - x) for the long demand.
  const double rate = 6 - 2 * std::sqrt(3.0);
  const double optimum = (std::log(4 * 8 * 8) + std::log(rate * (6 - rate) * (12 - rate))) / 2;
  const nlohmann::json curved = Exchange(failing + "maximize sum of log(rate) on average", kGlpsolOnLp).result();
  CHECK(curved["status"] == "feasible");
  CHECK(curved["objectives"][0]["value"].get<double>() <= optimum);
  CHECK(curved["objectives"][0]["bound"].get<double>() >= optimum);
  CHECK(curved["objectives"][0]["bound"].get<double>() == Approx(optimum).epsilon(1e-3));
}

TEST_CASE("pieces give the true value, a true bound and no claim of optimality", "[exchange]") {
  if (!has_solver("cbc")) return;
  // 1/x = 1/(6 - x) + 1/(12 - x) for the long demand.
  const double rate = 6 - 2 * std::sqrt(3.0);
  const double optimum = std::log(rate * (6 - rate) * (12 - rate));
  const nlohmann::json result =
      Exchange(two_links("maximize sum of log(rate)"), kCbcOnMps, {"--segments", "16"}).result();
  double value = 0;
  for (const nlohmann::json& demand : result["demands"]) value += std::log(demand["rate"].get<double>());
  CHECK(result["status"] == "feasible");
  CHECK(result["objectives"][0]["value"].get<double>() == Approx(value));
  CHECK(value < optimum);
  CHECK(result["objectives"][0]["bound"].get<double>() > optimum);
}

TEST_CASE("stages are exported one at a time, and only the last is optimal", "[exchange]") {
  if (!has_solver("glpsol")) return;
  const std::string spec = two_links("maximize leximin of rate");
  const Run unstaged = run_fairc({"emit", "-"}, spec);
  check_refusal(unstaged, 2, "--stage");
  check_refusal(unstaged, 2, "--solver");
  check_refusal(run_fairc({"emit", "-", "--stage", "4"}, spec), 2, "stage");

  CHECK(Exchange(spec, kGlpsolOnLp, {"--stage", "1"}).result()["status"] == "feasible");
  for (const nlohmann::json& result :
       {Exchange(spec, kGlpsolOnLp, {"--stage", "3"}).result(),
        Exchange(two_links("maximize min of rate then maximize sum of rate"), kGlpsolOnLp, {"--stage", "2"})
            .result()}) {
    CHECK(result["status"] == "optimal");
    CHECK(result["objectives"][0]["value"].get<double>() == Approx(3));
    CHECK(result["demands"][2]["rate"].get<double>() == Approx(9));
  }
}

TEST_CASE("a later stage cannot trade away a curved one that has integer choices", "[exchange]") {
  if (!has_solver("glpsol")) return;
  // The logarithms share the 10 equally, so x pays 5 * 9, beside the set-up.
  const nlohmann::json result = Exchange(R"(link a -> b { cost = 9 }
link b -> c { capacity = 10, setup = 1 }
demand x: a -> c
demand y: b -> c
maximize sum of log(rate) then minimize cost)",
                                         kGlpsolOnLp, {"--stage", "2"})
                                    .result();
  CHECK(result["objectives"][1]["value"].get<double>() == Approx(46).epsilon(1e-3));
}

TEST_CASE("a bound allows for terms that a solver overlooks", "[exchange]") {
  if (!has_solver("glpsol")) return;
  const nlohmann::json result = Exchange(R"(link a -> b { capacity = 8 }
link b -> c { capacity = 1e6 }
demand x: a -> b
demand y: b -> c
maximize sum of alpha(2))",
                                         kGlpsolOnLp)
                                    .result();
  CHECK(result["objectives"][0]["bound"].get<double>() >= -1 / 8.0 - 1e-6);
}

TEST_CASE("traffic that leaks through an integer's tolerance is routed again", "[exchange]") {
  const Scratch scratch;
  const std::string spec = scratch.write("net.fair", R"(link dear: a -> b { capacity = 100, setup = 50 }
link free: a -> b { capacity = 100 }
budget 1000
demand d: a -> b { minimum = 10, maximum = 100 }
maximize sum of rate)");
  const std::string model = scratch.path("net.lp");
  REQUIRE(run_fairc({"emit", spec, "-o", model}).exit_code == 0);
  const double stamp = nlohmann::json::parse(file_content(model + ".map"))["stamp"];
  const auto read = [&](double leak) {
    return run_fairc(
        {"read", spec, "-", "--map", model + ".map", "--format", "json"},
        fmt::format("Optimal - objective value 100\n0 rate(d) 100 0\n1 load(dear,a) {0} 0\n"
                    "2 flow(a,dear,a) {0} 0\n3 flow(a,free,a) {1} 0\n7 unit_flow(d,free,a) 1 0\n8 model_stamp {2} 0\n",
                    leak, 100 - leak, stamp));
  };
  const Run mended = read(5e-4);
  INFO(mended.err);
  REQUIRE(mended.exit_code == 0);
  CHECK(nlohmann::json::parse(mended.out)["cost"] == 0);
  check_refusal(read(1), 1, "violates the model");
}

TEST_CASE("read names what does not belong together", "[exchange]") {
  if (!has_solver("cbc") || !has_solver("clp")) return;
  const std::string spec = two_links("maximize sum of rate");
  Exchange exchange(spec, kCbcOnMps);

  exchange.scratch.write("net.fair", "# Only a comment\n\n" + spec);
  CHECK(exchange.read().exit_code == 0);
  check_refusal(exchange.read({"-D", "C=7"}), 2, "the spec has changed");

  const std::string whole = exchange.solution;
  exchange.solution = whole.substr(0, whole.rfind('\n', whole.size() - 2) + 1);
  check_refusal(exchange.read(), 2, "truncated");
  // It has the same names, and it is feasible here too.
  exchange.solution = Exchange(spec, kCbcOnMps, {"-D", "C=5"}).solution;
  check_refusal(exchange.read(), 2, "another model");
  exchange.solution =
      SolverRecipe{"mps", {"clp", "MODEL", "-max", "-solve", "-solution", "SOLUTION"}}.solve(exchange.model);
  check_refusal(exchange.read(), 1, "-max");
  exchange.solution = "solution status: infeasible\nno solution available\n";
  check_refusal(exchange.read(), 1, "the spec is not");
  exchange.scratch.write("model.mps.map", file_content(exchange.model));
  check_refusal(exchange.read(), 2, "not a name map");
}

TEST_CASE("a relaxation is no solution", "[exchange]") {
  if (!has_solver("clp")) return;
  const Exchange exchange("link a -> b { modules = [(10, 7)] }\ndemand a -> b { minimum = 15 }\nminimize cost",
                          {"mps", {"clp", "MODEL", "-solve", "-solution", "SOLUTION"}});
  check_refusal(exchange.read(), 1, "relaxation");
}

TEST_CASE("an infeasible model is reported as such", "[exchange]") {
  for (const SolverRecipe& recipe : solver_recipes(false)) {
    INFO(recipe.description());
    const Run run =
        Exchange(two_links("demand long { minimum = 4 }\ndemand \"a b\" { minimum = 4 }\nmaximize sum of rate"), recipe)
            .read();
    REQUIRE(run.exit_code == 3);
    CHECK(nlohmann::json::parse(run.out)["status"] == "infeasible");
  }
}

TEST_CASE("emit is repeatable, and replaces both files or neither", "[exchange]") {
  const Scratch scratch;
  const std::string spec = scratch.write("net.fair", two_links("maximize sum of log(rate)"));
  const std::string model = scratch.path("net.MOD");
  REQUIRE(run_fairc({"emit", spec, "-o", model}).exit_code == 0);
  const std::string text = file_content(model);
  CHECK(text == run_fairc({"emit", spec, "--format", "mathprog"}).out);

  check_refusal(run_fairc({"emit", spec, "-o", model, "--map", "/dev/full", "-D", "C=7"}), 1, "No space left");
  check_refusal(run_fairc({"emit", spec, "-o", "/dev/full"}), 1, "No space left");
  check_refusal(run_fairc({"emit", spec, "-o", spec}), 2, "would replace");
  check_refusal(run_fairc({"emit", spec, "-o", model, "--segments", "0"}), 2, "--segments");
  CHECK(file_content(model) == text);
  CHECK(std::distance(std::filesystem::directory_iterator(scratch.path()), {}) == 3);
}

}  // namespace fairc::testing
