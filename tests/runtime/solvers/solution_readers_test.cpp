// The formats whose solvers the tests cannot run, written here by their documented layout, and faulty solutions.
#include <fmt/core.h>

#include "emitters/check_columns.hpp"
#include "runtime/readers/solution_check.hpp"
#include "support/errors.hpp"
#include "tests/harness/catch.hpp"

namespace fairc::testing {
namespace {

constexpr Family kRateColumn{"rate", "A rate.", 1, {{{IndexKind::Demand, "demand"}}}};
constexpr Family kLimitRow{"limit", "A limit."};

/// Maximise 2a + b with a + b <= 1.5, as an LP file.
struct TwoRates {
  explicit TwoRates(bool integer = false, ModelFormat format = ModelFormat::Lp)
      : model(built(integer, format)), file(model, {.demands = {"a", "b"}}, format) {}

  static LinearModel built(bool integer, ModelFormat format) {
    LinearModel model{.columns = {{.origin = {&kRateColumn, {0}}, .objective = 2, .integer = integer},
                                  {.origin = {&kRateColumn, {1}}, .objective = 1}},
                      .rows = {{.origin = {&kLimitRow}, .upper = 1.5}},
                      .entries = {{0, 0, 1}, {0, 1, 1}}};
    add_check_columns(model, format, 0.123456);
    return model;
  }

  [[nodiscard]] SolutionValues values(std::string_view text) const {
    return match_solution(file, parse_solution(text, "f"), "f");
  }

  [[nodiscard]] std::string objection(std::string_view text) const {
    try {
      return solution_fault(file, values(text).columns, parse_solution(text, "f").objective, 15).value_or("");
    } catch (const InputError& error) {
      return error.what();
    }
  }

  LinearModel model;
  ModelFile file;
};

std::string cplex_solution(int status, std::string_view dual = "2") {
  return fmt::format(R"xml(<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName="m.lp"
   objectiveValue="3"
   solutionStatusValue="{}"
   solutionStatusString="some words"
   writeLevel="1"/>
 <linearConstraints>
  <constraint name="limit" index="0" status="LL" slack="0" dual="{}"/>
  <constraint name="keep_columns" index="1" status="BS" slack="1.876544" dual="-0"/>
 </linearConstraints>
 <variables>
  <variable name="rate&#40;a)" index="0" status="BS" value="1.5" reducedCost="-0"/>
  <variable name="rate(b)" index="1" status="LL" value="0" reducedCost="-1"/>
  <variable name="model_stamp" index="2" status="LL" value="0.123456" reducedCost="0"/>
 </variables>
 <objectiveValues><objective index="0" name="objective" value="3"/></objectiveValues>
</CPLEXSolution>
)xml",
                     status, dual);
}

}  // namespace

TEST_CASE("solution formats are recognised, with their claims", "[solvers][readers]") {
  const std::string scip = "objective value:      3\nrate(a)     1.5 \t(obj:2)\nmodel_stamp   0.123456 \t(obj:0)\n";
  const std::string pairs = "rate(a) 1.5\r\nrate(b) 0\r\nmodel_stamp 1.2345600000000000e-01\r\n";
  const std::string cbc = " - objective value 3.00000000\n   0 rate(a)  1.5  0\n**   2 model_stamp  0.123456  0\n";
  const std::string sparse =
      "\n\n# Primal solution values\nFeasible\nObjective 3\n# Columns -2\nrate(a) 1.5 0\nmodel_stamp 0.123456 2\n";
  const std::string pooled = cplex_solution(101);
  const auto [text, solver, claim] = GENERATE_REF(table<std::string, std::string, SolverClaim>({
      {"solution status: optimal solution found\n" + scip, "SCIP", SolverClaim::Optimal},
      {"solution status: gap limit reached\n" + scip, "SCIP", SolverClaim::Feasible},
      {scip, "SCIP", SolverClaim::Feasible},
      {"solution status: infeasible\nno solution available\n", "SCIP", SolverClaim::Infeasible},
      {"solution status: time limit reached\nno solution available\n", "SCIP", SolverClaim::Nothing},
      {"# Solution for model obj\n# Objective value = 3\n" + pairs, "Gurobi", SolverClaim::Feasible},
      {pairs, "Gurobi", SolverClaim::Feasible},
      {cplex_solution(1), "CPLEX", SolverClaim::Optimal},
      {cplex_solution(107), "CPLEX", SolverClaim::Feasible},
      {"<CPLEXSolutions>" + pooled.substr(pooled.find('\n')) + "</CPLEXSolutions>", "CPLEX", SolverClaim::Optimal},
      {"Optimal" + cbc, "CBC", SolverClaim::Optimal},
      {"Optimal (within gap tolerance)" + cbc, "CBC", SolverClaim::Feasible},
      {"Stopped on time" + cbc, "CBC", SolverClaim::Feasible},
      {"Stopped on time (no integer solution - continuous used)" + cbc, "CBC", SolverClaim::Relaxation},
      {"Integer infeasible" + cbc, "CBC", SolverClaim::Infeasible},
      {"Model status\nOptimal" + sparse, "HiGHS", SolverClaim::Optimal},
      {"Model status\nTime limit reached" + sparse, "HiGHS", SolverClaim::Feasible},
      {"Model status\nTime limit reached\n\n# Primal solution values\nNone\n", "HiGHS", SolverClaim::Nothing},
      {"s mip 2 3 f 3\ni 1 1.5\ni 2 0.123456\nj 1 1.5\nj 2 0\nj 3 0.123456\ne o f\n", "glpsol", SolverClaim::Feasible},
      {"\nThis problem is unbounded\n", "lp_solve", SolverClaim::Unbounded},
      {"\nSuboptimal solution\n\nValue of objective function: 3\n\nActual values of the variables:\n" + pairs,
       "lp_solve", SolverClaim::Feasible},
  }));
  INFO(text);
  const SolutionFile solution = parse_solution(text, "f");
  CHECK(solution.solver == solver);
  CHECK(solution.claim == claim);
  if (solution.has_solution()) CHECK(TwoRates().values(text).columns == std::vector{1.5, 0.0, 0.123456});
}

