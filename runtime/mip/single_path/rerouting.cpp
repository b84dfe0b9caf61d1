#include "runtime/mip/single_path/rerouting.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "runtime/mip/single_path/rerouter.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

bool is_priced_sum(const SolveContext& context, const Allocation& allocation) {
  const std::vector<Goal>& stages = context.goals.stages;
  return !stages.empty() && !stages.front().minimizes() && stages.front().sets.empty() &&
         stages.front().aggregate == Aggregate::Sum && allocation.prices;
}

double unit_cost(const Problem& problem, ArcId arc) {
  return problem.links[link_of(arc)].cost + problem.links[link_of(arc)].usage_cost;
}

/// A sum's loss to second order: a capacity's price rises until its demands have given up the excess load.
Congestion quadratic_congestion(const SolveContext& context, const Allocation& allocation, double firmness) {
  // A demand at one of its bounds gives way only after a large change in price.
  constexpr double kHeldElasticity = 0.02;
  const Problem& problem = context.problem;
  const Goal& goal = context.goals.stages.front();
  std::vector<double> yields(problem.arc_count());
  std::vector<double> own_yields;
  for (std::size_t i = 0; i < goal.parties.size(); ++i) {
    const DemandId id = goal.parties[i];
    const DemandAllocation& demand = allocation.demands[id];
    const auto connections = static_cast<double>(problem.demands[id].connections);
    const double worth = goal.weights[i] * goal.curves[i].slope(demand.rate * (1 - kVerifyTolerance)) / connections;
    if (!(worth > 0 && demand.rate > 0)) continue;
    const RateRange range = context.goals.ranges[id];
    const bool held =
        demand.rate <= range.lower * (1 + kVerifyTolerance) || demand.rate >= range.upper * (1 - kVerifyTolerance);
    const double elasticity = (held ? kHeldElasticity : 1) / goal.curves[i].alpha;
    own_yields.push_back(demand.rate * connections * elasticity / worth);
    for (const PathFlow& route : demand.paths) {
      for (const ArcId arc : route.path) yields[capacity_arc(problem, arc)] += route.flow * elasticity / worth;
    }
  }
  const double least_yield = central_value(own_yields);
  Congestion congestion{.price = allocation.prices->capacity};
  for (ArcId arc = 0; arc < yields.size(); ++arc) {
    congestion.stiffness.push_back(firmness / std::max(yields[arc], least_yield));
    congestion.toll.push_back(allocation.prices->budget * unit_cost(problem, arc));
  }
  return congestion;
}

/// Overload alone counts. Among the paths that have room, those that are cheap in the relaxation come first.
Congestion overload_congestion(const SolveContext& context, const Allocation& relaxed) {
  constexpr double kFaint = 1e-7;
  const Problem& problem = context.problem;
  Congestion congestion{.price = std::vector<double>(problem.arc_count())};
  for (ArcId arc = 0; arc < problem.arc_count(); ++arc) {
    const double capacity = problem.links[link_of(arc)].capacity;
    congestion.stiffness.push_back(std::isnormal(capacity) ? 1 / capacity : 1);
    congestion.toll.push_back(relaxed.prices ? relaxed.prices->capacity[capacity_arc(problem, arc)] +
                                                   relaxed.prices->budget * unit_cost(problem, arc)
                                             : unit_cost(problem, arc));
  }
  const double dearest = std::accumulate(congestion.toll.begin(), congestion.toll.end(), 0.0, std::ranges::max);
  for (double& toll : congestion.toll) toll = kFaint * (0.01 + (dearest > 0 ? toll / dearest : 0));
  return congestion;
}

class Rerouting {
 public:
  Rerouting(const SolveContext& context, const Allocation& relaxed, Incumbent& incumbent)
      : context_(context), relaxed_(relaxed), incumbent_(incumbent) {}

  void round() {
    const bool priced = is_priced_sum(context_, relaxed_);
    Rerouter rerouter(context_, relaxed_.demands,
                      priced ? quadratic_congestion(context_, relaxed_, 1) : overload_congestion(context_, relaxed_));
    rerouter.round();
    offer(rerouter.routing());
    if (incumbent_.best()) return;
    // The minimums do not fit on those paths.
    WholeRouting least = rerouter.routing();
    for (DemandId id = 0; id < least.size(); ++id) set_whole_rate(least[id], context_.goals.ranges[id].lower);
    Rerouter fitter(context_, std::move(least), overload_congestion(context_, relaxed_));
    if (fitter.fit(100, random_, incumbent_.search_deadline())) offer(fitter.routing());
  }

  /// One try at a better routing. Returns whether the incumbent gained.
  bool attempt(std::size_t criterion) {
    const auto [stage, rank] = incumbent_.criteria()[criterion];
    const Goal& goal = context_.goals.stages[stage];
    if (stage == 0 && is_priced_sum(context_, best())) return follow_prices();
    if (stage > 0 && rank == 0) return false;
    if (goal.minimizes_cost || goal.aggregate == Aggregate::Sum) return fit_relaxed_rates();
    return raise_level(goal);
  }

 private:
  [[nodiscard]] const Allocation& best() const { return incumbent_.best()->allocation; }
  double draw() { return std::ldexp(random_(), -32); }

  bool offer(const WholeRouting& routing) {
    const std::vector<double> before = incumbent_.best() ? incumbent_.best()->values : std::vector<double>{};
    Allocation draft{.status = Status::Feasible, .demands = routing, .links = relaxed_.links};
    incumbent_.offer(draft);
    return incumbent_.best() && incumbent_.best()->values != before;
  }

