#include "runtime/lp_series/convex_program.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "compiler/formulation/families.hpp"
#include "runtime/decoding/decode.hpp"
#include "runtime/lp_series/path_generation.hpp"
#include "runtime/prices.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

Prices read_prices(const Program& program, const LinearModel& model, const LinkModel& links,
                   const ModelSolution& solution, double utilization, double accuracy) {
  const auto price = [&](RowId row) { return std::max(0.0, row_gain(model, solution, row)); };
  std::vector<double> row_prices(links.rows.size());
  std::ranges::transform(links.rows, row_prices.begin(), price);
  std::vector<double> tolls(links.arc_rows.size());
  std::ranges::transform(links.arc_rows, tolls.begin(), price);
  return prices_of(program, row_prices, std::move(tolls), utilization, accuracy);
}

}  // namespace

double row_gain(const LinearModel& model, const ModelSolution& solution, RowId row) {
  if (row == kAbsent) return 0;
  const double change = solution.duals[row] * (model.objective_unit / model.rows[row].unit);
  return model.sense == Sense::Maximize ? change : -change;
}

double LpStep::noise() const { return std::max(kSolveRounding, std::pow(10.0, 1 - digits)); }

ConvexProgram::ConvexProgram(const SolveContext& solve_context, const Backend& backend, NetworkPlan network_plan,
                             Secured& secured)
    : context(solve_context),
      plan(std::move(network_plan)),
      goals(secured.goals),
      locks(secured.locks),
      backend_(backend) {
  seed_paths(context.program, context.routes, plan);
}

LpStep ConvexProgram::optimize(const Aim& aim, double hop_cost) {
  // What was kept came from a solver, and may be infeasible by that solver's rounding.
  for (const double slack : {1e-12, 1e-10, 1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 0.0}) {
    if (std::optional<LpStep> step = solve_over_paths(aim, hop_cost, true)) return std::move(*step);
    loosen(goals.ranges, slack, plan, locks);
    plan.spendable = std::min(plan.spendable, context.problem.spendable());
  }
  // Even the minimums were met only to the digits that the solver writes.
  loosen(std::vector<RateRange>(goals.ranges.size()), last_noise_, plan, locks);
  plan.spendable = std::min(plan.spendable, context.problem.spendable());
  if (std::optional<LpStep> step = solve_over_paths(aim, hop_cost, true)) return std::move(*step);
  throw Failure(fmt::format("{} calls a model infeasible that has a known solution", backend_.name()));
}

std::optional<LpStep> ConvexProgram::solve_over_paths(const Aim& aim, double hop_cost, bool known_to_have_optimum) {
  while (true) {
    if (context.deadline.passed()) throw OutOfTime();
    ModelBuilder builder(Scaling::Precise);
    const NetworkModel network = add_network(builder, context.program, plan);
    ObjectiveModel objectives(builder, network, plan, goals, tangents);
    objectives.keep(locks);
    aim(builder, network, objectives);
    const LinearModel model = std::move(builder).finish();

    const ModelSolution solution = backend_.solve(model, {.deadline = context.deadline,
                                                          .basis = warm_start.basis_for(model),
                                                          .known_to_have_optimum = known_to_have_optimum});
    if (solution.status == ModelStatus::Infeasible) return std::nullopt;
    if (solution.status == ModelStatus::Unbounded) {
      throw Failure(fmt::format("{} calls a model unbounded whose rates are all limited", backend_.name()));
    }
    if (solution.status == ModelStatus::Stopped) throw OutOfTime();
    if (solution.basis) warm_start.remember(model, *solution.basis);
    LpStep step = read_step(model, network, solution);
    last_noise_ = step.noise();
    if (on_solution) on_solution(step);
    if (solution.status == ModelStatus::Feasible) throw OutOfTime();
    if (!generate_paths(model, network, solution, step, hop_cost)) return step;
  }
}

LpStep ConvexProgram::read_step(const LinearModel& model, const NetworkModel& network,
                                const ModelSolution& solution) const {
  LpStep step{.columns = unscaled_columns(model, solution.columns), .digits = solution.digits};
  step.allocation = decode(context.problem, goals, plan, network, step.columns);
  step.rates = goals.with_sets(step.allocation.rates());
  step.expense = {std::max(0.0, network.links.cost.value(step.columns)),
                  std::max(0.0, network.links.utilization.value(step.columns))};
  step.objective = model.objective_value(solution.columns) * model.objective_unit + model.objective_offset;
  if (solution.duals.empty() && !model.rows.empty()) return step;

  step.prices = read_prices(context.program, model, network.links, solution, step.expense.utilization,
                            tangents.empty() ? kNegligible : 5e-6);
  // The rates are the first columns.
  step.traffic_prices.resize(network.demands.size());
  for (const LinearModel::Entry& entry : model.entries) {
    if (entry.column >= network.demands.size() || model.rows[entry.row].origin.family == &family::kRising) continue;
    const double coefficient = entry.value * model.rows[entry.row].unit / model.columns[entry.column].unit;
    step.traffic_prices[entry.column] +=
        coefficient * row_gain(model, solution, entry.row) / context.program.connections[entry.column];
  }
  return step;
}

bool ConvexProgram::generate_paths(const LinearModel& model, const NetworkModel& network, const ModelSolution& solution,
                                   const LpStep& step, double hop_cost) {
  if (std::ranges::all_of(plan.routes, &RoutePlan::complete)) return false;
  if (!step.prices) {
    throw Failure(fmt::format("this spec has too many paths to list, and {} reports no prices by which to choose them",
                              backend_.name()));
  }
  const Problem& problem = context.problem;
  PathPrices prices{.tolls = step.prices->tolls, .crowding = std::vector<double>(problem.arc_count())};
  // A link that was not bought has a row without room, whose price an LP raises only path by path.
  for (ArcId arc = 0; arc < prices.tolls.size(); ++arc)
    prices.tolls[arc] += plan.purchases.leaves_closed(problem, link_of(arc)) ? kUnlimited : hop_cost;
  for (DemandId id = 0; id < problem.demands.size(); ++id) {
    // A gain below the solver's tolerance would not move it.
    const double least_gain = 1e-11 * model.objective_unit / traffic_size(context.program, plan, id);
    prices.worths.push_back(-row_gain(model, solution, network.demands[id].carried) * (1 - 10 * step.noise()) -
                            least_gain);
    for (const PathFlow& route : step.allocation.demands[id].paths) {
      for (const ArcId arc : route.path) prices.crowding[arc] += route.flow;
    }
  }
  for (ArcId arc = 0; arc < prices.crowding.size(); ++arc) {
    const double limit = network.links.load_limits[arc];
    prices.crowding[arc] = 0.1 + (limit > 0 ? std::pow(std::min(1.0, prices.crowding[arc] / limit), 4) : 1);
  }
  return add_improving_paths(context.routes, prices, plan);
}

}  // namespace fairc
