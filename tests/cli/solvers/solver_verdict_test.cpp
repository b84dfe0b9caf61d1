// What fairc makes of other solvers' claims: loose gaps, limits of their own, and verdicts that only a log has.
#include <filesystem>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"
#include "tests/harness/solver_programs.hpp"

namespace fairc::testing {
namespace {

/// Covering 10 takes two small modules for 12, or a large one for 11.
constexpr std::string_view kTwoModules =
    "link l: a -> b { modules = [(6, 6), (10, 11)] }\ndemand d: a -> b { minimum = 10 }\nminimize cost\n";

/// Reads solutions of kTwoModules with a map of its own, which names no more columns than it must.
struct ModuleReading {
  ModuleReading() : spec(scratch.write("net.fair", kTwoModules)) {
    REQUIRE(run_fairc({"emit", spec, "-o", scratch.path("net.mps")}).exit_code == 0);
    nlohmann::json map = nlohmann::json::parse(file_content(scratch.path("net.mps.map")));
    map["stamp"] = 0.5;
    map["objective_unit"] = 1;
    map["families"] = nlohmann::json::parse(
        R"([["rate", "demand"], ["flow", "node", "link", "node"], ["modules", "link", "number"], ["model_stamp"], ["row"]])");
    map["columns"] =
        nlohmann::json::parse("[[0, 1, 1, 0, 0], [1, 1, 1, 0, 0, 0, 0], [2, 2, 1, 1, 0, 1], [3, 1, 1, 0]]");
    map["rows"] = nlohmann::json::parse("[[4, 1, 1, 0]]");
    scratch.write("net.mps.map", map.dump());
  }

  static std::string pairs(int cost) {
    return fmt::format("rate(d) 10\nflow(a,l,a) 10\nmodules(l,1) {}\nmodules(l,2) {}\nmodel_stamp 0.5\n",
                       cost == 12 ? 2 : 0, cost == 12 ? 0 : 1);
  }

  [[nodiscard]] Run read(const std::string& solution, std::string_view log = "") const {
    std::vector<std::string> words{"read", spec, "-", "--map", scratch.path("net.mps.map"), "--format", "json"};
    if (!log.empty()) words.insert(words.end(), {"--log", scratch.write("log", log)});
    return run_fairc(words, solution);
  }

  Scratch scratch;
  std::string spec;
};

nlohmann::json result_of_run(const Run& run, int exit_code) {
  INFO(run.err);
  REQUIRE(run.exit_code == exit_code);
  return nlohmann::json::parse(run.out);
}

/// Solves with a script in place of a solver. It gets the model as $1 and the solution's file as $2.
Run solve_with_script(std::string_view spec, const std::string& script) {
  const Scratch scratch;
  const std::string program = scratch.write("mock", "#!/bin/sh\n" + script);
  std::filesystem::permissions(program, std::filesystem::perms::owner_all);
  return run_fairc({"solve", "-", "--format", "json", "--solver-command", program + " {model} {solution}"}, spec);
}

/// CBC takes the LPs, and what follows takes the MIPs.
const std::string kCbcForLps = "grep -q MARKER \"$1\" || exec cbc \"$1\" solve solution \"$2\"\n";

/// 14 links in parallel, of which those that are opened must carry 200.
std::string knapsack_spec(double& least_cost) {
  std::string spec = "demand a -> b { minimum = 200 }\nminimize cost\n";
  std::vector<double> cheapest(201, 1e9);  // To carry at least so much
  cheapest[0] = 0;
  for (int link = 0; link < 14; ++link) {
    const int capacity = 21 + link * 17 % 40;
    const int setup = 10 * capacity + link * 37 % 50;
    spec += fmt::format("link a -> b {{ capacity = {}, setup = {} }}\n", capacity, setup);
    for (int need = 200; need > 0; --need) {
      cheapest[need] = std::min(cheapest[need], cheapest[std::max(0, need - capacity)] + setup);
    }
  }
  least_cost = cheapest[200];
  return spec;
}

}  // namespace

TEST_CASE("'optimal' within a gap that the file does not state is put to the proof", "[verdict]") {
  const int cost = GENERATE(11, 12);
  const ModuleReading reading;
  const std::string pairs = ModuleReading::pairs(cost);
  const std::string cplex = fmt::format(
      R"xml(<CPLEXSolution><header objectiveValue="{}" solutionStatusValue="102" writeLevel="3"/><variables>
<variable name="rate(d)" value="10"/><variable name="flow(a,l,a)" value="10"/><variable name="modules(l,{})" value="{}"/>
<variable name="model_stamp" value="0.5"/></variables></CPLEXSolution>)xml"
      "\n",
      cost, cost == 12 ? 1 : 2, cost == 12 ? 2 : 1);
  for (const std::string& solution :
       {fmt::format("Value of objective function: {}\nActual values of the variables:\n{}", cost, pairs),
        fmt::format("Model status\nOptimal\n# Primal solution values\nFeasible\nObjective {}\n# Columns -5\n{}", cost,
                    pairs),
        cplex}) {
    INFO(solution);
    const nlohmann::json result = result_of_run(reading.read(solution), 0);
    CHECK(result["status"] == (cost == 11 ? "optimal" : "feasible"));
    CHECK(result["objectives"][0]["value"] == cost);
    CHECK(result["objectives"][0]["bound"].get<double>() == Approx(11).epsilon(1e-4));
  }
}

