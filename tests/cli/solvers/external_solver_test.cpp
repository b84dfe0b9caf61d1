// `fairc solve` through other programs: real ones, and scripts that misbehave.
#include <cmath>
#include <csignal>
#include <filesystem>

#include <nlohmann/json.hpp>

#include "tests/harness/catch.hpp"
#include "tests/harness/program.hpp"
#include "tests/harness/solver_programs.hpp"

namespace fairc::testing {
namespace {

constexpr std::string_view kThreeDemands =
    "link a -> b { capacity = 6 }\nlink b -> c { capacity = 12 }\ndemand a -> c\ndemand a -> b\ndemand b -> c\n";

/// Runs fairc with a temporary folder and a PATH of its own.
struct SolverSandbox {
  SolverSandbox() { std::filesystem::create_directory(scratch.path("temporary files")); }

  void add_program(const std::string& name, const std::string& body) const {
    std::filesystem::permissions(scratch.write("bin/" + name, "#!/bin/sh\n" + body), std::filesystem::perms::owner_all);
  }

  [[nodiscard]] Run solve(std::string_view objective, std::vector<std::string> options) const {
    options.insert(options.begin(),
                   {"env", "TMPDIR=" + scratch.path("temporary files"),
                    "PATH=" + scratch.path("bin") + (keeps_path ? std::string(":") + std::getenv("PATH") : ""),
                    fairc_program(), "solve", "-", "--format", "json"});
    Run run = run_program(options, std::string(kThreeDemands).append(objective));
    CHECK(std::filesystem::is_empty(scratch.path("temporary files")));
    return run;
  }

  Scratch scratch;
  bool keeps_path = true;
};

}  // namespace

TEST_CASE("another solver is driven through every stage and refinement", "[external]") {
  const auto [program, option, value] = GENERATE(table<std::string, std::string, std::string>({
      {"cbc", "--solver", "cbc"},
      {"highs", "--solver", "highs"},
      {"glpsol", "--solver-command", "glpsol --lp {model} -w {solution}"},
      {"glpsol", "--solver-command", "glpsol -m '{model}' --write \"{solution}\""},
      {"cbc", "--solver-command", "cbc {model}.lp solve solution {solution}"},
      {"lp_solve", "--solver-command", "lp_solve -fmps {model}"},
  }));
  if (!has_solver(program)) return;
  const auto check_rate = [flag = option, solver = value](std::string_view objective, int demand, double rate) {
    const Run run = SolverSandbox().solve(objective, {flag, solver});
    INFO(solver << ", " << objective << ": " << run.err);
    REQUIRE(run.exit_code == 0);
    CHECK(nlohmann::json::parse(run.out)["demands"][demand]["rate"].get<double>() == Approx(rate).epsilon(1e-4));
  };
  check_rate("maximize leximin of rate", 2, 9);
  if (program != "highs") check_rate("maximize sum of log(rate)", 0, 6 - 2 * std::sqrt(3.0));
}

TEST_CASE("rates that a solver rounded up do not make the next model infeasible", "[external]") {
  if (!has_solver("lp_solve")) return;
  const Run run = run_fairc({"solve", "-", "--format", "json", "--solver-command", "lp_solve -fmps {model}"},
                            R"(link a -> b { cost = 3 }
link a -> b { cost = 5, modules = [(8, 6)] }
budget 53
demand a -> b
maximize sum of rate)");
  INFO(run.err);
  REQUIRE(run.exit_code == 0);
  CHECK(nlohmann::json::parse(run.out)["demands"][0]["rate"].get<double>() == Approx(53 / 3.0).epsilon(1e-4));
}

TEST_CASE("a missing or failing solver gets a clear error", "[external]") {
  const auto [body, cause] = GENERATE(table<std::string, std::string>({
      {"echo no licence >&2; exit 7", "exit code 7\n  | no licence"},
      {"exit 0", "wrote no solution"},
      {"kill -KILL $$", "signal 9"},
      {"echo nonsense > \"$2\"", "not a solution file"},
      {"echo 'Optimal - objective value 0' > \"$2\"", "truncated"},
  }));
  const SolverSandbox sandbox;
  sandbox.add_program("mock", body);
  const Run run = sandbox.solve("maximize sum of rate", {"--solver-command", "mock {model} {solution}"});
  INFO(run.err);
  CHECK(run.exit_code == 1);
  CHECK(run.err.find("'mock' failed") != std::string::npos);
  CHECK(run.err.find(cause) != std::string::npos);
}

TEST_CASE("mistakes in the choice of solver are named", "[external]") {
  const auto [options, exit_code, cause] = GENERATE(table<std::vector<std::string>, int, std::string>({
      {{"--solver", "cbc"}, 1, "cannot find the solver 'cbc'"},
      {{"--solver", "gurobi"}, 2, "highs"},
      {{"--solver-command", "cbc model.mps"}, 2, "needs {model}"},
      {{"--solver-command", "cbc '{model}"}, 2, "never closed"},
      {{"--solver-command", "lp_solve {model} > {solution}"}, 2, "no shell"},
      {{"--solver", "glpk", "--solver-command", "cbc {model}"}, 2, "not both"},
      {{"--time-limit", "soon"}, 2, "--time-limit"},
      {{"--gap", "nan"}, 2, "--gap"},
  }));
  SolverSandbox sandbox;
  sandbox.keeps_path = false;
  const Run run = sandbox.solve("maximize sum of rate", options);
  INFO(run.err);
  CHECK(run.exit_code == exit_code);
  CHECK(run.err.find(cause) != std::string::npos);
}

TEST_CASE("words reach the solver as they are, and limits reach a known one", "[external]") {
  const SolverSandbox sandbox;
  const std::string log = sandbox.scratch.path("log");
  sandbox.add_program("cbc", "printf '<%s>' \"$@\" \"$(ls -ld . | cut -c1-10)\" >> '" + log + "'");
  CHECK(sandbox.solve("maximize sum of rate", {"--solver-command", "cbc '$HOME; a' b\\ c {model}"}).exit_code == 1);
  CHECK(file_content(log).starts_with("<$HOME; a><b c><"));
  CHECK(file_content(log).ends_with("<drwx------>"));
  CHECK(sandbox.solve("maximize sum of rate", {"--solver", "cbc", "--time-limit", "900"}).exit_code == 1);
  CHECK(file_content(log).find("<-seconds><8") != std::string::npos);
}

TEST_CASE("a solver is stopped by the time limit or Ctrl-C, even if it ignores the signal", "[external]") {
  const bool interrupted = GENERATE(false, true);
  const SolverSandbox sandbox;
  const std::string id_file = sandbox.scratch.path("id");
  sandbox.add_program("mock", "trap '' INT; echo $$ > '" + id_file + "'; " + (interrupted ? "kill -INT $PPID; " : "") +
                                  "exec sleep 600");
  const Run run = sandbox.solve("maximize sum of rate", {"--solver-command", "mock {model} {solution}", "--time-limit",
                                                         interrupted ? "600" : "1"});
  INFO(run.err);
  REQUIRE(run.exit_code == 5);
  CHECK(nlohmann::json::parse(run.out)["status"] == "feasible");
  CHECK(kill(std::stoi(file_content(id_file)), 0) != 0);
}

}  // namespace fairc::testing
