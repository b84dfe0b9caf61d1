#include <algorithm>

#include "compiler/problem/policy_limits.hpp"
#include "runtime/solve_options.hpp"
#include "runtime/verify/audit.hpp"
#include "runtime/verify/price_proof.hpp"

namespace fairc {
namespace {

/// Whether the spec has none of the things that can call for a whole-number decision.
bool is_surely_convex(const Problem& problem, const Goals& goals) {
  return !has_lumps_or_single_paths(problem) && has_concave_outcomes(goals);
}

void audit_plain_stage(Audit& audit, std::size_t stage, const LinkFigures& links, double allowed_gap) {
  const Goal& goal = audit.goals.stages[stage];
  const Interval cost = links.cost;
  const Interval utilization = links.utilization;
  // Every outcome and aggregate is monotone in the rates.
  const Interval actual{goal.value(audit.rates_at(&Interval::low), {cost.low, utilization.low}),
                        goal.value(audit.rates_at(&Interval::high), {cost.high, utilization.high})};
  const double exact = goal.value(audit.rates, {(cost.low + cost.high) / 2, (utilization.low + utilization.high) / 2});
  audit_stage(audit, stage, goal, actual, exact, allowed_gap);
}

void audit_price_proof(Audit& audit, const Prices& prices) {
  for (const LinkId id : mispriced_links(audit.problem, prices, audit.tolerance)) {
    audit.report("bad-price", "the price of link {} is not what its toll and the other prices imply",
                 audit.problem.links[id].name);
  }
  const double value = audit.allocation.objectives.front().value;
  const double bound = audit.allocation.objectives.front().bound;
  if (bound == kUnlimited) return;
  const double proved = price_bound(audit.problem, audit.goals, audit.routes(), prices);
  if (proved > bound && audit.goals.stages.front().gap(bound, proved) > audit.tolerance && std::isfinite(value)) {
    audit.report("unproved-bound", "'{}' states the bound {:.9g}, but the prices prove only {:.9g}",
                 audit.problem.stages.front().text, bound, proved);
  }
}

}  // namespace

bool has_lumps_or_single_paths(const Problem& problem) {
  const auto lumpy = [](const Link& link) { return !link.modules.empty() || link.setup > 0; };
  return problem.routing.mode == RoutingMode::Single || std::ranges::any_of(problem.links, lumpy);
}

bool has_concave_outcomes(const Goals& goals) {
  return std::ranges::all_of(goals.stages,
                             [](const Goal& goal) { return std::ranges::all_of(goal.curves, &Curve::concave); });
}

void audit_stage(Audit& audit, std::size_t stage, const Goal& goal, Interval actual, double exact, double allowed_gap) {
  const std::string& text = audit.problem.stages[stage].text;
  const double value = audit.allocation.objectives[stage].value;
  const double bound = audit.allocation.objectives[stage].bound;
  if (!audit.agrees(value, actual)) {
    audit.report("objective-mismatch", "'{}' states the value {:.9g}, but has {:.9g}", text, value, exact);
    return;
  }
  const Interval right_side = goal.minimizes() ? Interval{-kUnlimited, actual.high} : Interval{actual.low, kUnlimited};
  if (!audit.agrees(bound, right_side)) {
    audit.report("bad-bound", "'{}' states the bound {:.9g}, but its own value of {:.9g} is better", text, bound,
                 value);
  } else if (audit.allocation.status == Status::Optimal && goal.gap(value, bound) > allowed_gap + audit.tolerance) {
    audit.report("gap-too-large", "'{}' is called optimal, but its value {:.9g} and bound {:.9g} leave a gap over {:g}",
                 text, value, bound, allowed_gap);
  }
}

bool audit_price_signs(Audit& audit, const Prices& prices) {
  const std::size_t arcs = audit.problem.arc_count();
  if (prices.capacity.size() != arcs || (!prices.tolls.empty() && prices.tolls.size() != arcs)) {
    audit.report("wrong-count", "the result does not have a price for each link");
    return false;
  }
  const std::vector<PolicyLimit> limits = policy_limits(audit.problem);
  if (!prices.policies.empty() && prices.policies.size() != limits.size()) {
    audit.report("wrong-count", "the result does not have a price for each limit");
    return false;
  }
  const std::size_t before = audit.violations.size();
  for (std::size_t i = 0; i < prices.policies.size(); ++i) {
    if (is_amount(prices.policies[i])) continue;
    audit.report("bad-price", "{} has the price {}", policy_phrase(audit.problem, limits[i]), prices.policies[i]);
  }
  if (!is_amount(prices.budget)) audit.report("bad-price", "the budget has the price {}", prices.budget);
  for (ArcId arc = 0; arc < arcs; ++arc) {
    const std::string& name = audit.problem.links[link_of(arc)].name;
    if (!is_amount(prices.capacity[arc])) {
      audit.report("bad-price", "link {} has the price {}", name, prices.capacity[arc]);
    } else if (!prices.tolls.empty() && !is_amount(prices.tolls[arc])) {
      audit.report("bad-price", "link {} has the toll {}", name, prices.tolls[arc]);
    }
  }
  return audit.violations.size() == before;
}

bool offers_price_proof(const Problem& problem, const Goals& goals, const Allocation& allocation) {
  if (problem.has_scenarios() || !allocation.prices || !has_price_proof(goals, *allocation.prices) ||
      !is_surely_convex(problem, goals))
    return false;
  const Prices& prices = *allocation.prices;
  if (!policy_limits(problem).empty()) return !prices.tolls.empty() && !prices.policies.empty();
  if (!prices.tolls.empty()) return true;
  // Only tolls say how the two directions of a duplex link share its cost.
  const auto shares_cost = [](const Link& link) { return link.kind == LinkKind::Duplex && link.cost > 0; };
  if (prices.budget > 0) return std::ranges::none_of(problem.links, shares_cost);
  return std::ranges::any_of(prices.capacity, [](double price) { return price > 0; });
}

void audit_objectives(Audit& audit, const LinkFigures& links, double integer_gap) {
  const Allocation& allocation = audit.allocation;
  if (!std::ranges::all_of(allocation.demands, is_amount, &DemandAllocation::rate)) return;
  const double allowed_gap = is_surely_convex(audit.problem, audit.goals) ? kContinuousGap : integer_gap;
  for (std::size_t stage = 0; stage < audit.goals.stages.size(); ++stage)
    audit_plain_stage(audit, stage, links, allowed_gap);
  if (allocation.prices && audit_price_signs(audit, *allocation.prices) &&
      offers_price_proof(audit.problem, audit.goals, allocation)) {
    audit_price_proof(audit, *allocation.prices);
  }
}

}  // namespace fairc
