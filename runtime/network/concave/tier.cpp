#include "runtime/network/concave/tier.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "compiler/routing/graph.hpp"
#include "runtime/network/concave/answer.hpp"
#include "runtime/network/concave/fitting.hpp"

namespace fairc::concave {
namespace {

/// What the demand pays for its flows beyond `price` a unit.
double overpayment(const DemandAllocation& demand, std::span<const double> tolls, double price) {
  double overpaid = 0;
  for (const PathFlow& path : demand.paths) overpaid += path.flow * (path_length(path.path, tolls) - price);
  return overpaid;
}

/// A small gap says little about a demand of small weight. So each must take the flow that is best for it at the price
/// of its cheapest route, and pay about that price.
bool all_content(const SolveContext& context, const Lanes& lanes, std::span<const Stream* const> streams,
                 const Tier& tier) {
  constexpr double kTolerance = 1e-7;
  std::vector<const Stream*> stream_of(context.problem.demands.size());
  for (const Stream* stream : streams) stream_of[stream->appetite().demand] = stream;
  const std::vector<double> tolls = lanes.tolls(tier.prices);
  bool content = true;
  context.routes.visit_cheapest(tolls, tier.settled, [&](const CheapestRoute& route) {
    const Stream& stream = *stream_of[route.demand];
    const Appetite& appetite = stream.appetite();
    const DemandAllocation& demand = tier.allocation.demands[route.demand];
    const double flow = demand.rate * appetite.connections;
    const double overpaid = route.path.empty() ? 0 : overpayment(demand, tolls, route.length);
    content = content && std::abs(appetite.flow_at(route.length) - flow) <= kTolerance * stream.flow_scale() &&
              overpaid <= kTolerance * stream.flow_scale() * std::max(route.length, appetite.worth_at(flow));
  });
  return content;
}

/// Held demands that fill a cut exactly leave its price free to soar, and beside that they cannot see what they waste
/// on cheap lanes. What each may be overpaying must be small beside what any newly settled demand pays in all.
bool held_waste_nothing(const SolveContext& context, const Lanes& lanes, std::span<const Appetite> appetites,
                        const Tier& tier) {
  constexpr double kTolerance = 1e-5;
  constexpr double kSumError = 1e-15;
  const std::vector<double> tolls = lanes.tolls(tier.prices);
  const auto flow_of = [&](DemandId id) {
    return tier.allocation.demands[id].rate * static_cast<double>(context.problem.demands[id].connections);
  };
  double least_flow = kUnlimited;
  double least_paid = kUnlimited;
  context.routes.visit_cheapest(tolls, tier.settled, [&](const CheapestRoute& route) {
    const double flow = flow_of(route.demand);
    if (flow == 0 || route.length == 0) return;
    least_flow = std::min(least_flow, flow);
    least_paid = std::min(least_paid, flow * route.length);
  });
  std::vector<DemandId> held;
  for (const Appetite& appetite : appetites) {
    const bool chooses = context.routes.freedom(appetite.demand) != Freedom::Fixed;
    if (appetite.held() && chooses && flow_of(appetite.demand) > kTolerance * least_flow)
      held.push_back(appetite.demand);
  }
  bool thrifty = true;
  context.routes.visit_cheapest(tolls, held, [&](const CheapestRoute& route) {
    const double overpaid = overpayment(tier.allocation.demands[route.demand], tolls, route.length * (1 - kSumError));
    thrifty = thrifty && overpaid <= kTolerance * least_paid;
  });
  return thrifty;
}

/// Making the flows fit must not have cost the demands that an earlier tier settled.
bool keeps_held_flows(std::span<const Appetite> appetites, const Allocation& allocation) {
  constexpr double kTolerance = 1e-7;
  return std::ranges::all_of(appetites, [&](const Appetite& appetite) {
    return allocation.demands[appetite.demand].rate * appetite.connections >= appetite.lower * (1 - kTolerance);
  });
}

}  // namespace

std::optional<Tier> solve_tier(const SolveContext& context, const Lanes& lanes, std::span<const Appetite> appetites,
                               const std::vector<DemandAllocation>& demands, bool resumed) {
  constexpr int kMostSteps = 200;  // A run that succeeds takes 10 to 50
  constexpr double kAtRest = 1e-7;
  Market market(context, lanes, {appetites.begin(), appetites.end()});
  InteriorPoint method(market, resumed ? guess_from(market, demands) : first_guess(market), context.options.threads);
  const auto current_allocation = [&] {
    return fitted_allocation(context.problem, context.goals, with_flows(context, market, method, demands));
  };
  for (int step = 1; step <= kMostSteps && method.step(context.deadline); ++step) {
    if (context.options.on_progress) context.options.on_progress({"interior point, step " + std::to_string(step)});
    if (method.unrest() > kAtRest) continue;
    std::optional<Allocation> allocation = current_allocation();
    if (!allocation || !keeps_held_flows(appetites, *allocation)) continue;
    Tier tier{std::move(*allocation), prices_without_barrier(lanes, method), {}, method.resolution()};
    const std::vector<const Stream*> resolved = method.resolved_streams();
    for (const Stream* stream : resolved) tier.settled.push_back(stream->appetite().demand);
    if (resolved.empty() || !all_content(context, lanes, resolved, tier)) continue;
    if (!resumed || held_waste_nothing(context, lanes, appetites, tier)) return tier;
  }
  std::optional<Allocation> allocation = context.deadline.passed() ? current_allocation() : std::nullopt;
  if (!allocation) return std::nullopt;
  return Tier{std::move(*allocation), {method.prices().begin(), method.prices().end()}};
}

}  // namespace fairc::concave