TEST_CASE("a faulty solution gets a message that names the cause", "[solvers][readers]") {
  const auto [text, cause] = GENERATE(table<std::string, std::string>({
      {"\n", "is empty"},
      {"Maximize\n obj: x\nEnd\n", "not a solution file"},
      {"rate(a) 1.5\nmodel_stamp 0.123456\n", "truncated: it has no value for rate(b)"},
      {"Optimal - objective value 3\n 0 rate(a) 1.5 0\n", "truncated: it has no value for model_stamp"},
      {"rate(a) 1.5\nrate(b) 0\nmodel_stamp 0.12", "truncated"},
      {cplex_solution(1).substr(0, 500), "truncated"},
      {"rate(a) 1.5\nrate(c) 0\n", "another model: this one has no 'rate(c)'"},
      {"rate(a) 1.5\nrate(b) 0\nmodel_stamp 0.123457\n", "another model: its stamp"},
      {"s mip 1 1 o 3\ni 1 1.5\nj 1 1.5\ne o f\n", "another model: it has 1 rows and 1 columns"},
      {"rate(a) 1.5\nrate(a) 0\n", "two values for rate(a)"},
      {"rate(a) 1.5\nrate(b) nan\nmodel_stamp 0.123456\n", "f:2: expected a finite number"},
      {"rate(a) 1.5\nrate(b) 0.001\nmodel_stamp 0.123456\n", "limit is 1.501, above its upper bound 1.5"},
      {"rate(a) 1\nrate(b) -1\nmodel_stamp 0.123456\n", "rate(b) is -1, below its lower bound 0"},
      {"# Objective value = 3\nrate(a) 1\nrate(b) 0\nmodel_stamp 0.123456\n", "objective 3, but its values give 2"},
  }));
  const std::string objection = TwoRates().objection(text);
  INFO(text << " gave: " << objection);
  CHECK(objection.find(cause) != std::string::npos);
}

TEST_CASE("a relaxation and a solve in the wrong sense are caught", "[solvers][readers]") {
  CHECK(TwoRates(true).objection(cplex_solution(1)).find("relaxation: rate(a) is 1.5") != std::string::npos);
  CHECK(TwoRates(false, ModelFormat::FreeMps)
            .objection("Optimal - objective value 1\n 2 wrong_sense 1 1\n 3 model_stamp 0.123456 0\n")
            .find("without -max") != std::string::npos);
}

TEST_CASE("duals refute a false claim of optimality", "[solvers][readers]") {
  TwoRates rates;
  CHECK_FALSE(duals_contradict_optimality(rates.model, rates.values(cplex_solution(1)), 15));
  CHECK(duals_contradict_optimality(rates.model, rates.values(cplex_solution(1, "1")), 15));
  CHECK(duals_contradict_optimality(rates.model, rates.values(cplex_solution(1, "-2")), 15));
  rates.model.rows[0].upper = 1.6;  // As if the file had been edited to 1.5
  CHECK(duals_contradict_optimality(rates.model, rates.values(cplex_solution(1)), 15));
}

}  // namespace fairc::testing
