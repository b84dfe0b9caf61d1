#include "runtime/mip/incumbent/incumbent.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/lp_series/lp_series.hpp"
#include "runtime/lp_series/path_generation.hpp"
#include "runtime/mip/incumbent/network_rates.hpp"
#include "runtime/mip/incumbent/priced_links.hpp"
#include "support/tolerances.hpp"

namespace fairc {
namespace {

void fix_purchases(const Problem& problem, const Allocation& draft, NetworkPlan& plan) {
  PurchasePlan& purchases = plan.purchases;
  purchases.mode = PurchasePlan::Mode::Fixed;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    purchases.modules.push_back(id < draft.links.size() ? draft.links[id].modules : std::vector<std::int64_t>{});
    purchases.modules.back().resize(problem.links[id].modules.size());
  }
  purchases.open.resize(problem.links.size());
  for (LinkId id = 0; id < draft.links.size(); ++id) purchases.open[id] = draft.links[id].size > 0;
  for (const DemandAllocation& demand : draft.demands) {
    for (const PathFlow& route : demand.paths) {
      for (const ArcId arc : route.path) purchases.open[link_of(arc)] = purchases.open[link_of(arc)] || route.flow > 0;
    }
  }
}

void fix_connections(const SolveContext& context, const Allocation& draft, NetworkPlan& plan) {
  for (DemandId id = 0; id < plan.routes.size(); ++id) {
    if (plan.routes[id].form == RoutePlan::Form::Shares) continue;
    plan.routes[id] = {};
    const auto all = static_cast<double>(context.problem.demands[id].connections);
    for (const PathFlow& route : draft.demands[id].paths) {
      plan.routes[id].shares.push_back({route.path, static_cast<double>(route.connections) / all});
    }
  }
}

/// A tiny rate could cross a link that was not bought, within an LP's tolerance.
void keep_off_closed_links(const Problem& problem, NetworkPlan& plan) {
  const auto is_closed = [&](const Path& path) {
    return std::ranges::any_of(path, [&](ArcId arc) { return plan.purchases.leaves_closed(problem, link_of(arc)); });
  };
  for (DemandId id = 0; id < plan.routes.size(); ++id) {
    RoutePlan& route = plan.routes[id];
    std::erase_if(route.paths, is_closed);
    if (std::ranges::any_of(route.shares, is_closed, &PathShare::path)) plan.ranges[id].upper = 0;
  }
}

/// A solver cannot tell the foot of a step from its top. For each demand: the top of the step that its rate stands at,
/// or 0. Empty if none does.
std::vector<double> step_tops(const Goals& goals, const Allocation& draft) {
  constexpr double kSolverTolerance = 5e-6;
  const std::vector<double> rates = draft.rates();
  std::vector<double> tops;
  for (const Goal& goal : goals.stages) {
    for (std::size_t i = 0; i < goal.parties.size(); ++i) {
      const std::vector<Point>& points = goal.curves[i].points;
      const DemandId id = goal.parties[i];
      const double rate = goal.rate_of(i, rates);
      for (std::size_t k = 1; k < points.size(); ++k) {
        const auto [foot, top] = std::pair(points[k - 1], points[k]);
        if (std::abs(top.x - rate) > kSolverTolerance * rate || top.y == foot.y || !is_step(foot.x, top.x - foot.x))
          continue;
        tops.resize(goals.ranges.size());
        tops[id] = std::max(tops[id], top.x);
      }
    }
  }
  return tops;
}

/// Keeps each rate in or above the concave run that it lies in, and levels the curve off at the end of that run.
void fix_runs(const Allocation& draft, std::span<const double> tops, ConvexTask& task) {
  const std::vector<double> rates = draft.rates();
  for (Goal& goal : task.goals.stages) {
    for (std::size_t i = 0; i < goal.parties.size(); ++i) {
      const std::vector<double> corners = goal.curves[i].convex_corners();
      if (corners.empty()) continue;
      const DemandId id = goal.parties[i];
      // A rate that rounding put just past a corner belongs before it, where it is surely feasible.
      const double top = tops.empty() ? 0 : tops[id];
      const auto end = std::ranges::lower_bound(corners, std::max(top, goal.rate_of(i, rates) * (1 - kNegligible)));
      RateRange& range = task.goals.ranges[id];
      range.lower = std::max(range.lower, top);
      if (end != corners.begin()) range.lower = std::max(range.lower, *std::prev(end));
      task.plan->ranges[id] = range;
      goal.curves[i] = goal.curves[i].clipped(range.lower, end == corners.end() ? kUnlimited : *end);
    }
  }
}

/// Gives back the modules that the loads do not need, the dearest first.
void trim_modules(const Problem& problem, Allocation& allocation) {
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    const std::vector<Module>& modules = problem.links[id].modules;
    LinkAllocation& use = allocation.links[id];
    double spare = problem.links[id].installed - use.size * (1 - kNegligible);
    std::vector<std::size_t> order;
    for (std::size_t m = 0; m < modules.size(); ++m) {
      spare += modules[m].size * static_cast<double>(use.modules[m]);
      order.push_back(m);
    }
    std::ranges::stable_sort(order, std::greater{}, [&](std::size_t m) { return modules[m].price; });
    for (const std::size_t m : order) {
      const double idle = std::clamp(std::floor(spare / modules[m].size), 0.0, static_cast<double>(use.modules[m]));
      use.modules[m] -= static_cast<std::int64_t>(idle);
      spare -= idle * modules[m].size;
    }
  }
}

