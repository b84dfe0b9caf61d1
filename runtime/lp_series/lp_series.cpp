#include "runtime/lp_series/lp_series.hpp"

#include <algorithm>

#include "runtime/lp_series/path_generation.hpp"
#include "runtime/lp_series/room.hpp"
#include "runtime/lp_series/stage_optimum.hpp"

namespace fairc {
namespace {

bool improves_on(const Goal& goal, const LpStep& step, const LpStep& best) {
  const double now = goal.value(step.rates, step.expense);
  const double before = goal.value(best.rates, best.expense);
  // Each level of a leximin keeps the ones before it, up to rounding.
  if (goal.aggregate == Aggregate::Leximin && goal.gap(before, now) < kNegligible) return true;
  return goal.minimizes() ? now < before : now > before;
}

}  // namespace

LpSeries::LpSeries(const SolveContext& context, const Backend& backend, NetworkPlan plan, Secured& secured)
    : program_(context, backend, std::move(plan), secured) {}

template <typename Work>
StageSolution LpSeries::run(const StageTask& task, Work work) {
  Secured& secured = task.secured;
  NetworkPlan& plan = program_.plan;
  static_cast<Bounds&>(plan) = secured.bounds;
  program_.task = &task;
  best_.reset();
  StageSolution solution{.status = Status::Feasible};
  StageProof proof;
  try {
    if (secured.best) {
      adopt_paths(*secured.best, plan);
    } else {
      task.report("meeting the minimums");
      best_ = meet_lower_bounds(program_);
      if (!best_) return {.status = Status::Infeasible};
    }
    plan.rate_sizes = task.reach.typical;
    // If time runs out, the best solution so far for this stage is the one to report.
    program_.on_solution = [&](const LpStep& step) {
      if (!task.goal().parties.empty() || task.goal().minimizes()) {
        if (!best_ || improves_on(task.goal(), step, *best_)) best_ = step;
      }
    };
    if (feed_parties(task.goal(), solution)) {
      work(proof);
      solution.status = Status::Optimal;
    }
  } catch (const OutOfTime& stop) {
    if (dynamic_cast<const Unsettled*>(&stop) != nullptr)
      solution.allocation.notes.emplace_back("the rates span too many orders of magnitude to settle");
  }
  program_.on_solution = nullptr;
  secured.bounds = plan;
  if (proof.bound < kUnlimited) solution.bound = proof.bound;
  if (prices_are_finite_) solution.prices = std::move(proof.prices);
  if (!proof.rates_settled && solution.status == Status::Optimal)
    solution.allocation.notes.emplace_back(
        "the objective is so flat at its optimum that the rates may hold fewer than five digits");
  if (!best_) {
    if (solution.status == Status::Feasible) solution.status = Status::NoSolution;
    return solution;
  }
  solution.allocation.demands = std::move(best_->allocation.demands);
  solution.allocation.links = std::move(best_->allocation.links);
  solution.allocation.digits = best_->digits;
  solution.expense = best_->expense;
  tally(task.context.problem, task.context.goals, solution.allocation);
  return solution;
}

/// Smooth curves are infinitely steep at 0, so parties that can get nothing are taken out first. Returns false if one
/// of them has an outcome of minus infinity.
bool LpSeries::feed_parties(const Goal& goal, StageSolution& solution) {
  if (!goal.is_smooth() || program_.task->finishes) return true;
  std::vector<CommodityId> counted;
  for (std::size_t i = 0; i < goal.parties.size(); ++i) {
    if (goal.counts(i)) counted.push_back(goal.parties[i]);
  }
  const std::vector<CommodityId> starved = starved_demands(program_, counted);
  for (const CommodityId id : starved) program_.plan.ranges[id].upper = 0;
  const auto has_path = [&](CommodityId id) {
    return !goal.sets.empty() || program_.context.routes.freedom(id) != Freedom::None;
  };
  if (std::ranges::any_of(starved, has_path)) prices_are_finite_ = false;
  if (goal.curves.front().needs_rate()) solution.starved = starved;
  return solution.starved.empty();
}

StageSolution LpSeries::solve(const StageTask& task) {
  return run(task, [&](StageProof& proof) {
    const Goal& goal = task.goal();
    if (goal.is_max_min()) {
      if (!goal.parties.empty()) best_ = raise_levels(program_, goal, proof);
    } else {
      best_ = goal.is_smooth() ? refine_tangents(program_, task.stage, proof)
                               : optimize_linear(program_, task.stage, proof);
    }
  });
}

StageSolution LpSeries::prepare(const StageTask& task) {
  return run(task, [](StageProof&) {});
}

StageSolution LpSeries::shorten_routes(const StageTask& task) {
  return run(task, [&](StageProof&) {
    best_ = program_.optimize(
        [&](ModelBuilder& builder, const NetworkModel& network, ObjectiveModel&) {
          builder.optimize(Sense::Minimize, total_load(program_.plan, network));
        },
        1);
  });
}

NetworkPlan plan_split_network(const SolveContext& context, const Backend& backend) {
  return plan_network(context.program, context.routes, bounds_of(context.program),
                      backend.warm_starts() ? RouteStyle::Generated : RouteStyle::Compact);
}

}  // namespace fairc
