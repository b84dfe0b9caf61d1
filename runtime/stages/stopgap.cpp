#include "runtime/stages/stopgap.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "runtime/filling/progressive_filling.hpp"
#include "runtime/master/fitting.hpp"

namespace fairc {
namespace {

/// The paths of `known` in their proportions, and for the other demands one that is short and wide.
std::vector<std::vector<PathShare>> plain_routes(const SolveContext& context, const Bounds& bounds,
                                                 const Allocation* known) {
  std::vector<std::vector<PathShare>> shares(context.problem.demands.size());
  std::vector<DemandId> unrouted;
  for (DemandId id = 0; id < shares.size(); ++id) {
    if (known == nullptr || known->demands[id].rate == 0) {
      unrouted.push_back(id);
      continue;
    }
    const double traffic = known->demands[id].rate * context.program.connections[id];
    for (const PathFlow& route : known->demands[id].paths) shares[id].push_back({route.path, route.flow / traffic});
  }
  std::vector<double> lengths = load_limits(context.program, bounds);
  for (double& length : lengths) length = 1 / length;
  context.routes.visit_cheapest(lengths, unrouted, [&](const CheapestRoute& route) {
    const std::span<const PathShare> fixed = context.routes.fixed(route.demand);
    shares[route.demand].assign(fixed.begin(), fixed.end());
    if (!route.path.empty()) shares[route.demand].push_back({Path(route.path.begin(), route.path.end())});
  });
  return shares;
}

/// The leximin that comes nearest to a goal: of its outcomes if it is ordered, and else of its demands' rates.
Goal stand_in_for(const Goal& goal) {
  if (goal.sets.empty() && goal.aggregate != Aggregate::Sum) {
    Goal fairly = goal;
    fairly.aggregate = Aggregate::Leximin;
    return fairly;
  }
  Goal fairly{.aggregate = Aggregate::Leximin, .tails = {{}}};
  for (const Party& set : goal.sets) {
    for (const Party::Member& member : set.members) fairly.parties.push_back(member.demand);
  }
  if (goal.sets.empty()) fairly.parties = goal.parties;
  fairly.curves.resize(fairly.parties.size());
  fairly.weights.assign(fairly.parties.size(), 1);
  return fairly;
}

/// Fills the stages from `first` on, one after another.
std::optional<Allocation> filled(const SolveContext& context, const Secured& secured, std::size_t first,
                                 const Allocation* known) {
  const RouteCatalog routes(context.problem, plain_routes(context, secured.bounds, known));
  Secured state{.bounds = secured.bounds};
  for (std::size_t stage = first; stage < context.goals.stages.size() || state.goals.stages.empty(); ++stage) {
    state.goals.stages = {stand_in_for(stage < context.goals.stages.size() ? context.goals.stages[stage] : Goal{})};
    const Allocation* start = state.best ? &*state.best : known;
    for (DemandId id = 0; start != nullptr && id < start->demands.size(); ++id) {
      RateRange& range = state.bounds.ranges[id];
      range = {start->demands[id].rate, std::max(range.upper, start->demands[id].rate)};
    }
    const StageTask task{context, state, 0, reach_of(context.program, context.routes, state.bounds)};
    const Master master = presolve(task);
    auto demands = master.has_crossed_bounds ? std::nullopt : fill_routes(task, master, task.goal(), routes);
    auto allocation = demands ? fitted_allocation(context.program, state.bounds, std::move(*demands)) : std::nullopt;
    if (!allocation) break;
    state.best = std::move(allocation);
  }
  return std::move(state.best);
}

bool is_better(const Goals& goals, const Allocation& allocation, const Allocation& other) {
  const std::vector<double> own = criterion_values(goals, allocation.rates(), allocation.expense());
  const std::vector<double> others = criterion_values(goals, other.rates(), other.expense());
  for (std::size_t k = 0; k < own.size(); ++k) {
    const bool ties = own[k] == others[k] ||
                      std::abs(own[k] - others[k]) <= kNegligible * std::min(std::abs(own[k]), std::abs(others[k]));
    if (!ties) return own[k] > others[k];
  }
  return false;
}

}  // namespace

void fill_after_stop(const SolveContext& context, std::size_t stage, Secured& secured) {
  const auto offer = [&](std::optional<Allocation> allocation) {
    if (!allocation || (secured.best && !is_better(context.goals, *allocation, *secured.best))) return;
    context.log("progressive filling on fixed routes does better than what was found in time");
    secured.best = std::move(allocation);
    secured.expense = secured.best->expense();
  };
  if (secured.best) offer(filled(context, secured, stage, &*secured.best));
  secured.bounds = bounds_of(context.program);
  if (stage == 0) offer(filled(context, secured, 0, nullptr));
}

}  // namespace fairc