Candidate appraise(const SolveContext& context, Allocation allocation) {
  tally(context.problem, context.goals, allocation);
  trim_modules(context.problem, allocation);
  tally(context.problem, context.goals, allocation);
  std::vector<double> values = criterion_values(context.goals, allocation.rates(), allocation.expense());
  return {std::move(allocation), std::move(values)};
}

/// A solver's tolerance lets a tiny demand ride on a sliver of a module. Nothing if the modules suffice as they are.
std::optional<Allocation> with_loads_covered(const SolveContext& context, Allocation draft) {
  if (std::ranges::none_of(context.problem.links, is_lumpy)) return std::nullopt;
  tally(context.problem, context.goals, draft);
  bool added = false;
  for (LinkId id = 0; id < draft.links.size(); ++id) {
    const Link& link = context.problem.links[id];
    LinkAllocation& use = draft.links[id];
    double lacking = use.size * (1 - kSumRounding) - link.installed;
    for (std::size_t m = 0; m < link.modules.size(); ++m)
      lacking -= link.modules[m].size * static_cast<double>(use.modules[m]);
    if (link.modules.empty() || lacking <= 0) continue;
    ++use.modules[std::ranges::min_element(link.modules, {}, &Module::price) - link.modules.begin()];
    added = true;
  }
  return added ? std::optional(std::move(draft)) : std::nullopt;
}

struct Polished {
  std::optional<Candidate> candidate;
  bool frees_money = false;  ///< Whether it does without some of the draft's purchases
};

Polished polish(const SolveContext& context, const Backend& backend, const Allocation& draft,
                std::span<const double> tops, bool finish) {
  ConvexTask task{context.goals, plan_split_network(context, backend), finish};
  fix_purchases(context.problem, draft, *task.plan);
  if (context.problem.routing.mode == RoutingMode::Single) fix_connections(context, draft, *task.plan);
  adopt_paths(draft, *task.plan);
  fix_runs(draft, tops, task);
  keep_off_closed_links(context.problem, *task.plan);
  const PurchasePlan paid_for = task.plan->purchases;
  std::optional<Allocation> on_network = rates_for_purchases(context, paid_for, draft, finish);
  ConvexResult result =
      on_network ? ConvexResult{std::move(*on_network)} : solve_convex(context, backend, std::move(task));
  if (!result.allocation.has_rates()) return {};
  Candidate candidate = appraise(context, std::move(result.allocation));
  candidate.starved = std::move(result.starved);

  bool frees_money = false;
  for (LinkId id = 0; id < paid_for.open.size(); ++id) {
    const LinkAllocation& use = candidate.allocation.links[id];
    frees_money |= paid_for.open[id] && context.problem.links[id].setup > 0 && use.size == 0;
    frees_money |= use.modules != paid_for.modules[id] && context.problem.budget < kUnlimited;
  }
  return {std::move(candidate), frees_money};
}

}  // namespace

