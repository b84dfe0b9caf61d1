#include "runtime/stages/stage_chain.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/stages/methods.hpp"
#include "runtime/stages/optimal_face.hpp"
#include "runtime/stages/stopgap.hpp"
#include "runtime/stages/unbounded.hpp"

namespace fairc {
namespace {

std::string list_names(const SolveContext& context, const std::vector<CommodityId>& ids) {
  constexpr std::size_t kShown = 5;
  std::string names;
  for (std::size_t i = 0; i < std::min(kShown, ids.size()); ++i)
    names += fmt::format("{}'{}'", i == 0 ? "" : ", ", commodity_name(context.problem, context.goals, ids[i]));
  return ids.size() > kShown ? fmt::format("{} and {} more", names, ids.size() - kShown) : names;
}

/// Whether an optimum of the goal may have rates that could rise at nobody's expense.
bool leaves_room(const Goal& goal) {
  if (goal.minimizes()) return false;
  if (goal.outcome == OutcomeKind::Utility || std::ranges::count(goal.weights, 0.0) > 0) return true;
  if (goal.aggregate == Aggregate::Sum || goal.aggregate == Aggregate::Leximin) return false;
  return goal.tails.back().mass < goal.total_weight() * (1 - kSumRounding);
}

double fixed_module_size(const Problem& problem, const PurchasePlan& purchases) {
  double size = 0;
  for (LinkId id = 0; id < purchases.modules.size(); ++id) {
    for (std::size_t m = 0; m < purchases.modules[id].size(); ++m)
      size += problem.links[id].modules[m].size * static_cast<double>(purchases.modules[id][m]);
  }
  return size;
}

bool has_route_choice(const SolveContext& context, const std::optional<NetworkPlan>& plan) {
  for (DemandId id = 0; id < context.problem.demands.size(); ++id) {
    const Freedom freedom = context.routes.freedom(id);
    if (plan ? plan->routes[id].form != RoutePlan::Form::Shares : freedom != Freedom::Fixed && freedom != Freedom::None)
      return true;
  }
  return false;
}

class StageChain {
 public:
  StageChain(const SolveContext& context, const Backend& backend, ConvexTask task)
      : context_(context),
        stands_in_(task.plan.has_value()),
        finishes_(task.finish),
        has_route_choice_(has_route_choice(context, task.plan)),
        module_size_(task.plan ? fixed_module_size(context.problem, task.plan->purchases) : 0),
        stage_count_(task.goals.stages.size()),
        secured_{std::move(task.goals), task.plan ? Bounds(*task.plan) : bounds_of(context.program)},
        methods_(context, backend, std::move(task.plan), secured_) {}

  ConvexResult run() && {
    Status status = stage_count_ == 0 ? meet_minimums() : Status::Optimal;
    std::size_t stage = 0;
    for (; status == Status::Optimal && stage < stage_count_; ++stage) status = optimize(stage);
    if (status == Status::Optimal && finishes_) status = finish();
    const bool stopped = status != Status::Optimal && status != Status::Infeasible && status != Status::Unbounded;
    if (stopped && result_.starved.empty() && !stands_in_ && context_.deadline.passed())
      fill_after_stop(context_, std::max<std::size_t>(stage, 1) - 1, secured_);
    if (stopped) status = secured_.best && !failed_ ? Status::Feasible : Status::NoSolution;

    Allocation& allocation = result_.allocation;
    allocation.status = status;
    if (!allocation.has_rates()) return std::move(result_);
    allocation.demands = std::move(secured_.best->demands);
    allocation.links = std::move(secured_.best->links);
    allocation.digits = secured_.best->digits;
    if (allocation.objectives.size() < stage_count_) bound_by_ceilings();
    tally(context_.problem, context_.goals, allocation);
    result_.expense = secured_.expense;
    return std::move(result_);
  }

 private:
  [[nodiscard]] Reach reach() const { return reach_of(context_.program, context_.routes, secured_.bounds); }
  [[nodiscard]] std::vector<double> rates() const { return secured_.goals.with_sets(secured_.best->rates()); }