  /// The model overrates moves in bulk, since it takes each capacity for itself. So their number follows their success.
  bool follow_prices() {
    Congestion congestion = quadratic_congestion(context_, best(), std::exp2(4 * draw() - 2));
    // Once single moves stop paying, blurred prices bring up moves that the model underrates.
    const bool stalled = reach_ == 1;
    const double blur = stalled ? 0.3 * draw() : 0;
    for (double& price : congestion.price) price *= 1 + blur * (2 * draw() - 1);
    Rerouter rerouter(context_, best().demands, std::move(congestion));
    const std::size_t most = stalled ? 1 + random_() % 3 : static_cast<std::size_t>(reach_);
    const std::size_t moves = rerouter.sweep(most, random_, incumbent_.search_deadline());
    const bool gained = moves > 0 && offer(rerouter.routing());
    reach_ = std::max(1.0, std::min(reach_, static_cast<double>(moves)) * (gained ? 2 : 0.5));
    return gained;
  }

  bool fit_relaxed_rates() {
    if (!relaxed_.has_rates()) return false;
    WholeRouting routing = best().demands;
    const double part = draw();
    for (DemandId id = 0; id < routing.size(); ++id) {
      set_whole_rate(routing[id], std::lerp(routing[id].rate, relaxed_.demands[id].rate, part));
    }
    Rerouter rerouter(context_, std::move(routing), overload_congestion(context_, relaxed_));
    rerouter.sweep(context_.problem.demands.size(), random_, incumbent_.search_deadline());
    rerouter.fit(kFitSweeps, random_, incumbent_.search_deadline());
    return offer(rerouter.routing());
  }

  /// The worst outcome above those given up on, of a demand that is below its maximum; infinite if there is none.
  [[nodiscard]] double next_level(const Goal& goal, std::span<const double> outcomes) const {
    double level = kUnlimited;
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      const double top = goal.curves[i].value(context_.goals.ranges[goal.parties[i]].upper);
      if (outcomes[i] > given_up_ && outcomes[i] + kNegligible * std::abs(outcomes[i]) < top)
        level = std::min(level, outcomes[i]);
    }
    return level;
  }

  /// Looks for a routing that keeps the worst outcomes as they are, and carries all others above the next level. Aims
  /// lower after each failure, and then turns to the level above.
  bool raise_level(const Goal& goal) {
    const std::vector<double> outcomes = goal.outcomes(best().rates());
    const double level = next_level(goal, outcomes);
    const auto worse = static_cast<std::size_t>(std::ranges::count_if(outcomes, [&](double o) { return o < level; }));
    if (!std::isfinite(level) ||
        (goal.aggregate != Aggregate::Leximin && static_cast<double>(worse) >= goal.tails.back().mass)) {
      given_up_ = -kUnlimited;
      return false;
    }
    const double rise = boldness_ * goal.gap_scale(level);
    WholeRouting routing = best().demands;
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      const RateRange range = context_.goals.ranges[goal.parties[i]];
      const double rate = std::min(range.upper, std::max(range.lower, goal.curves[i].rate_for(level + rise)));
      const bool kept = outcomes[i] < level - kNegligible * std::abs(level);
      if (!kept && rate < kUnlimited) set_whole_rate(routing[goal.parties[i]], rate);
    }
    Rerouter rerouter(context_, std::move(routing), overload_congestion(context_, relaxed_));
    const bool fits = rerouter.fit(kFitSweeps, random_, incumbent_.search_deadline());
    const bool gained = offer(rerouter.routing());
    boldness_ *= fits && gained ? 2 : 0.25;
    if (boldness_ < std::max(context_.options.gap, kContinuousGap)) {
      boldness_ = kFirstBoldness * (1 + draw());
      given_up_ = level + kNegligible * std::abs(level);
    }
    return gained;
  }

  static constexpr int kFitSweeps = 20;
  static constexpr double kFirstBoldness = 0.02;

  const SolveContext& context_;
  const Allocation& relaxed_;
  Incumbent& incumbent_;
  std::mt19937 random_{1};
  double reach_ = 1e9;                ///< The connections that may move in one attempt
  double boldness_ = kFirstBoldness;  ///< The rise that an attempt aims for, relative as a gap is
  double given_up_ = -kUnlimited;     ///< The levels up to this one have stopped rising
};

}  // namespace

void round_by_congestion(const SolveContext& context, const Allocation& relaxed, Incumbent& incumbent) {
  Rerouting(context, relaxed, incumbent).round();
}

void reroute_incumbent(const SolveContext& context, const Allocation& relaxed, std::size_t criterion, double bound,
                       std::size_t patience, Incumbent& incumbent) {
  Rerouting rerouting(context, relaxed, incumbent);
  const double sign = context.goals.stages[incumbent.criteria()[criterion].stage].minimizes_cost ? -1 : 1;
  for (std::size_t failures = 0; failures < patience && !incumbent.search_deadline().passed();) {
    const std::vector<double>& values = incumbent.best()->values;
    if (!std::isfinite(values[criterion])) return;
    if (bound - values[criterion] <= context.options.gap * incumbent.gap_scale(criterion, values)) return;
    if (context.options.on_progress) context.options.on_progress({"rerouting", sign * values[criterion], sign * bound});
    failures = rerouting.attempt(criterion) ? 0 : failures + 1;
  }
}

}  // namespace fairc
