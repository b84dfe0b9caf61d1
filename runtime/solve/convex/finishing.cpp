#include "runtime/solve/convex/finishing.hpp"

#include <algorithm>

#include "runtime/solve/convex/stage_optimum.hpp"
#include "runtime/solve/decode.hpp"

namespace fairc {
namespace {

Expression total_load(const NetworkPlan& plan, const NetworkModel& network) {
  Expression load;
  for (DemandId id = 0; id < plan.routes.size(); ++id) {
    const std::vector<Path>& paths = plan.routes[id].paths;
    for (std::size_t p = 0; p < paths.size(); ++p) {
      load.add(network.demands[id].first_path + static_cast<ColumnId>(p), static_cast<double>(paths[p].size()));
    }
  }
  for (const SourceModel& source : network.sources) {
    for (const ColumnId flow : source.flows) {
      if (flow != kAbsent) load.add(flow, 1);
    }
  }
  return load;
}

double fixed_module_size(const Problem& problem, const PurchasePlan& purchases) {
  double size = 0;
  for (LinkId id = 0; id < purchases.modules.size(); ++id) {
    for (std::size_t m = 0; m < purchases.modules[id].size(); ++m) {
      size += problem.links[id].modules[m].size * static_cast<double>(purchases.modules[id][m]);
    }
  }
  return size;
}

}  // namespace

bool leaves_room(const Goal& goal) {
  if (goal.minimizes()) return false;
  if (goal.outcome == OutcomeKind::Utility) return true;
  if (std::ranges::count(goal.weights, 0.0) > 0) return true;
  if (goal.aggregate == Aggregate::Sum || goal.aggregate == Aggregate::Leximin) return false;
  return goal.tails.back().mass < goal.total_weight() * (1 - kSumRounding);
}

LpStep hand_out_room(ConvexProgram& program, const Goal& goal, const LpStep& optimum, std::vector<DemandId>& endless) {
  NetworkPlan& plan = program.plan;
  hold_useful_rates(goal, optimum.rates, plan);
  const Reach reach = reach_of(program.context.program, program.context.routes, plan);
  plan.rate_sizes = reach.typical;
  const std::vector<DemandId> capped = cap_unlimited_rates(program, reach, optimum.rates);

  // Endless rates are taken back afterwards, so the values that are kept must not come to rest on them.
  if (!capped.empty() && !program.locks.empty()) {
    program.locks.clear();
    for (DemandId id = 0; id < plan.ranges.size(); ++id) plan.ranges[id].lower = optimum.rates[id];
  }
  const std::vector<RateRange> held = plan.ranges;

  Goal fairly = goal;
  fairly.aggregate = Aggregate::Leximin;
  StageProof unused;
  std::optional<LpStep> step;
  // A demand without weight may be left with nothing, where an achievement has no level.
  if (goal.aggregate != Aggregate::Sum) step = raise_levels(program, fairly, unused);
  if (!step || goal.outcome == OutcomeKind::Utility) {
    fairly.outcome = OutcomeKind::Rate;
    std::ranges::fill(fairly.curves, Curve{});
    step = raise_levels(program, fairly, unused);
  }

  for (const DemandId id : capped) {
    if (step->rates[id] < plan.ranges[id].upper * (1 - 1e-6) || !std::ranges::binary_search(goal.demands, id)) continue;
    plan.ranges[id].lower = step->rates[id] = held[id].lower;
    set_rate(step->allocation.demands[id], held[id].lower);
    endless.push_back(id);
  }
  return std::move(*step);
}

LpStep route_cheapest(ConvexProgram& program, std::span<const double> rates) {
  NetworkPlan& plan = program.plan;
  program.locks.clear();
  std::ranges::fill(plan.ranges, RateRange{});
  for (DemandId id = 0; id < plan.routes.size(); ++id) {
    plan.ranges[id] = {rates[id], rates[id]};
    if (rates[id] > 0) plan.rate_sizes[id] = rates[id];
  }
  const bool priced = std::ranges::any_of(program.context.problem.links,
                                          [](const Link& link) { return link.cost > 0 || link.usage_cost > 0; });
  program.report("routing the rates");
  return program.optimize(
      [&](ModelBuilder& builder, const NetworkModel& network, ObjectiveModel&) {
        builder.optimize(Sense::Minimize, priced ? network.links.cost : total_load(plan, network));
      },
      priced ? 0 : 1);
}

std::vector<DemandId> cap_unlimited_rates(ConvexProgram& program, const Reach& reach, std::span<const double> rates) {
  std::vector<DemandId> capped;
  if (std::ranges::count(reach.ceiling, kUnlimited) == 0) return capped;
  const std::vector<double> ceilings = finite_ceilings(program.context.program, program.plan, reach);
  const double bought = fixed_module_size(program.context.problem, program.plan.purchases);
  for (DemandId id = 0; id < program.goals.demand_count(); ++id) {
    if (reach.ceiling[id] < kUnlimited) continue;
    program.plan.ranges[id].upper = std::max(ceilings[id], 2 * rates[id]) + 2 * bought;
    capped.push_back(id);
  }
  return capped;
}

}  // namespace fairc