  void bound_by_ceilings() {
    const Reach all = reach_of(context_.program, context_.routes, bounds_of(context_.program));
    std::vector<StageResult>& results = result_.allocation.objectives;
    while (results.size() < stage_count_)
      results.push_back({.bound = secured_.goals.stages[results.size()].value(all.ceiling)});
  }

  /// Takes over the solution's allocation, unless it stopped short of what was known.
  Status adopt(const StageTask& task, StageSolution& solution) {
    const Goal& goal = task.goal();
    failed_ = !solution.failure.empty();
    std::ranges::move(solution.allocation.notes, std::back_inserter(result_.allocation.notes));
    spends_budget_ |= solution.spends_budget && solution.status == Status::Optimal;
    result_.starved = solution.starved;
    bool takes = solution.status == Status::Optimal && !solution.allocation.links.empty();
    if (solution.status == Status::Feasible) {
      const auto gain = [&](const Allocation& allocation, Expense expense) {
        return (goal.minimizes() ? -1 : 1) * goal.value(allocation.rates(), expense);
      };
      takes = !secured_.best || gain(solution.allocation, solution.expense) >= gain(*secured_.best, secured_.expense);
    }
    if (takes || (!secured_.best && solution.status == Status::Optimal)) {
      secured_.best = std::move(solution.allocation);
      secured_.expense = solution.expense;
      traffic_prices_ = std::move(solution.traffic_prices);
    }
    context_.log("{}: {}", task.title, status_name(solution.status));
    return solution.status;
  }

  /// A stage that the spec does not state.
  Status solve_added(Goal goal, std::string title, bool shortens = false) {
    secured_.goals.stages.push_back(std::move(goal));
    const StageTask task{context_, secured_, secured_.goals.stages.size() - 1, reach(), std::move(title), true};
    StageSolution solution = shortens ? methods_.lp_series().shorten_routes(task) : methods_.solve(task);
    if (stage_count_ == 0 && result_.allocation.method.empty()) result_.allocation.method = solution.allocation.method;
    return adopt(task, solution);
  }

  Status meet_minimums() { return solve_added({.aggregate = Aggregate::Leximin, .tails = {{}}}, "the minimums"); }

  Status optimize(std::size_t stage) {
    Goal& goal = secured_.goals.stages[stage];
    StageTask task{context_, secured_, stage, reach(), fmt::format("stage {}", stage + 1)};
    const bool is_last = stage + 1 == stage_count_;
    std::vector<DemandId> capped;
    if (const std::vector<DemandId> endless = endless_demands(goal, task.reach); !endless.empty()) {
      failed_ = !methods_.may_use(kLpSeries);
      if (failed_) return Status::NoSolution;
      StageSolution prepared = methods_.lp_series().prepare(task);
      if (const Status status = adopt(task, prepared); status != Status::Optimal) return status;
      if (!stands_in_) {
        result_.allocation.unlimited = {
            endless.front(), unlimited_path(context_.program, context_.routes, secured_.bounds, endless.front())};
        return Status::Unbounded;
      }
      capped = cap_unlimited_rates(task.reach);
    } else if (is_last && finishes_ && goal.is_max_min() && std::ranges::count(task.reach.ceiling, kUnlimited) == 0) {
      goal.aggregate = Aggregate::Leximin;  // Which is an optimum that leaves no room
    }

    StageSolution solution = methods_.solve(task);
    name_method(solution.allocation.method);
    last_method_ = solution.allocation.method;
    result_.allocation.objectives.push_back(
        {.bound = solution.bound ? *solution.bound : goal.value(task.reach.ceiling)});
    if (stage == 0) result_.allocation.prices = std::move(solution.prices);
    const Status status = adopt(task, solution);
    if (status == Status::Optimal && (!is_last || finishes_)) keep_optimum(stage, is_last);
    for (const DemandId id : capped) secured_.bounds.ranges[id].upper = kUnlimited;
    return status;
  }

