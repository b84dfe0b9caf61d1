#include "runtime/mip/design/round_purchases.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compiler/formulation/reach.hpp"
#include "runtime/decoding/decode.hpp"
#include "runtime/mip/design/rerouting.hpp"
#include "runtime/mip/incumbent/whole_routing.hpp"

namespace fairc {
namespace {

bool puts_cost_first(const Goals& goals) { return !goals.stages.empty() && goals.stages.front().minimizes_cost; }

/// `part` of the search that a problem of this size is worth.
ReroutingEffort rerouting_effort(const SolveContext& context, double part, double enough) {
  const Problem& problem = context.problem;
  // The search of neighbourhoods does better, and needs only a start.
  constexpr std::size_t kMostSearchedLinks = 500;
  if (!context.options.backend && problem.routing.mode != RoutingMode::Single &&
      problem.links.size() <= kMostSearchedLinks)
    part /= 50;
  const auto choices = static_cast<double>(std::ranges::count_if(problem.links, is_lumpy));
  return {part * 20 * choices * choices, part * 2e8, context.deadline, enough};
}

/// Each rate keeps its minimum, and `share` of what it has beyond.
Allocation with_rates_scaled(const Goals& goals, Allocation allocation, double share) {
  for (DemandId id = 0; id < allocation.demands.size(); ++id) {
    DemandAllocation& demand = allocation.demands[id];
    set_rate(demand, std::lerp(goals.ranges[id].lower, demand.rate, share));
    std::erase_if(demand.paths, [](const PathFlow& route) { return route.flow == 0; });
  }
  return allocation;
}

/// The design for about the largest share of the relaxed rates that the budget pays for.
std::optional<Allocation> design_within_budget(const SolveContext& context, const Allocation& relaxed) {
  constexpr int kTrials = 8;
  const double money = context.problem.spendable();
  std::optional<Allocation> best;
  double affordable = 0;
  double too_dear = 1;
  double share = 1;
  for (int trial = 0; trial < kTrials && affordable < 1; ++trial) {
    Allocation design = reroute_for_purchases(context, with_rates_scaled(context.goals, relaxed, share),
                                              rerouting_effort(context, 1.0 / kTrials, money));
    const double cost = design.cost;
    if (cost <= money) best = std::move(design);
    (cost <= money ? affordable : too_dear) = share;
    // Cost falls more slowly than the rates, so the steps down grow until a design fits.
    share = best ? (affordable + too_dear) / 2 : share * std::pow(std::min(0.99, money / cost), 1.5 * (1 << trial));
    if (!best) share = std::max(share, trial + 2 == kTrials ? 0 : too_dear / 10);
  }
  return best;
}

/// With a bound on the first stage, which is the cost. Nothing if a demand has no route or a link is overloaded.
std::optional<Allocation> minimums_on_cheapest_routes(const SolveContext& context) {
  const Problem& problem = context.problem;
  std::vector<double> prices(problem.arc_count());
  for (ArcId arc = 0; arc < prices.size(); ++arc) {
    // The two directions of a duplex link share what is bought.
    const Link& link = problem.links[link_of(arc)];
    prices[arc] = link.kind == LinkKind::Duplex ? (least_unit_cost(link) + link.usage_cost) / 2 : least_unit_cost(link);
  }
  std::vector<DemandId> demands(problem.demands.size());
  std::iota(demands.begin(), demands.end(), 0);
  Allocation start{.status = Status::Feasible, .demands = std::vector<DemandAllocation>(demands.size())};
  std::erase_if(demands, [&](DemandId id) { return context.goals.ranges[id].lower == 0; });
  double bound = 0;
  context.routes.visit_cheapest(prices, demands, [&](const CheapestRoute& route) {
    DemandAllocation& demand = start.demands[route.demand];
    demand.rate = context.goals.ranges[route.demand].lower;
    const double traffic = demand.rate * static_cast<double>(problem.demands[route.demand].connections);
    bound += route.length * traffic;
    if (!route.path.empty()) demand.paths.push_back({{route.path.begin(), route.path.end()}, traffic});
    if (context.routes.freedom(route.demand) != Freedom::Fixed) return;
    for (const auto& [path, share] : context.routes.fixed(route.demand))
      demand.paths.push_back({path, share * traffic});
  });
  tally(problem, context.goals, start);
  start.objectives.front().bound = bound;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    if (start.links[id].size > problem.links[id].capacity) return std::nullopt;
  }
  return bound < kUnlimited ? std::optional(std::move(start)) : std::nullopt;
}

}  // namespace

