#include "runtime/solve/convex/convex_solver.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "runtime/solve/convex/finishing.hpp"
#include "runtime/solve/convex/path_generation.hpp"
#include "runtime/solve/convex/room.hpp"
#include "runtime/solve/convex/stage_optimum.hpp"
#include "runtime/solve/unbounded.hpp"

namespace fairc {
namespace {

bool has_route_choice(const NetworkPlan& plan) {
  return std::ranges::any_of(plan.routes, [](const RoutePlan& route) { return route.form != RoutePlan::Form::Shares; });
}

std::string list_names(const SolveContext& context, const std::vector<DemandId>& demands) {
  constexpr std::size_t kShown = 5;
  std::string names;
  for (std::size_t i = 0; i < std::min(kShown, demands.size()); ++i) {
    names += fmt::format("{}'{}'", i == 0 ? "" : ", ", commodity_name(context.problem, context.goals, demands[i]));
  }
  return demands.size() > kShown ? fmt::format("{} and {} more", names, demands.size() - kShown) : names;
}

class ConvexSolver {
 public:
  ConvexSolver(const SolveContext& context, const Backend& backend, ConvexTask task)
      : context_(context),
        program_(context, backend, std::move(task.plan), task.goals),
        goals_(std::move(task.goals)),
        stands_in_(task.stands_in),
        finish_(task.finish),
        proofs_(goals_.stages.size()) {
    for (std::size_t stage = 0; stage < proofs_.size(); ++stage) {
      const Goal& goal = goals_.stages[stage];
      proofs_[stage].bound = goal.value(program_.plan.ceilings);
    }
  }

  ConvexResult run() && {
    Status status = Status::Feasible;
    try {
      status = solve_stages();
      if (status == Status::Optimal && finish_) finish();
    } catch (const OutOfTime& stop) {
      if (dynamic_cast<const Unsettled*>(&stop) != nullptr)
        notes_.emplace_back("the rates span too many orders of magnitude to settle");
      status = best_ ? Status::Feasible : Status::NoSolution;
    }
    if (status != Status::Optimal && status != Status::Feasible) {
      return {.allocation = {.status = status, .unlimited = std::move(unlimited_)}};
    }
    Allocation allocation = std::move(best_->allocation);
    allocation.status = status;
    allocation.digits = best_->digits;
    allocation.notes = std::move(notes_);
    for (const StageProof& proof : proofs_) allocation.objectives.push_back({.bound = proof.bound});
    if (!proofs_.empty() && prices_are_finite_) allocation.prices = std::move(proofs_.front().prices);
    return {std::move(allocation), best_->expense, std::move(starved_)};
  }

 private:
  Status solve_stages() {
    program_.report("meeting the minimums");
    best_ = meet_lower_bounds(program_);
    if (!best_) return Status::Infeasible;
    for (std::size_t stage = 0; stage < goals_.stages.size(); ++stage) {
      const Goal& goal = goals_.stages[stage];
      NetworkPlan& plan = program_.plan;
      const Reach reach = reach_of(context_.program, context_.routes, plan);
      plan.rate_sizes = reach.typical;
      // If time runs out, the best solution so far for this stage is the one to report.
      program_.on_solution = [&](const LpStep& step) { keep_if_better(goal, step); };
      if (!feed_demands(goal)) return Status::Feasible;

      std::vector<DemandId> capped;
      if (const auto endless = endless_demands(goal, reach); !endless.empty()) {
        if (!stands_in_) {
          unlimited_ = {endless.front(), unlimited_path(context_.program, context_.routes, plan, endless.front())};
          return Status::Unbounded;
        }
        capped = cap_unlimited_rates(program_, reach, best_->rates);
      }
      best_ = optimize_stage(stage);
      program_.on_solution = nullptr;
      keep_convex_optimum(goals_, stage, best_->rates, best_->expense, plan, program_.locks);
      for (const DemandId id : capped) plan.ranges[id].upper = kUnlimited;
    }
    return Status::Optimal;
  }