  void name_method(const std::string& name) {
    std::string& names = result_.allocation.method;
    if (!names.ends_with(name)) names += names.empty() ? name : ", then " + name;
  }

  /// No stage follows the last, so this one of its optima will do.
  void keep_optimum(std::size_t stage, bool is_last) {
    const Goal& goal = secured_.goals.stages[stage];
    const std::vector<double> optimum = rates();
    const std::size_t locks = secured_.locks.size();
    if (is_last && !goal.minimizes()) {
      hold_useful_rates(goal, optimum, secured_.bounds);
    } else {
      keep_convex_optimum(secured_.goals, stage, optimum, secured_.expense, secured_.bounds, secured_.locks);
    }
    narrow_to_face(context_.program, goal, secured_.locks.size() == locks, optimum, traffic_prices_,
                   secured_.bounds.ranges);
  }

  /// Gives the demands that nothing limits upper bounds, beyond their ceilings and their present rates, and returns
  /// them.
  std::vector<DemandId> cap_unlimited_rates(const Reach& reach) {
    std::vector<DemandId> capped;
    if (std::ranges::count(reach.ceiling, kUnlimited) == 0) return capped;
    const std::vector<double> ceilings = finite_ceilings(context_.program, secured_.bounds, reach);
    for (DemandId id = 0; id < context_.problem.demands.size(); ++id) {
      if (reach.ceiling[id] < kUnlimited) continue;
      secured_.bounds.ranges[id].upper = std::max(ceilings[id], 2 * secured_.best->demands[id].rate) + 2 * module_size_;
      capped.push_back(id);
    }
    return capped;
  }

  Status finish() {
    if (stage_count_ > 0 && leaves_room(secured_.goals.stages[stage_count_ - 1])) {
      if (const Status status = hand_out_room(secured_.goals.stages[stage_count_ - 1]); status != Status::Optimal)
        return status;
    }
    const bool trimmed = trim_to_group_minimums();
    const std::vector<Goal>& stages = context_.goals.stages;
    const bool is_cheapest = !trimmed && (spends_budget_ || (!stages.empty() && stages.back().minimizes_cost));
    if (!has_route_choice_ || is_cheapest) return Status::Optimal;
    const bool is_priced = std::ranges::any_of(context_.problem.links,
                                               [](const Link& link) { return link.cost > 0 || link.usage_cost > 0; });
    // The network methods leave no needless detours.
    const bool by_network_method =
        last_method_ == kProgressiveFilling || last_method_ == kParametricSimplex || last_method_ == kInteriorPoint;
    if ((by_network_method && secured_.best->cost == 0) || (!is_priced && !methods_.may_use(kLpSeries)))
      return Status::Optimal;

    secured_.locks.clear();
    std::ranges::fill(secured_.bounds.ranges, RateRange{});
    for (DemandId id = 0; id < context_.problem.demands.size(); ++id)
      secured_.bounds.ranges[id] = {secured_.best->demands[id].rate, secured_.best->demands[id].rate};
    return solve_added({.minimizes_cost = true}, "the cheapest routing", !is_priced);
  }

