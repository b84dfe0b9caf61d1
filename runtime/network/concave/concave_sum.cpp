#include <algorithm>
#include <cmath>
#include <string>

#include "compiler/routing/graph.hpp"
#include "runtime/network/concave/answer.hpp"
#include "runtime/network/concave/fitting.hpp"
#include "runtime/network/network_methods.hpp"
#include "runtime/verify/price_proof.hpp"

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

std::vector<DemandId> demands_of(std::span<const Appetite> appetites) {
  std::vector<DemandId> demands(appetites.size());
  std::ranges::transform(appetites, demands.begin(), &Appetite::demand);
  return demands;
}

/// `appetites` are in the order of their demands.
const Appetite& appetite_of(std::span<const Appetite> appetites, DemandId demand) {
  if (demand < appetites.size() && appetites[demand].demand == demand) return appetites[demand];
  return *std::ranges::lower_bound(appetites, demand, {}, &Appetite::demand);
}

class ConcaveSum {
 public:
  ConcaveSum(const SolveContext& context, std::vector<Appetite> appetites)
      : context_(context), lanes_(context.problem), appetites_(std::move(appetites)) {}

  std::optional<Allocation> solve() {
    // The matrices take some 24 bytes for each pair of lanes.
    constexpr std::size_t kMostLanes = 8000;
    if (lanes_.size() > kMostLanes || !serve_unhindered()) return std::nullopt;
    if (appetites_.empty()) return proved(assembled(served_, std::vector<double>(lanes_.size())));
    if (std::ranges::all_of(appetites_, &Appetite::held)) return std::nullopt;
    return iterate();
  }

 private:
  /// Gives their maximum to the demands that have a route with no lane on it, and takes them out of the contest.
  /// False if one has no maximum, or if a demand has no route past the links of capacity 0.
  bool serve_unhindered() {
    served_.resize(context_.problem.demands.size());
    const std::vector<double> tolls = lanes_.tolls(std::vector<double>(lanes_.size(), 1));
    bool every_arc_has_toll = true;
    for (ArcId arc = 0; arc < tolls.size(); ++arc) {
      if (context_.problem.has_arc(arc) && !std::isnormal(tolls[arc])) every_arc_has_toll = false;
    }
    if (every_arc_has_toll) return true;
    bool sound = true;
    context_.routes.visit_cheapest(tolls, demands_of(appetites_), [&](const CheapestRoute& route) {
      const double maximum = context_.goals.ranges[route.demand].upper;
      if (route.length == kUnlimited || (route.length == 0 && maximum == kUnlimited)) sound = false;
      if (route.length == 0) served_[route.demand] = routed_whole(context_, route.demand, maximum, route.path);
    });
    std::erase_if(appetites_, [&](const Appetite& appetite) { return served_[appetite.demand].rate > 0; });
    return sound;
  }

  std::optional<Allocation> iterate() const {
    const int kMostSteps = 200;
    const double kSettled = 1e-8;
    Market market(context_, lanes_, appetites_);
    InteriorPoint method(market, first_guess(market, context_.deadline), context_.options.threads);
    const auto allocation_at = [&](std::span<const double> prices) {
      std::vector<DemandAllocation> demands = served_;
      write_flows(context_, market, method, demands);
      return assembled(std::move(demands), prices);
    };
    for (int step = 1; step <= kMostSteps && method.step(context_.deadline); ++step) {
      if (context_.options.on_progress) context_.options.on_progress({"interior point, step " + std::to_string(step)});
      if (method.unrest() > kSettled) continue;
      if (auto answer = proved(allocation_at(prices_without_barrier(lanes_, method)))) return answer;
    }
    if (!context_.deadline.passed()) return std::nullopt;
    return allocation_at(method.prices());
  }

  /// A feasible allocation with its prices and bound, if these flows can be made to fit.
  [[nodiscard]] std::optional<Allocation> assembled(std::vector<DemandAllocation> demands,
                                                    std::span<const double> lane_prices) const {
    Allocation allocation{.status = Status::Feasible, .method = "interior point", .demands = std::move(demands)};
    if (!fit_within_limits(context_.problem, context_.goals, allocation)) return std::nullopt;
    StageResult& result = allocation.objectives.front();
    if (!std::isfinite(result.value)) return std::nullopt;
    allocation.prices = link_prices(context_, lanes_, lane_prices);
    result.bound =
        std::max(result.value, price_bound(context_.problem, context_.goals, context_.routes, *allocation.prices));
    return allocation;
  }

  /// The allocation as Optimal, if its prices prove that.
  [[nodiscard]] std::optional<Allocation> proved(std::optional<Allocation> allocation) const {
    if (!allocation) return std::nullopt;
    const StageResult& result = allocation->objectives.front();
    if (!(context_.goals.stages.front().gap(result.value, result.bound) <= kContinuousGap / 10)) return std::nullopt;
    if (!every_demand_content(*allocation)) return std::nullopt;
    for (ArcId arc = 0; arc < context_.problem.arc_count(); ++arc) {
      // All that can be left here is the rounding of toll - budget price * cost.
      if (!is_full(context_.problem.links[link_of(arc)], allocation->links[link_of(arc)]))
        allocation->prices->capacity[arc] = 0;
    }
    allocation->status = Status::Optimal;
    return allocation;
  }

  /// A small gap says little about a demand of small weight. So each must take the flow that is best for it at the
  /// price of its cheapest route, and pay about that price.
  [[nodiscard]] bool every_demand_content(const Allocation& allocation) const {
    constexpr double kTolerance = 1e-7;
    const std::vector<double>& tolls = allocation.prices->tolls;
    bool content = true;
    context_.routes.visit_cheapest(tolls, demands_of(appetites_), [&](const CheapestRoute& route) {
      const Appetite& appetite = appetite_of(appetites_, route.demand);
      if (appetite.held()) return;
      const DemandAllocation& demand = allocation.demands[route.demand];
      const double flow = demand.rate * appetite.connections;
      double overpaid = 0;
      for (const PathFlow& path : demand.paths) overpaid += path.flow * (path_length(path.path, tolls) - route.length);
      const bool best_flow = std::abs(appetite.flow_at(route.length) - flow) <= kTolerance * flow;
      const bool best_paths = overpaid <= kTolerance * flow * std::max(route.length, appetite.worth_at(flow));
      content = content && best_flow && best_paths;
    });
    return content;
  }

  const SolveContext& context_;
  Lanes lanes_;
  std::vector<Appetite> appetites_;       ///< Of the demands that compete for lanes
  std::vector<DemandAllocation> served_;  ///< For each demand; empty for those
};

}  // namespace
}  // namespace fairc::concave

namespace fairc {

std::optional<Allocation> solve_concave_sum(const SolveContext& context) {
  if (!concave::is_smooth_sum(context)) return std::nullopt;
  const double spendable = context.problem.spendable();
  if (spendable < 0 || (spendable == 0 && concave::Lanes::budget_matters(context.problem))) return std::nullopt;
  std::optional<std::vector<concave::Appetite>> appetites = concave::appetites_of(context);
  if (!appetites) return std::nullopt;
  return concave::ConcaveSum(context, std::move(*appetites)).solve();
}

}  // namespace fairc