bool is_small_design(const Problem& problem) { return problem.links.size() * problem.demands.size() <= 200; }

std::optional<double> design_without_relaxation(const SolveContext& context, Incumbent& incumbent) {
  constexpr std::size_t kManyDemands = 3000;
  const Problem& problem = context.problem;
  if (problem.demands.size() < kManyDemands || problem.routing.mode == RoutingMode::Single ||
      !has_only_link_limits(context) || !puts_cost_first(context.goals)) {
    return std::nullopt;
  }
  const auto is_impossible = [](const RateRange& range) { return range.lower > range.upper; };
  if (std::ranges::any_of(context.goals.ranges, is_impossible)) return std::nullopt;
  std::optional<Allocation> start = minimums_on_cheapest_routes(context);
  if (!start) return std::nullopt;
  const double bound = start->objectives.front().bound;
  Allocation design = reroute_for_purchases(context, std::move(*start), rerouting_effort(context, 1, bound));
  if (design.cost <= problem.spendable()) incumbent.offer_feasible(std::move(design));
  return bound;
}

void round_purchases(const SolveContext& context, const Allocation& relaxed, Incumbent& incumbent) {
  const Problem& problem = context.problem;
  const std::vector<Goal>& stages = context.goals.stages;
  const bool money_counts = problem.spendable() < kUnlimited || std::ranges::any_of(stages, &Goal::minimizes_cost);
  if (!has_only_link_limits(context)) {
    incumbent.offer(relaxed);
    return;
  }
  if (!money_counts || is_small_design(problem) || std::ranges::none_of(problem.links, is_lumpy)) {
    // Without a budget, rounding up is feasible as it stands.
    if (problem.spendable() == kUnlimited) {
      incumbent.offer_feasible(relaxed);
    } else {
      incumbent.offer(relaxed);
    }
    return;
  }
  if (context.options.on_progress) context.options.on_progress({"rerouting to save modules and set-ups"});
  const bool cost_comes_first = puts_cost_first(context.goals);
  std::optional<Allocation> design;
  if (cost_comes_first || problem.spendable() == kUnlimited) {
    const double enough = cost_comes_first ? relaxed.objectives.front().bound * (1 + context.options.gap) : 0;
    design = reroute_for_purchases(context, with_rates_scaled(context.goals, relaxed, cost_comes_first ? 0 : 1),
                                   rerouting_effort(context, 1, enough));
  } else {
    design = design_within_budget(context, relaxed);
  }
  if (design && design->cost <= problem.spendable()) incumbent.offer_feasible(std::move(*design));
}

void cheapen_single_paths(const SolveContext& context, const Allocation& relaxed, Incumbent& incumbent) {
  const Problem& problem = context.problem;
  if (!incumbent.best() || !puts_cost_first(context.goals) || is_small_design(problem) ||
      !has_only_link_limits(context) || std::ranges::none_of(problem.links, is_lumpy)) {
    return;
  }
  const double enough = relaxed.objectives.front().bound * (1 + context.options.gap);
  const Allocation& best = incumbent.best()->allocation;
  Allocation design = reroute_for_purchases(context, best, rerouting_effort(context, 1, enough));
  if (design.cost < best.cost) incumbent.offer_feasible(std::move(design));
}

}  // namespace fairc