  /// Raises the goal's rates, the worst outcomes first, until none can rise unless another falls. A demand that
  /// nothing limits keeps the rate that the goal needs.
  Status hand_out_room(Goal fairly) {
    std::vector<RateRange>& ranges = secured_.bounds.ranges;
    const std::vector<double> optimum = rates();
    const std::vector<DemandId> capped = cap_unlimited_rates(reach());
    // Endless rates are taken back afterwards, so the values that are kept must not come to rest on them.
    if (!capped.empty() && (!secured_.locks.empty() || !context_.program.is_monotone())) {
      secured_.locks.clear();
      for (DemandId id = 0; id < context_.problem.demands.size(); ++id)
        ranges[id].lower = std::min(optimum[id], ranges[id].upper);
    }
    const std::vector<RateRange> held = ranges;
    // A party without weight may be left with nothing, where an achievement has no level.
    const bool by_outcome = fairly.aggregate != Aggregate::Sum && std::ranges::count(fairly.weights, 0.0) == 0;
    const bool by_rate = !by_outcome || fairly.outcome == OutcomeKind::Utility;
    fairly.aggregate = Aggregate::Leximin;
    fairly.tails = {{}};
    std::ranges::fill(fairly.weights, 1);
    for (const bool of_rates : {false, true}) {
      if (!(of_rates ? by_rate : by_outcome)) continue;
      if (of_rates) fairly.outcome = OutcomeKind::Rate;
      if (of_rates) std::ranges::fill(fairly.curves, Curve{});
      if (const Status status = solve_added(fairly, "the room that is left"); status != Status::Optimal) return status;
      hold_useful_rates(fairly, rates(), secured_.bounds);
    }

    std::vector<CommodityId> endless;
    for (const DemandId id : capped) {
      DemandAllocation& demand = secured_.best->demands[id];
      if (demand.rate < held[id].upper * (1 - kVerifyTolerance) || demand.rate == held[id].lower) continue;
      set_rate(demand, held[id].lower);
      if (demand.rate == 0) demand.paths.clear();
      endless.push_back(id);
    }
    if (endless.empty()) return Status::Optimal;
    tally(context_.problem, context_.goals, *secured_.best);
    result_.allocation.notes.push_back(fmt::format(
        "nothing limits the rate of {}; it is left at what the objective needs", list_names(context_, endless)));
    return Status::Optimal;
  }

  /// A demand that no stage covers gets no more than its group's minimum needs. Returns whether any had more.
  bool trim_to_group_minimums() {
    const Problem& problem = context_.problem;
    if (problem.groups.empty()) return false;
    const std::vector<bool> covered = covered_demands(problem);
    std::vector<DemandAllocation>& demands = secured_.best->demands;
    std::vector<double> totals(problem.groups.size());
    std::vector<double> extras(totals.size());
    const auto extra = [&](DemandId id) {
      return covered[id] ? 0 : demands[id].rate - context_.goals.ranges[id].lower;
    };
    for (DemandId id = 0; id < demands.size(); ++id) {
      if (!problem.demands[id].group) continue;
      totals[*problem.demands[id].group] += demands[id].rate * context_.program.connections[id];
      extras[*problem.demands[id].group] += extra(id) * context_.program.connections[id];
    }
    bool trimmed = false;
    for (DemandId id = 0; id < demands.size(); ++id) {
      const std::optional<GroupId> group = problem.demands[id].group;
      if (!group || extra(id) <= 0 || totals[*group] <= problem.groups[*group].minimum * (1 + kNegligible)) continue;
      const double needless = std::min(1.0, (totals[*group] - problem.groups[*group].minimum) / extras[*group]);
      set_rate(demands[id], demands[id].rate - needless * extra(id));
      std::erase_if(demands[id].paths, [](const PathFlow& route) { return route.flow == 0 && route.connections == 0; });
      trimmed = true;
    }
    if (trimmed) tally(problem, context_.goals, *secured_.best);
    return trimmed;
  }

  const SolveContext& context_;
  bool stands_in_;
  bool finishes_;
  bool has_route_choice_;
  double module_size_;
  std::size_t stage_count_;  ///< Of the task's own
  Secured secured_;
  Methods methods_;
  ConvexResult result_;
  std::vector<double> traffic_prices_;  ///< That go with the best allocation
  std::string last_method_;
  bool spends_budget_ = false;
  bool failed_ = false;
};

}  // namespace

ConvexResult solve_convex(const SolveContext& context, const Backend& backend, ConvexTask task) {
  return StageChain(context, backend, std::move(task)).run();
}

Allocation starvation(const SolveContext& context, const std::vector<CommodityId>& starved) {
  return {.status = Status::Infeasible,
          .notes = {fmt::format("no positive rate is left for {}, and the outcome at rate 0 is minus infinity",
                                list_names(context, starved))}};
}

}  // namespace fairc
