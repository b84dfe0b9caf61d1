#include "runtime/interior_point/interior_point.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/interior_point/duality.hpp"
#include "runtime/interior_point/rank_blocks.hpp"
#include "runtime/interior_point/tiers.hpp"

namespace fairc::ipm {
namespace {

const Allocation* known_flows(const StageTask& task) { return task.secured.best ? &*task.secured.best : nullptr; }

Run solve_ordered(const StageTask& task, const Master& master) {
  constexpr int kMostRounds = 30;
  constexpr std::size_t kManyThresholds = 600;  // Beyond them, a round costs more than the last digits are worth
  const Goal& goal = task.goal();
  RankBlocks blocks(goal, master.commodities.size());
  Run best;
  double value = -kUnlimited;
  double gap = kUnlimited;
  for (int round = 0; round < kMostRounds; ++round) {
    const OrderedObjective objective = blocks.objective();
    const bool is_last = blocks.is_exact() || gap < 100 * kContinuousGap;
    Run run = run_interior_point(task, master, objective,
                                 best.status == Status::NoSolution ? known_flows(task) : &best.allocation,
                                 is_last ? 0 : kRateAccuracy / 100);
    if (run.status == Status::Optimal && !run.unresolved.empty())
      run.failure = "the outcomes' prices span too many orders";
    if (!run.failure.empty() || run.status == Status::Infeasible || blocks.is_exact()) return run;
    const std::vector<double> rates = run.allocation.rates();
    const double reached = run.status == Status::NoSolution ? -kUnlimited : goal.value(rates);
    gap = goal.gap(reached, run.bound);
    task.context.log("{} thresholds give {:.10g}, with the bound {:.10g}", objective.tails.size(), reached, run.bound);
    const double allowed = objective.tails.size() > kManyThresholds ? kContinuousGap / 2 : kNegligible;
    if (run.status == Status::Optimal && gap <= allowed) return run;
    const bool goes_on = run.status != Status::NoSolution && !task.context.deadline.passed();
    const bool refined =
        goes_on && blocks.refine(goal.outcomes(rates), std::max(allowed, gap / 100) * goal.gap_scale(reached) / 2);
    if (run.status == Status::Optimal && !refined && gap <= kContinuousGap) return run;
    const double bound = std::min(best.bound, run.bound);
    if (reached > value) best = std::move(run);
    value = std::max(value, reached);
    best.bound = bound;
    if (best.status == Status::Optimal) best.status = Status::Feasible;
    if (!goes_on) return best;
  }
  return {.failure = "the blocks of ranks did not settle"};
}

/// The least cost that keeps the value of an earlier ordered objective. In a linear problem, that is the optimum of the
/// earlier objective less a small enough multiple of the cost, whose bound then bounds the cost.
StageSolution cheapen_ordered_optimum(const StageTask& task, const Master& master) {
  const Lock& lock = task.secured.locks.front();
  const StageTask earlier{task.context, task.secured, lock.criterion.stage, task.reach, task.title};
  const Goal& goal = earlier.goal();
  const double cost = task.secured.best->cost;
  if (cost == 0)
    return {.status = Status::Optimal, .allocation = *task.secured.best, .expense = task.secured.expense, .bound = 0};
  const RankBlocks blocks(goal, master.commodities.size());
  if (!blocks.is_exact()) return StageSolution::failed("the earlier objective has too many different weights");
  OrderedObjective objective = blocks.objective();
  for (const double part : {1e-4, 1e-5}) {
    objective.cost_factor = part * goal.gap_scale(lock.value) / cost;
    if (objective.cost_factor == 0) break;
    Master weighted = master;
    weighted.count_outcomes(goal);
    for (double& own : weighted.costs) own *= objective.cost_factor;
    Run run = run_interior_point(earlier, weighted, objective, known_flows(task));
    if (run.status != Status::Optimal) return {.failure = std::move(run.failure)};
    const double value = goal.value(run.allocation.rates());
    if (value < lock.value - kSolveRounding * goal.gap_scale(lock.value)) continue;
    const Expense expense = run.allocation.expense();
    const double bound = (std::min(value, lock.value) - run.bound) / objective.cost_factor;
    return {.status = Status::Optimal,
            .allocation = std::move(run.allocation),
            .expense = expense,
            .bound = std::clamp(bound, 0.0, expense.cost)};
  }
  return StageSolution::failed("even a small charge on the cost lowers the earlier objective");
}

/// See StageSolution::traffic_prices. A row with any room that counts holds nobody back.
std::vector<double> clear_prices(const StageTask& task, const Master& master, const Run& run) {
  const Tolls tolls = open_tolls(master, run.firm_prices);
  std::vector<double> prices =
      run.firm_prices == run.row_prices ? run.traffic_prices : cheapest_prices(task.context, master, tolls.prices);
  const bool weighs_slopes = task.goal().aggregate == Aggregate::Sum && !task.goal().is_smooth();
  for (std::size_t id = 0; id < prices.size(); ++id) {
    const Master::Commodity& own = master.commodities[id];
    const double size = std::abs(run.traffic_prices[id]) + tolls.credits[own.column];
    const bool is_clear = std::abs(prices[id] - run.traffic_prices[id]) < std::abs(prices[id]) / 2 &&
                          std::abs(prices[id]) > kVerifyTolerance * size;
    if (weighs_slopes && own.curve != nullptr) {
      prices[id] = run.traffic_prices[id];
    } else if (!is_clear && prices[id] < kUnlimited) {
      prices[id] = 0;
    }
  }
  return prices;
}

}  // namespace
}  // namespace fairc::ipm

namespace fairc {

StageSolution solve_by_interior_point(const StageTask& task, const Master& master) {
  if (!master.keeps_all_locks) return ipm::cheapen_ordered_optimum(task, master);
  const Goal& goal = task.goal();
  for (const Master::Commodity& own : master.commodities) {
    if (own.curve != nullptr && own.curve->needs_rate() && own.reach == 0)
      return StageSolution::failed("an outcome is minus infinity whatever is done");
  }
  ipm::Run run = goal.tails.empty() ? ipm::solve_in_tiers(task, master) : ipm::solve_ordered(task, master);
  StageSolution solution{.status = run.status, .failure = std::move(run.failure), .expense = run.allocation.expense()};
  solution.unsettled = run.unsettled;
  if (run.bound < kUnlimited) solution.bound = goal.minimizes() ? std::max(0.0, -run.bound) : run.bound;
  if (run.status == Status::Optimal) solution.traffic_prices = ipm::clear_prices(task, master, run);
  if (run.status == Status::Optimal || run.status == Status::Feasible) {
    for (std::size_t r = 0; r < master.rows.size(); ++r)
      solution.spends_budget |= master.sources[r].row == task.context.program.cost_row && run.firm_prices[r] > 0;
    if (task.stage == 0 &&
        ipm::price_closed_rows(task.context, master, run.traffic_prices, run.multipliers, run.row_prices))
      solution.prices = prices_of(task, master, run.row_prices, run.allocation,
                                  run.status == Status::Optimal ? kVerifyTolerance / 2 : 0);
  }
  if (solution.prices && !goal.tails.empty()) {
    // What the barrier leaves to a party that does not count would be worth any rate on a path without tolls.
    const double noise = kNegligible * std::ranges::max(run.multipliers);
    for (const CommodityId id : goal.parties)
      solution.prices->outcome_weights.push_back(run.multipliers[id] > noise ? run.multipliers[id] : 0);
  }
  solution.allocation = std::move(run.allocation);
  return solution;
}

}  // namespace fairc
