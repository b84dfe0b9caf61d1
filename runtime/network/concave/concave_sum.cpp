#include <algorithm>
#include <cmath>

#include "runtime/network/concave/answer.hpp"
#include "runtime/network/concave/fitting.hpp"
#include "runtime/network/concave/tier.hpp"
#include "runtime/network/network_methods.hpp"
#include "runtime/verify/price_proof.hpp"
#include "runtime/verify/verifier.hpp"

namespace fairc::concave {
namespace {

bool is_smooth_sum(const SolveContext& context) {
  const Problem& problem = context.problem;
  if (context.goals.stages.size() != 1 || problem.routing.mode == RoutingMode::Single) return false;
  const Goal& goal = context.goals.stages.front();
  const auto has_whole_choices = [](const Link& link) { return !link.modules.empty() || link.setup > 0; };
  return !goal.minimizes_cost && goal.aggregate == Aggregate::Sum && std::ranges::all_of(goal.curves, &Curve::smooth) &&
         std::ranges::none_of(problem.links, has_whole_choices);
}

/// The appetites of the demands that can have any flow. Nothing if some rate is not settled by the objective, or if the
/// spec is plainly infeasible.
std::optional<std::vector<Appetite>> appetites_of(const SolveContext& context) {
  const Goal& goal = context.goals.stages.front();
  std::vector<Appetite> appetites;
  appetites.reserve(context.problem.demands.size());
  std::size_t next = 0;  // In goal.demands
  for (DemandId id = 0; id < context.problem.demands.size(); ++id) {
    const RateRange range = context.goals.ranges[id];
    const auto connections = static_cast<double>(context.problem.demands[id].connections);
    Appetite appetite{id, range.lower * connections, range.upper * connections, connections};
    if (next < goal.demands.size() && goal.demands[next] == id) {
      appetite.strength = goal.weights[next] * goal.curves[next].factor / connections;
      appetite.alpha = goal.curves[next].alpha;
      ++next;
    }
    if (range.lower > range.upper || (appetite.strength == 0 && !appetite.held())) return std::nullopt;
    if (range.upper > 0 && context.routes.freedom(id) != Freedom::None) {
      appetites.push_back(appetite);
    } else if (range.lower > 0 || (appetite.strength > 0 && appetite.alpha >= 1)) {
      return std::nullopt;
    }
  }
  return appetites;
}

/// Gives their maximum to the demands that have a route with no lane on it, and removes their appetites. Nothing if
/// one has no maximum, or if a demand has no route past the links of capacity 0.
std::optional<std::vector<DemandAllocation>> serve_unhindered(const SolveContext& context, const Lanes& lanes,
                                                              std::vector<Appetite>& appetites) {
  std::vector<DemandAllocation> served(context.problem.demands.size());
  const std::vector<double> tolls = lanes.tolls(std::vector<double>(lanes.size(), 1));
  bool every_arc_has_toll = true;
  for (ArcId arc = 0; arc < tolls.size(); ++arc) {
    if (context.problem.has_arc(arc) && !std::isnormal(tolls[arc])) every_arc_has_toll = false;
  }
  if (every_arc_has_toll) return served;

  std::vector<DemandId> demands(appetites.size());
  std::ranges::transform(appetites, demands.begin(), &Appetite::demand);
  bool sound = true;
  context.routes.visit_cheapest(tolls, demands, [&](const CheapestRoute& route) {
    const double maximum = context.goals.ranges[route.demand].upper;
    if (route.length == kUnlimited || (route.length == 0 && maximum == kUnlimited)) sound = false;
    if (route.length == 0) served[route.demand] = routed_whole(context, route.demand, maximum, route.path);
  });
  if (!sound) return std::nullopt;
  std::erase_if(appetites, [&](const Appetite& appetite) { return served[appetite.demand].rate > 0; });
  return served;
}

/// Gives the allocation these prices, and the bound that they prove.
void attach_proof(const SolveContext& context, const Lanes& lanes, std::span<const double> lane_prices,
                  Allocation& allocation) {
  allocation.method = "interior point";
  allocation.prices = link_prices(context, lanes, lane_prices);
  StageResult& result = allocation.objectives.front();
  result.bound =
      std::max(result.value, price_bound(context.problem, context.goals, context.routes, *allocation.prices));
}

/// Attaches the prices, and marks the allocation Optimal if they prove that.
bool prove_optimal(const SolveContext& context, const Lanes& lanes, std::span<const double> lane_prices,
                   Allocation& allocation) {
  const Problem& problem = context.problem;
  attach_proof(context, lanes, lane_prices, allocation);
  for (ArcId arc = 0; arc < problem.arc_count(); ++arc) {
    // A price is toll - budget price * cost. That leaves rounding where a link has room, and a trace of the barrier
    // where it is full by coincidence.
    double& price = allocation.prices->capacity[arc];
    const bool is_trace = price < kVerifyTolerance / 2 * allocation.prices->tolls[arc];
    if (is_trace || !is_full(problem.links[link_of(arc)], allocation.links[link_of(arc)])) price = 0;
  }
  const StageResult& result = allocation.objectives.front();
  if (context.goals.stages.front().gap(result.value, result.bound) <= kContinuousGap &&
      mispriced_links(problem, *allocation.prices, kVerifyTolerance).empty()) {
    allocation.status = Status::Optimal;
  }
  return allocation.status == Status::Optimal;
}

/// Holds the tier's settled demands at their rates. `appetites` are in the order of their demands.
void hold_settled(const Tier& tier, std::vector<Appetite>& appetites) {
  for (const DemandId id : tier.settled) {
    Appetite& appetite = *std::ranges::lower_bound(appetites, id, {}, &Appetite::demand);
    appetite.lower = appetite.upper = tier.allocation.demands[id].rate * appetite.connections;
  }
}

/// One run of the method settles the demands whose prices lie within many orders of the highest, which is mostly all.
/// If any are left, the settled ones are held at their rates, which takes their prices out of the next run.
std::optional<Allocation> solve_in_tiers(const SolveContext& context, const Lanes& lanes,
                                         std::vector<Appetite> appetites, const std::vector<DemandAllocation>& served) {
  constexpr double kNoisyPart = 1e-2;  // Of a tier's resolution: lane prices below it give way to the next tier's
  std::optional<Tier> tier = solve_tier(context, lanes, appetites, served, false);
  if (!tier) return std::nullopt;
  const std::vector<double> first_prices = tier->prices;
  std::vector<double> prices = first_prices;
  const auto unsettled = [&] { return std::ssize(appetites) - std::ranges::count_if(appetites, &Appetite::held); };
  while (!tier->settled.empty() && std::ssize(tier->settled) < unsettled()) {
    hold_settled(*tier, appetites);
    std::optional<Tier> next = solve_tier(context, lanes, appetites, tier->allocation.demands, true);
    if (!next && !context.deadline.passed()) return std::nullopt;
    if (!next || next->settled.empty()) {
      tier->settled.clear();
      break;
    }
    for (std::size_t l = 0; l < prices.size(); ++l) {
      if (prices[l] < kNoisyPart * tier->resolution || next->prices[l] == 0) prices[l] = next->prices[l];
    }
    tier = std::move(next);
  }
  Allocation& allocation = tier->allocation;
  if (tier->settled.empty()) {
    attach_proof(context, lanes, first_prices, allocation);
  } else if (!prove_optimal(context, lanes, prices, allocation) &&
             !prove_optimal(context, lanes, first_prices, allocation)) {
    return std::nullopt;
  }
  return std::move(allocation);
}

std::optional<Allocation> solve_smooth_sum(const SolveContext& context) {
  constexpr std::size_t kMostLanes = 8000;  // The matrices take 24 bytes for each pair of lanes
  const double spendable = context.problem.spendable();
  if (spendable < 0 || (spendable == 0 && Lanes::budget_matters(context.problem))) return std::nullopt;
  const Lanes lanes(context.problem);
  std::optional<std::vector<Appetite>> appetites = appetites_of(context);
  if (!appetites || lanes.size() > kMostLanes) return std::nullopt;
  const std::optional<std::vector<DemandAllocation>> served = serve_unhindered(context, lanes, *appetites);
  if (!served) return std::nullopt;
  if (!std::ranges::all_of(*appetites, &Appetite::held))
    return solve_in_tiers(context, lanes, std::move(*appetites), *served);
  if (!appetites->empty()) return std::nullopt;  // Only a question of feasibility is left, which is an LP

  std::optional<Allocation> allocation = fitted_allocation(context.problem, context.goals, *served);
  if (!allocation || !prove_optimal(context, lanes, std::vector<double>(lanes.size()), *allocation))
    return std::nullopt;
  return allocation;
}

}  // namespace
}  // namespace fairc::concave

namespace fairc {

std::optional<Allocation> solve_concave_sum(const SolveContext& context) {
  return concave::is_smooth_sum(context) ? concave::solve_smooth_sum(context) : std::nullopt;
}

}  // namespace fairc