std::optional<Candidate> best_for_choices(const SolveContext& context, const Backend& backend, const Allocation& draft,
                                          bool finish) {
  if (auto fast = rates_on_network(context, draft.demands)) return appraise(context, std::move(*fast));
  if (context.deadline.passed()) return std::nullopt;
  // Links and modules that fall out of use free money, which the rates should have. That may free more, ever less.
  constexpr int kMostRefunds = 6;
  std::vector<double> tops = step_tops(context.goals, draft);
  Polished best = polish(context, backend, draft, tops, finish);
  if (!best.candidate && !tops.empty()) {
    tops.clear();
    best = polish(context, backend, draft, tops, finish);
  }
  if (!best.candidate) {
    if (const std::optional<Allocation> covered = with_loads_covered(context, draft))
      best = polish(context, backend, *covered, tops, finish);
  }
  for (int refunds = 0; best.frees_money && refunds < kMostRefunds; ++refunds) {
    Polished again = polish(context, backend, best.candidate->allocation, tops, finish);
    if (!again.candidate || again.candidate->allocation.status != Status::Optimal) break;
    best = std::move(again);
  }
  return std::move(best.candidate);
}

Incumbent::Incumbent(const SolveContext& context, const Backend& backend)
    : context_(context),
      backend_(backend),
      criteria_(criteria_of(context.goals)),
      time_allowed_(context.deadline.seconds_left()) {}

std::optional<Candidate> Incumbent::offer(const Allocation& draft) {
  const auto start = std::chrono::steady_clock::now();
  std::optional<Candidate> candidate = best_for_choices(context_, backend_, draft, false);
  longest_offer_ =
      std::max(longest_offer_, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  if (candidate && beats_best(*candidate)) best_ = candidate;
  return candidate;
}

std::optional<Candidate> Incumbent::offer_feasible(Allocation draft) {
  std::optional<Candidate> candidate = offer(draft);
  if (context_.deadline.passed()) {
    Candidate unpolished = appraise(context_, std::move(draft));
    if (beats_best(unpolished)) best_ = std::move(unpolished);
  }
  return candidate;
}

double Incumbent::gap_scale(std::size_t criterion, std::span<const double> values) const {
  const auto [stage, rank] = criteria_[criterion];
  return context_.goals.stages[stage].gap_scale(values[criterion] - (rank > 1 ? values[criterion - 1] : 0));
}

double Incumbent::resolution(std::size_t criterion, std::span<const double> values) const {
  if (!std::isfinite(values[criterion])) return 0;
  const double rounding = best_ ? std::pow(10.0, 1 - best_->allocation.digits) : 0;
  return std::max(follows_smooth_stage(criterion) ? kPromisedRates : 1e-8, rounding) * gap_scale(criterion, values) +
         std::max(kSolveRounding, rounding) * std::abs(values[criterion]);
}

bool Incumbent::follows_smooth_stage(std::size_t criterion) const {
  return std::ranges::any_of(std::span(context_.goals.stages).first(criteria_[criterion].stage),
                             &Goal::is_smooth_aggregate);
}

Bounds Incumbent::allowance(std::size_t kept) const {
  Bounds bounds = bounds_of(context_.program);
  std::vector<Lock> none;
  for (std::size_t k = 0; k < kept; ++k) {
    if (context_.goals.stages[criteria_[k].stage].minimizes())
      keep_value(context_.goals, criteria_[k], best_->values[k], bounds, none);
  }
  return bounds;
}

Deadline Incumbent::search_deadline() const {
  const double reserve = std::min(0.3 * time_allowed_, 0.02 + 5 * longest_offer_);
  return context_.deadline.within(std::max(0.0, context_.deadline.seconds_left() - reserve));
}

bool Incumbent::beats_best(const Candidate& candidate) const {
  if (!best_) return true;
  for (std::size_t k = 0; k < criteria_.size(); ++k) {
    const double margin = resolution(k, best_->values);
    if (candidate.values[k] > best_->values[k] + margin) return true;
    if (candidate.values[k] < best_->values[k] - margin) return false;
  }
  return false;
}

}  // namespace fairc
