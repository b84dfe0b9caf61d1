#include "runtime/mip/single_path/single_path.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/decoding/decode.hpp"
#include "runtime/lp_series/lp_series.hpp"
#include "runtime/lp_series/path_generation.hpp"
#include "runtime/mip/counts/count_search.hpp"
#include "runtime/mip/incumbent/network_rates.hpp"
#include "runtime/mip/single_path/rerouting.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

/// Offers the routing with rates that cost next to nothing to find, and that count even if time has run out.
void offer_plainly(const SolveContext& context, WholeRouting routing, Incumbent& incumbent) {
  routing.resize(context.problem.demands.size());
  make_whole(context, routing);
  if (auto plain = equal_share_rates(context, std::move(routing))) incumbent.offer_feasible(std::move(*plain));
}

/// With the rates given, whole routing is a small MIP without products. If it has a solution, that is an optimum.
std::optional<Allocation> route_rates_whole(const SolveContext& context, const Backend& backend,
                                            const Allocation& relaxed, const Deadline& deadline) {
  Goals goals = context.goals;
  for (DemandId id = 0; id < goals.demand_count(); ++id) {
    // The rates are right to a millionth, so a routing that fits them exactly may miss by as much.
    const double rate = std::max(goals.ranges[id].lower, relaxed.demands[id].rate * (1 - kPromisedRates));
    goals.ranges[id] = {rate, rate};
  }
  NetworkPlan plan =
      plan_network(context.program, context.routes, {goals.ranges, context.problem.spendable()}, RouteStyle::Whole);
  adopt_paths(relaxed, plan);
  ModelBuilder builder(Scaling::Precise);
  const NetworkModel network = add_network(builder, context.program, plan);
  const LinearModel model = std::move(builder).finish();
  const ModelSolution solution = backend.solve(model, {.deadline = deadline});
  if (solution.columns.empty()) return std::nullopt;
  return decode(context.problem, goals, plan, network, unscaled_columns(model, solution.columns));
}

}  // namespace

ConvexResult relax_single_paths(const SolveContext& context, const Backend& backend, const Goals& envelopes,
                                Incumbent& incumbent) {
  if (context.deadline.passed()) return {};
  SolveContext hurried{context.problem, envelopes, context.routes, context.options,
                       context.deadline.within(0.6 * context.deadline.seconds_left())};
  ConvexResult result;
  if (std::optional<Allocation> relaxed = relax_on_network(hurried)) {
    result = {.allocation = std::move(*relaxed)};
    result.expense = result.allocation.expense();
  } else if (!hurried.deadline.passed()) {
    result = solve_convex(hurried, backend, {envelopes, plan_split_network(context, backend), false});
  }
  if (!result.allocation.has_rates() && hurried.deadline.passed()) offer_plainly(context, {}, incumbent);
  return result;
}

void round_single_paths(const SolveContext& context, const Backend& backend, const Allocation& relaxed,
                        Incumbent& incumbent) {
  round_by_congestion(context, relaxed, incumbent);
  if (!incumbent.best() || context.deadline.passed()) offer_plainly(context, relaxed.demands, incumbent);
  if (relaxed.status != Status::Optimal) offer_plainly(context, {}, incumbent);
  // Branching on connections is the quicker way to such a routing, where it applies.
  constexpr std::size_t kSmallRouting = 2000;
  const Problem& problem = context.problem;
  if (has_only_paths_to_choose(context) || problem.demands.size() * problem.arc_count() > kSmallRouting) return;
  const Deadline deadline = incumbent.search_deadline();
  const double seconds = std::min(1.0, deadline.seconds_left() / 10);
  if (auto whole = route_rates_whole(context, backend, relaxed, deadline.within(seconds))) incumbent.offer(*whole);
}

double search_single_paths(const SolveContext& context, const Allocation& relaxed, std::size_t criterion, double bound,
                           Incumbent& incumbent) {
  if (has_lumpy_links(context.problem)) return bound;
  if (!has_only_link_limits(context))
    return search_counts(context, relaxed, incumbent, criterion, bound).value_or(bound);
  // Rerouting relies on many demands giving way a little each.
  const std::size_t demands = context.problem.demands.size();
  const bool few = demands < 8;
  if (const auto proved = few ? search_counts(context, relaxed, incumbent, criterion, bound) : std::nullopt)
    return *proved;
  reroute_incumbent(context, relaxed, criterion, bound, std::min<std::size_t>(500, 1 + demands * demands / 16),
                    incumbent);
  return few ? bound : search_counts(context, relaxed, incumbent, criterion, bound).value_or(bound);
}

bool too_many_routings(const SolveContext& context) {
  constexpr std::size_t kMostChoices = 30'000;
  std::size_t choices = 0;
  for (DemandId id = 0; id < context.problem.demands.size(); ++id) {
    const Freedom freedom = context.routes.freedom(id);
    const bool unlisted = freedom == Freedom::Any || freedom == Freedom::Constrained;
    choices += unlisted ? context.problem.arc_count() : context.routes.listed(id).size();
  }
  return choices > kMostChoices;
}

}  // namespace fairc
