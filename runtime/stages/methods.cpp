#include "runtime/stages/methods.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "runtime/filling/progressive_filling.hpp"
#include "runtime/interior_point/interior_point.hpp"

namespace fairc {
namespace {

/// What a stage may call for. A method declines any that it does not list.
using Feature = std::string_view;
constexpr Feature kLeximin = "a leximin";
constexpr Feature kMin = "a worst outcome";
constexpr Feature kSum = "a sum of outcomes";
constexpr Feature kOrdered = "an ordered sum of outcomes";
constexpr Feature kMinimum = "a least cost or utilization";
constexpr Feature kChoiceOfPaths = "a choice of paths";
constexpr Feature kVariables = "sizes to buy or measure";
constexpr Feature kCredit = "a limit that needs rates to be high";
constexpr Feature kNonlinearLock = "an earlier value that is not linear in the rates";
constexpr Feature kCostOfOrderedOptimum = "the least cost of an ordered optimum";
constexpr Feature kUnlimitedRate = "a rate that nothing limits";
constexpr Feature kManyRows = "more rows than a dense matrix can hold";
constexpr Feature kSmallLp = "a small LP, where a vertex gives plainer numbers";

constexpr std::size_t kSmallLpSize = 300;  ///< Demands, and pairs of a party and a threshold

struct Method {
  std::string_view name;
  std::set<Feature> accepts;
  StageSolution (*solve)(Methods&, const StageTask&, const Master&);
};

/// The quickest first. The LPs follow, and accept everything.
const std::vector<Method>& network_methods() {
  static const std::vector<Method> methods{
      {kProgressiveFilling,
       {kLeximin, kMin, kManyRows},
       [](Methods&, const StageTask& task, const Master& master) { return solve_by_filling(task, master); }},
      {kParametricSimplex,
       {kLeximin, kMin, kChoiceOfPaths, kVariables, kCredit, kManyRows},
       [](Methods& state, const StageTask& task, const Master& master) { return state.simplex().solve(task, master); }},
      {kInteriorPoint,
       {kMin, kSum, kOrdered, kMinimum, kChoiceOfPaths, kVariables, kCredit, kCostOfOrderedOptimum},
       [](Methods&, const StageTask& task, const Master& master) { return solve_by_interior_point(task, master); }},
  };
  return methods;
}

std::vector<Feature> features_of(const StageTask& task, const Master& master, bool has_lps) {
  const Goal& goal = task.goal();
  Feature objective = goal.aggregate == Aggregate::Leximin ? kLeximin : goal.is_max_min() ? kMin : kOrdered;
  if (goal.aggregate == Aggregate::Sum) objective = goal.minimizes() ? kMinimum : kSum;
  std::vector<Feature> features{objective};
  const auto note = [&](Feature feature, bool present) {
    if (present) features.push_back(feature);
  };
  bool has_choice = false;
  for (DemandId id = 0; id < master.demand_count && !has_choice; ++id)
    has_choice = master.commodities[id].upper > 0 && task.context.routes.freedom(id) != Freedom::Fixed;
  note(kChoiceOfPaths, has_choice);
  note(kVariables, master.has_variables);
  note(kCredit, std::ranges::any_of(master.rows, &Master::Row::has_credit));
  if (!master.keeps_all_locks) {
    const std::vector<Lock>& locks = task.secured.locks;
    const Goal& earlier = task.secured.goals.stages[locks.front().criterion.stage];
    const bool follows_ordered = locks.size() == 1 && !earlier.tails.empty() && earlier.sets.empty();
    features.push_back(goal.minimizes_cost && follows_ordered ? kCostOfOrderedOptimum : kNonlinearLock);
  }
  note(kUnlimitedRate, std::ranges::any_of(master.commodities, [](const Master::Commodity& own) {
         return own.is_free() && own.reach == kUnlimited;
       }));
  note(kManyRows, master.rows.size() > kMostDenseRows);
  note(kSmallLp, has_lps && !goal.is_max_min() && !goal.is_smooth() &&
                     master.demand_count + goal.parties.size() * goal.tails.size() <= kSmallLpSize);
  return features;
}

/// The parties that need a rate and that the earlier stages are known to leave none.
std::vector<CommodityId> starved_parties(const StageTask& task, const Master& master) {
  std::vector<CommodityId> starved;
  if (!task.secured.best || task.finishes) return starved;
  for (const CommodityId id : task.goal().parties) {
    const Master::Commodity& own = master.commodities[id];
    if (own.curve != nullptr && own.curve->needs_rate() && own.upper == 0) starved.push_back(id);
  }
  return starved;
}

/// Why a network method's solution cannot stand, if it cannot.
std::string fault_of(const StageTask& task, StageSolution& solution) {
  if (!solution.failure.empty() || (solution.status != Status::Optimal && solution.status != Status::Feasible))
    return solution.failure;
  const Goal& goal = task.goal();
  const std::vector<double> rates = solution.allocation.rates();
  for (const Lock& lock : task.secured.locks) {
    const Goal& earlier = task.secured.goals.stages[lock.criterion.stage];
    const double value = earlier.value(rates);
    if (value >= lock.value || earlier.gap(lock.value, value) <= 10 * kNegligible) continue;
    if (solution.status == Status::Optimal) return "it lost part of an earlier optimum";
    solution.status = Status::NoSolution;
  }
  if (solution.status != Status::Optimal || (goal.parties.empty() && !goal.minimizes())) return {};
  const double value = goal.value(rates, solution.expense);
  if (task.finishes && goal.is_max_min()) return {};
  if (!std::isfinite(value)) return "an outcome is not finite";
  if (const double gap = goal.gap(value, solution.bound.value_or(kUnlimited)); !(gap <= kContinuousGap))
    return fmt::format("its bound leaves a gap of {:.1e}", gap);
  return {};
}

/// Whether a method stopped before it was as good as what another gave up on.
bool is_short_of(const Goal& goal, const StageSolution& solution, const StageSolution& other) {
  if (solution.status == Status::NoSolution) return true;
  if (solution.status != Status::Feasible || !solution.starved.empty()) return false;
  const double value = goal.value(solution.allocation.rates(), solution.expense);
  const double others = goal.value(other.allocation.rates(), other.expense);
  return goal.minimizes() ? others < value : others > value;
}

}  // namespace

bool Methods::may_use(std::string_view method) const {
  const std::vector<std::string_view>& allowed = context_.options.methods;
  return allowed.empty() || std::ranges::find(allowed, method) != allowed.end();
}

LpSeries& Methods::lp_series() {
  if (!lp_series_)
    lp_series_.emplace(context_, backend_, plan_ ? std::move(*plan_) : plan_split_network(context_, backend_),
                       secured_);
  return *lp_series_;
}

StageSolution Methods::solve(const StageTask& task) {
  std::optional<StageSolution> unproved;
  if (!only_lps_) {
    const Master master = presolve(task);
    if (master.has_crossed_bounds) return {.status = Status::Infeasible};
    if (std::vector<CommodityId> starved = starved_parties(task, master); !starved.empty())
      return {.status = Status::Feasible,
              .allocation = *secured_.best,
              .expense = secured_.expense,
              .starved = std::move(starved)};
    const std::vector<Feature> features = features_of(task, master, may_use(kLpSeries));
    for (const Method& method : network_methods()) {
      if (!may_use(method.name)) continue;
      const auto unknown =
          std::ranges::find_if(features, [&](Feature feature) { return !method.accepts.contains(feature); });
      if (unknown != features.end()) {
        context_.log("{}: {} does not take {}", task.title, method.name, *unknown);
        continue;
      }
      context_.log("{}: trying {}, with {} rows", task.title, method.name, master.rows.size());
      StageSolution solution = method.solve(*this, task, master);
      solution.allocation.method = method.name;
      std::string fault = fault_of(task, solution);
      if (fault.empty() && solution.unsettled > 0) {
        if (master.demand_count <= kSmallLpSize && may_use(kLpSeries)) fault = "some rates did not settle";
        solution.allocation.notes.push_back(
            fmt::format("up to {} rates count for so little in {} that they may hold fewer than five digits",
                        solution.unsettled, task.title));
      }
      if (fault.empty()) return solution;
      context_.log("{}: {} gave up, since {}", task.title, method.name, fault);
      if (solution.status == Status::Feasible && task.secured.locks.empty()) unproved = std::move(solution);
    }
  }
  if (!may_use(kLpSeries)) return StageSolution::failed("no method that is allowed solved it");
  context_.log("{}: trying {} on {}", task.title, kLpSeries, backend_.name());
  StageSolution solution = lp_series().solve(task);
  solution.allocation.method = backend_.name();
  if (!unproved || !is_short_of(task.goal(), solution, *unproved)) return solution;
  unproved->failure.clear();
  unproved->allocation.notes = std::move(solution.allocation.notes);
  return std::move(*unproved);
}

}  // namespace fairc