  void keep_if_better(const Goal& goal, const LpStep& step) {
    const double change = goal.value(step.rates, step.expense) - goal.value(best_->rates, best_->expense);
    // Each level of a leximin keeps the ones before it, up to rounding.
    const bool is_later_level =
        goal.aggregate == Aggregate::Leximin && goal.gap(goal.value(best_->rates), goal.value(step.rates)) < 1e-9;
    if (is_later_level || (goal.minimizes() ? change < 0 : change > 0)) best_ = step;
  }

  /// Smooth curves are infinitely steep at 0, so demands that can get nothing are taken out first. Returns false if one
  /// of them has an outcome of minus infinity.
  bool feed_demands(const Goal& goal) {
    if (!goal.is_smooth()) return true;
    std::vector<DemandId> counted;
    for (std::size_t i = 0; i < goal.demands.size(); ++i) {
      if (goal.counts(i)) counted.push_back(goal.demands[i]);
    }
    const std::vector<DemandId> starved = starved_demands(program_, counted);
    for (const DemandId id : starved) program_.plan.ranges[id].upper = 0;
    const auto has_path = [&](CommodityId id) {
      return id >= goals_.demand_count() || context_.routes.freedom(id) != Freedom::None;
    };
    if (&goal == &goals_.stages.front() && std::ranges::any_of(starved, has_path)) prices_are_finite_ = false;
    if (goal.curves.front().needs_rate()) starved_ = starved;
    return starved_.empty();
  }

  LpStep optimize_stage(std::size_t stage) {
    const Goal& goal = goals_.stages[stage];
    StageProof& proof = proofs_[stage];
    if (goal.is_max_min()) return raise_levels(program_, goal, proof);
    if (!goal.is_smooth()) return optimize_linear(program_, stage, proof);
    LpStep step = refine_tangents(program_, stage, proof);
    if (!proof.rates_settled) {
      notes_.emplace_back("the objective is so flat at its optimum that the rates may hold fewer than five digits");
    }
    return step;
  }

  void finish() {
    const bool has_stages = !goals_.stages.empty();
    if (has_stages && leaves_room(goals_.stages.back())) {
      std::vector<DemandId> endless;
      best_ = hand_out_room(program_, goals_.stages.back(), *best_, endless);
      if (!endless.empty()) {
        notes_.push_back(fmt::format("nothing limits the rate of {}; it is left at what the objective needs",
                                     list_names(context_, endless)));
      }
    }
    if (!has_route_choice(program_.plan) || (has_stages && goals_.stages.back().minimizes_cost)) return;
    best_ = route_cheapest(program_, best_->rates);
  }

  const SolveContext& context_;
  ConvexProgram program_;
  Goals goals_;
  bool stands_in_;
  bool finish_;
  bool prices_are_finite_ = true;  ///< Not where the first unit of a starved rate is worth any price
  std::vector<StageProof> proofs_;
  std::optional<LpStep> best_;
  std::optional<UnlimitedRoute> unlimited_;
  std::vector<DemandId> starved_;
  std::vector<std::string> notes_;
};

}  // namespace

ConvexResult solve_convex(const SolveContext& context, const Backend& backend, ConvexTask task) {
  return ConvexSolver(context, backend, std::move(task)).run();
}

NetworkPlan plan_split_network(const SolveContext& context, const Backend& backend) {
  return plan_network(context.program, context.routes, bounds_of(context.program),
                      backend.warm_starts() ? RouteStyle::Generated : RouteStyle::Compact);
}

bool reroute_at_least_cost(const SolveContext& context, const Backend& backend, Allocation& allocation) {
  NetworkPlan plan = plan_split_network(context, backend);
  if (!has_route_choice(plan)) return true;
  adopt_paths(allocation, plan);
  ConvexProgram program(context, backend, std::move(plan), context.goals);
  try {
    allocation.demands = route_cheapest(program, allocation.rates()).allocation.demands;
    return true;
  } catch (const OutOfTime&) {
    return false;
  }
}

Allocation starvation(const SolveContext& context, const std::vector<DemandId>& starved) {
  return {.status = Status::Infeasible,
          .notes = {fmt::format("no positive rate is left for {}, and the outcome at rate 0 is minus infinity",
                                list_names(context, starved))}};
}

}  // namespace fairc
