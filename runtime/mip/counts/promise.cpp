#include "runtime/mip/counts/promise.hpp"

#include <algorithm>
#include <numeric>

#include "compiler/formulation/criterion.hpp"
#include "runtime/mip/incumbent/whole_routing.hpp"

namespace fairc::counts {
namespace {

/// The last point from `good` towards `bad` at which a condition may hold that holds up to somewhere between them.
template <typename Holds>
double border(double good, double bad, Holds holds) {
  for (int step = 0; step < 60; ++step) {
    const double middle = (good + bad) / 2;
    (holds(middle) ? good : bad) = middle;
  }
  return bad;
}

/// Even with all others at their ceilings, a demand needs some rate.
std::vector<RateRange> ranges_by_ceilings(const SolveContext& context, std::vector<double> ceilings,
                                          std::span<const double> least) {
  std::vector<RateRange> ranges = context.goals.ranges;
  for (DemandId id = 0; id < ranges.size(); ++id) {
    const double ceiling = ranges[id].upper = ceilings[id];
    for (double enough = ceiling; enough - ranges[id].lower > 1e-3 * enough && enough > 1e-30 * ceiling;) {
      ceilings[id] = (ranges[id].lower + enough) / 2;
      const std::vector<double> best = criterion_values(context.goals, ceilings, {});
      const bool reaches = std::equal(least.begin(), least.end(), best.begin(), std::less_equal{});
      (reaches ? enough : ranges[id].lower) = ceilings[id];
    }
    ceilings[id] = ceiling;
  }
  return ranges;
}

/// At any prices of capacity, a sum of outcomes is at most the worth of all capacity plus each demand's outcome less
/// what it pays. So no demand can fall further below its best surplus than that bound lies above `least`.
void narrow_by_prices(const SolveContext& context, const Prices& prices, double least, Promise& promise) {
  const Problem& problem = context.problem;
  const Goal& goal = context.goals.stages.front();
  double slack = -least;
  double size = std::abs(least);
  for (ArcId arc = 0; arc < problem.arc_count(); ++arc) {
    const double capacity = problem.links[link_of(arc)].capacity;
    promise.tolls.push_back(capacity < kUnlimited ? std::max(0.0, prices.capacity[capacity_arc(problem, arc)]) : 0);
    if (arc == capacity_arc(problem, arc) && promise.tolls.back() > 0) slack += promise.tolls.back() * capacity;
  }
  std::vector<double> cheapest(problem.demands.size());
  context.routes.visit_cheapest(promise.tolls, goal.parties, [&](const CheapestRoute& route) {
    cheapest[route.demand] = route.length < kUnlimited ? route.length : 0;
  });
  const auto surplus = [&](std::size_t i, double price, double rate) {
    return goal.weights[i] * goal.curves[i].value(rate) - price * rate;
  };
  const auto best_rate = [&](std::size_t i, double price) {
    const RateRange range = promise.ranges[goal.parties[i]];
    return price > 0 ? std::clamp(goal.curves[i].rate_with_slope(price / goal.weights[i]), range.lower, range.upper)
                     : range.upper;
  };
  const auto price_of = [&](std::size_t i) {
    return cheapest[goal.parties[i]] * context.program.connections[goal.parties[i]];
  };
  for (std::size_t i = 0; i < goal.parties.size(); ++i) {
    const double best = surplus(i, price_of(i), best_rate(i, price_of(i)));
    slack += best;
    size += std::abs(best);
  }
  slack += kNegligible * size;

  promise.most_tolls.assign(problem.demands.size(), kUnlimited);
  const double dearest = std::reduce(promise.tolls.begin(), promise.tolls.end());
  for (std::size_t i = 0; i < goal.parties.size() && slack > 0; ++i) {
    const DemandId id = goal.parties[i];
    const double price = price_of(i);
    const double best = best_rate(i, price);
    const double floor = surplus(i, price, best) - slack;
    promise.most_tolls[id] = cheapest[id] + border(0, 2 * dearest, [&](double extra) {
                               return surplus(i, price + extra, best_rate(i, price + extra)) >= floor;
                             });
    const auto suffices = [&](double rate) { return surplus(i, price, rate) >= floor; };
    promise.ranges[id] = {border(best, promise.ranges[id].lower, suffices),
                          border(best, promise.ranges[id].upper, suffices)};
  }
}

}  // namespace

Promise promise_of(const SolveContext& context, const Allocation& relaxed, std::vector<double> ceilings,
                   std::span<const double> least) {
  Promise promise{ranges_by_ceilings(context, std::move(ceilings), least)};
  const Goal& goal = context.goals.stages.front();
  if (relaxed.prices && goal.aggregate == Aggregate::Sum && goal.is_smooth() &&
      std::ranges::count(goal.weights, 0.0) == 0 && has_only_link_limits(context))
    narrow_by_prices(context, *relaxed.prices, least.front(), promise);
  return promise;
}

}  // namespace fairc::counts