TEST_CASE("a log gives the bound, if it is the log of this solution", "[verdict]") {
  const ModuleReading reading;
  const std::string solution = "# Objective value = 12\n" + ModuleReading::pairs(12);
  for (const char* log :
       {"Optimal solution found (tolerance 2.00e-01)\nBest objective 1.2e+01, best bound 1.05e+01, gap 12.5%\n",
        "MIP - Integer optimal, tolerance (0.2/1e-06):  Objective =  1.2000000000e+01\n"
        "Current MIP best bound =  1.0500000000e+01 (gap = 1.5, 12.50%)\n",
        "Solving report\n  Status            Optimal\n  Primal bound      12\n  Dual bound        10.5\n"}) {
    const nlohmann::json result = result_of_run(reading.read(solution, log), 0);
    CHECK(result["status"] == "feasible");
    CHECK(result["objectives"][0]["bound"] == 10.5);
  }
  const std::string closed = "Best objective 1.1e+01, best bound 1.1e+01, gap 0.0000%\n";
  const nlohmann::json best =
      result_of_run(reading.read("# Objective value = 11\n" + ModuleReading::pairs(11), closed), 0);
  CHECK(best["status"] == "optimal");
  CHECK(best["notes"] == nlohmann::json{"the bound is taken from Gurobi's log"});
  CHECK_THAT(reading.read(solution, closed).err, Catch::Contains("the log of another run"));
  CHECK_THAT(reading.read(solution, "Reading the model\n").err, Catch::Contains("shows no bound"));
}

TEST_CASE("a solution in MIPLIB's layout is read, and claims nothing", "[verdict]") {
  const nlohmann::json result = result_of_run(
      ModuleReading().read("# A comment\n=obj= 11\nrate(d) 10\nflow(a,l,a) 10\nmodules(l,2) 1\nmodel_stamp 0.5\n"), 0);
  CHECK(result["cost"] == 11);
  CHECK(result["status"] == "feasible");
}

TEST_CASE("a real solver with a loose gap proves nothing false", "[verdict]") {
  const SolverRecipe recipe =
      GENERATE(SolverRecipe{"mps", {"lp_solve", "-ga", "1e5", "-fmps", "MODEL"}},
               SolverRecipe{"mps", {"cbc", "MODEL", "increment", "500", "solve", "solution", "SOLUTION"}});
  if (!has_solver(recipe.command.front())) return;
  double least_cost = 0;
  const Scratch scratch;
  const std::string spec = scratch.write("net.fair", knapsack_spec(least_cost));
  const std::string model = scratch.path("net.mps");
  REQUIRE(run_fairc({"emit", spec, "-o", model}).exit_code == 0);
  std::string command;
  for (const std::string& word : recipe.command) {
    command += (word == "MODEL" ? "{model}" : word == "SOLUTION" ? "{solution}" : word) + " ";
  }
  for (const Run& run :
       {run_fairc({"read", spec, "-", "--map", model + ".map", "--format", "json"}, recipe.solve(model)),
        run_fairc({"solve", spec, "--format", "json", "--solver-command", command})}) {
    const nlohmann::json result = result_of_run(run, 0);
    CHECK(result["objectives"][0]["bound"].get<double>() <= least_cost * (1 + 1e-9));
    CHECK((result["status"] == "optimal") == (result["cost"] == Approx(least_cost)));
  }
}

TEST_CASE("a solver that reaches its own limit with nothing leaves fairc's best plan", "[verdict]") {
  if (!has_solver("cbc")) return;
  const std::string log =
      GENERATE("Solution count 0\n\nTime limit reached\nBest objective -, best bound 1.0e+00, gap -",
               "MIP - Time limit exceeded, no integer solution.\nCPLEX Error  1217: No solution exists.");
  const std::string lps = GENERATE(true, false) ? kCbcForLps : "";
  double least_cost = 0;
  const nlohmann::json result =
      result_of_run(solve_with_script(knapsack_spec(least_cost), lps + "echo '" + log + "'"), 5);
  REQUIRE(result["status"] == "feasible");
  CHECK(result["cost"].get<double>() >= least_cost);
  CHECK(result["objectives"][0]["bound"].get<double>() <= least_cost);
}

TEST_CASE("Gurobi's 'Optimal objective' for a root does not prove a MIP", "[verdict]") {
  if (!has_solver("cbc")) return;
  double least_cost = 0;
  const Run run = solve_with_script(
      knapsack_spec(least_cost),
      kCbcForLps + R"(cbc "$1" solve printingOptions all solution all > log; awk 'NR > 1 { print $2, $3 }' all > "$2"
printf 'Root relaxation\nOptimal objective 1.0e+00\nTime limit reached\n')");
  const nlohmann::json result = result_of_run(run, 5);
  CHECK(result["objectives"][0]["bound"].get<double>() <= least_cost);
}

TEST_CASE("CPLEX's words for an infeasible LP are understood", "[verdict]") {
  const std::string log = GENERATE("Presolve - Infeasible.", "Presolve - Unbounded or infeasible.",
                                   "Dual simplex - Infeasible:  Infeasibility =    1.0000000000e+00");
  const Run run = solve_with_script("link a -> b { capacity = 1 }\ndemand a -> b { minimum = 2 }\nmaximize sum of rate",
                                    "echo '" + log + "'");
  CHECK(result_of_run(run, 3)["status"] == "infeasible");
}

}  // namespace fairc::testing
