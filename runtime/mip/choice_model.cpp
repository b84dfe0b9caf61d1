#include "runtime/mip/choice_model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "compiler/formulation/families.hpp"
#include "compiler/formulation/strong_rows.hpp"
#include "runtime/lp_series/path_generation.hpp"
#include "runtime/mip/incumbent/whole_routing.hpp"

namespace fairc {
namespace {

/// How well the rates of a smooth aggregate are known.
constexpr double kSmoothRateError = 3e-6;

/// As a part of its expected size, the least rate that a solver can tell from 0.
constexpr double kSliver = 2e-6;

/// Big-M values of many orders can break a solver. In coarser units the model may overrate a tiny rate, so its bound
/// still holds. Returns whether any unit changed.
bool coarsen(NetworkPlan& plan) {
  constexpr double kLeastPart = 1e-5;
  bool changed = false;
  for (DemandId id = 0; id < plan.rate_sizes.size(); ++id) {
    changed |= plan.rate_sizes[id] < kLeastPart * plan.ceilings[id];
    plan.rate_sizes[id] = std::max(plan.rate_sizes[id], kLeastPart * plan.ceilings[id]);
  }
  return changed;
}

/// Maximises the part of its expected rate, up to all, that every demand which counts in the goal gets.
void feed_everyone(ModelBuilder& builder, const NetworkModel& network, const NetworkPlan& plan, const Goal& goal) {
  const ColumnId part = builder.column(at(family::kRise), 0, 1, 1);
  for (std::size_t i = 0; i < goal.parties.size(); ++i) {
    const DemandId id = goal.parties[i];
    if (!goal.counts(i)) continue;
    builder.constrain(at(family::kRising, id), 0,
                      Expression().add(network.demands[id].rate, 1).add(part, -plan.rate_sizes[id]), kUnlimited);
  }
  builder.optimize(Sense::Maximize, Expression().add(part, 1));
}

}  // namespace

std::size_t served_parties(const Goal& goal, const Allocation& allocation) {
  return static_cast<std::size_t>(
      std::ranges::count_if(goal.outcomes(allocation.rates()), [](double outcome) { return outcome > 0; }));
}

ChoiceModel::ChoiceModel(const SolveContext& context, const Backend& backend, const Incumbent& incumbent,
                         const Allocation& relaxed)
    : context_(context),
      backend_(backend),
      incumbent_(incumbent),
      learned_(context.goals.ranges.size()),
      seen_at_zero_(learned_.size()) {
  plan_ = plan_network(context.program, context.routes, bounds_of(context.program), RouteStyle::Whole);
  if (relaxed.has_rates()) {
    adopt_paths(relaxed, plan_);
    learn(relaxed);
  }
  if (incumbent.best()) {
    adopt_paths(incumbent.best()->allocation, plan_);
    learn(incumbent.best()->allocation);
  }
  seed_paths(context.program, context.routes, plan_);
}

ChoiceResult ChoiceModel::improve(std::size_t criterion, const Deadline& deadline) {
  Restriction restriction = restrict_to(criterion);
  const std::size_t stage = incumbent_.criteria()[criterion].stage;
  if (std::isfinite(incumbent_.best()->values[criterion])) {
    restriction.stages = stage + 1;
    restriction.aim = Aim::Criterion;
  } else {
    restriction.aim = Aim::Feeding;
  }
  try {
    ChoiceResult result = solve(restriction, deadline);
    const double cost = incumbent_.best()->allocation.cost;
    const bool is_blurred = cost > 0 && result.noise() > SolveOptions{}.gap * cost;
    if (!is_blurred || !context_.goals.stages[stage].minimizes_cost || deadline.passed()) return result;
    // With the incumbent's cost as a budget, no link is sized for more than that buys.
    restriction.plan.spendable = std::min(restriction.plan.spendable, cost);
    return solve(restriction, deadline);
  } catch (const Failure&) {
    if (!coarsen(restriction.plan)) throw;
    return solve(restriction, deadline);
  }
}

ChoiceResult ChoiceModel::satisfy(std::size_t kept, std::span<const DemandId> endless, const Deadline& deadline) {
  Restriction restriction = restrict_to(kept);
  NetworkPlan& plan = restriction.plan;
  const double beyond = traffic_beyond_limits(context_.program, plan);
  for (const DemandId id : endless) {
    plan.rate_sizes[id] = plan.ranges[id].lower = std::max(plan.ranges[id].lower, beyond);
    plan.ceilings[id] = std::max(plan.ceilings[id], plan.ranges[id].lower);
  }
  return solve(restriction, deadline);
}

ChoiceResult ChoiceModel::serve_most(std::size_t stage, const Deadline& deadline) {
  Restriction restriction = restrict_to(first_criterion(stage));
  restriction.aim = Aim::Serving;
  // Only fairc's own tree sees to it that whoever is served has a path.
  return search(restriction, deadline).value_or(ChoiceResult{});
}

DesignModel ChoiceModel::least_cost_design(std::size_t criterion, std::span<const double> least_rates) const {
  Restriction restriction = restrict_to(criterion);
  restriction.aim = Aim::Cost;
  NetworkPlan& plan = restriction.plan;
  plan.spendable = kUnlimited;
  for (CommodityId id = 0; id < least_rates.size(); ++id) {
    RateRange& range = plan.ranges[id];
    range.lower = std::max(range.lower, std::min(least_rates[id], range.upper));
    if (range.lower > 0) plan.rate_sizes[id] = range.lower;
  }
  return build(restriction, false).design;
}

std::size_t ChoiceModel::first_criterion(std::size_t stage) const {
  return static_cast<std::size_t>(std::ranges::find(incumbent_.criteria(), stage, &Criterion::stage) -
                                  incumbent_.criteria().begin());
}

std::vector<double> ChoiceModel::best_rates() const {
  return context_.goals.with_sets(incumbent_.best() ? incumbent_.best()->allocation.rates() : std::vector<double>{});
}

ChoiceModel::Restriction ChoiceModel::restrict_to(std::size_t kept) const {
  Restriction restriction{.plan = plan_, .criterion = kept};
  NetworkPlan& plan = restriction.plan;
  const std::optional<Candidate>& best = incumbent_.best();
  for (std::size_t k = 0; k < kept; ++k) {
    const Goal& goal = context_.goals.stages[incumbent_.criteria()[k].stage];
    // Whatever is given away here, a later criterion seems to gain.
    const bool exact =
        !goal.is_smooth_aggregate() && !incumbent_.follows_smooth_stage(k) && best->allocation.digits > 10;
    const double slack = incumbent_.resolution(k, best->values) * (exact ? 1e-6 : 0.1);
    keep_value(context_.goals, incumbent_.criteria()[k], best->values[k] - slack, plan, restriction.locks);
    restriction.stages = incumbent_.criteria()[k].stage + 1;
  }
  const Reach reach = reach_of(context_.program, context_.routes, plan);
  plan.ceilings = finite_ceilings(context_.program, plan, reach);
  const std::vector<double> rates = best_rates();
  for (DemandId id = 0; id < plan.ceilings.size(); ++id) {
    plan.ceilings[id] = std::max(plan.ceilings[id], plan.ranges[id].lower);
    plan.ranges[id].upper = std::min(plan.ranges[id].upper, plan.ceilings[id]);
    const double rate = rates[id];
    plan.rate_sizes[id] = rate > 0 ? std::min(rate, reach.typical[id]) : reach.typical[id];
    if (slivers_shrunk_ && rate == 0) plan.rate_sizes[id] *= 1e-3;
  }
  return restriction;
}

Tangents ChoiceModel::tangents_for(const Restriction& restriction) const {
  Tangents tangents;
  const std::vector<double> rates = best_rates();
  const NetworkPlan& plan = restriction.plan;
  for (std::size_t stage = 0; stage < restriction.stages; ++stage) {
    const Goal& goal = context_.goals.stages[stage];
    if (!goal.is_smooth()) continue;
    // Beyond this factor from the anchor, slopes would differ by more than a solver can handle in one row.
    const double reach = std::exp(12 / std::max(1.0, goal.curves.front().alpha));
    for (const DemandId id : goal.parties) {
      const auto [lower, upper] = plan.ranges[id];
      const double rate = rates[id];
      const double anchor = rate > 0 ? rate : plan.rate_sizes[id];
      const double low = std::clamp(lower, anchor / std::sqrt(reach), anchor);
      TangentPoints points = spread_tangents(low, std::clamp(upper, anchor, anchor * std::sqrt(reach)), 10);
      for (const double known : learned_[id].rates) {
        if (known > anchor / reach && known < anchor * reach) points.insert(known);
      }
      points.anchor_at(anchor);
      if (seen_at_zero_[id] && lower == 0) points.least_positive = kSliver * plan.rate_sizes[id];
      tangents[stage].push_back(std::move(points));
    }
  }
  return tangents;
}

void ChoiceModel::isolate_optima(ModelBuilder& builder, const NetworkModel& network, const NetworkPlan& plan,
                                 std::size_t stage) const {
  for (std::size_t k = 0; k < optima_.size(); ++k) {
    const Optimum& optimum = optima_[k];
    if (optimum.stage >= stage) continue;
    const std::vector<DemandId>& demands = context_.goals.stages[optimum.stage].parties;
    Expression giving_way;
    for (std::size_t i = 0; i < demands.size(); ++i) {
      const DemandId id = demands[i];
      const double less = optimum.rates[i] * (1 - clear_difference_);
      if (less <= plan.ranges[id].lower) continue;
      const ColumnId gives_way = builder.count(at(family::kGivesWay, k + 1, id), 0, 1, true);
      giving_way.add(gives_way, 1);
      const double most = plan.ranges[id].upper;
      builder.constrain(at(family::kGivenWay, k + 1, id), -kUnlimited,
                        Expression().add(network.demands[id].rate, 1).add(gives_way, most - less), most,
                        plan.rate_sizes[id]);
    }
    for (std::size_t i = 0; i < demands.size(); ++i) {
      const double held = optimum.rates[i] * (1 - kSmoothRateError);
      builder.constrain(at(family::kHeld, k + 1, demands[i]), held,
                        Expression().add(network.demands[demands[i]].rate, 1).add(giving_way, held), kUnlimited,
                        plan.rate_sizes[demands[i]]);
    }
  }
}

ChoiceModel::Built ChoiceModel::build(const Restriction& restriction, bool has_flows) const {
  // A larger model does not get past its first LP in any time that a user would wait.
  constexpr std::size_t kMaxSolvableEntries = 4'000'000;
  NetworkPlan plan = restriction.plan;
  plan.has_flows = has_flows;
  const Tangents tangents = tangents_for(restriction);
  ModelBuilder builder(Scaling::Precise, kMaxSolvableEntries);
  NetworkModel network = add_network(builder, context_.program, plan);
  ObjectiveModel objectives(builder, network, plan, context_.goals, tangents);
  for (const auto& [stage, count] : unserved_) {
    if (stage < restriction.stages && first_criterion(stage) + count <= restriction.criterion)
      objectives.leave_out_unserved(stage, count);
  }
  objectives.keep(restriction.locks);
  if (restriction.aim == Aim::Nothing) {
    // Any solution will do, but a search with no objective is blind, and money is what purchases run short of.
    if (has_lumpy_links(context_.problem) && !context_.options.backend)
      builder.optimize(Sense::Minimize, network.links.cost);
  } else {
    const Criterion criterion = incumbent_.criteria()[restriction.criterion];
    isolate_optima(builder, network, plan, criterion.stage);
    switch (restriction.aim) {
      case Aim::Feeding: feed_everyone(builder, network, plan, context_.goals.stages[criterion.stage]); break;
      case Aim::Serving: builder.optimize(Sense::Maximize, objectives.count_served(criterion.stage)); break;
      case Aim::Cost: builder.optimize(Sense::Minimize, network.links.cost); break;
      default: objectives.optimize(criterion);
    }
  }
  if (has_flows) add_strong_rows(builder, context_.program, plan, network);
  DesignModel design{std::move(builder).finish(), has_flows};
  design.add_layer(context_.program, context_.routes, plan, network);
  for (const auto& [id, column] : objectives.served_demands())
    design.layers.front().traffics[id].served.push_back(column);
  for (const Exclusion& exclusion : restriction.aim == Aim::Criterion ? exclusions_ : std::span<const Exclusion>())
    fairc::exclude(exclusion, design);
  return {std::move(plan), std::move(network), std::move(design)};
}

bool ChoiceModel::learn(const Allocation& allocation) {
  if (std::ranges::none_of(context_.goals.stages, &Goal::is_smooth)) return false;
  const std::vector<double> rates = context_.goals.with_sets(allocation.rates());
  bool any_new = false;
  for (DemandId id = 0; id < learned_.size(); ++id) {
    const double rate = rates[id];
    if (rate == 0 && !seen_at_zero_[id]) seen_at_zero_[id] = any_new = true;
    const std::size_t before = learned_[id].rates.size();
    learned_[id].insert(rate);
    if (learned_[id].rates.size() == before) continue;
    any_new = true;
    // Neighbours make the first visit to a region count for the choices around it.
    for (const double factor : {0.95, 1.05}) {
      const auto is_near = [&](double known) { return std::abs(known / (rate * factor) - 1) < 0.03; };
      if (std::ranges::none_of(learned_[id].rates, is_near)) learned_[id].insert(rate * factor);
    }
  }
  return any_new;
}

bool ChoiceModel::learn_optimum(const Candidate& candidate, std::size_t criterion) {
  const std::vector<double>& best = incumbent_.best()->values;
  const std::size_t known = optima_.size();
  for (std::size_t k = 0; k < criterion && candidate.values[k] >= best[k] - incumbent_.resolution(k, best); ++k) {
    const std::size_t stage = incumbent_.criteria()[k].stage;
    const Goal& goal = context_.goals.stages[stage];
    if (!goal.is_smooth_aggregate()) continue;
    Optimum found{stage, useful_rates(goal, candidate.allocation.rates())};
    const auto is_same = [&](const Optimum& other) {
      return other.stage == stage && std::ranges::equal(other.rates, found.rates, [](double a, double b) {
               return std::abs(a - b) <= kSmoothRateError * a;
             });
    };
    if (std::ranges::any_of(optima_, is_same)) continue;
    optima_.push_back(std::move(found));
  }
  return optima_.size() > known;
}

bool ChoiceModel::exclude(Exclusion choices, bool are_feasible) {
  constexpr std::size_t kMostExclusions = 100;
  // The runs of a non-concave outcome are choices too, which the rates of a draft do not always tell.
  if (!context_.goals.is_concave() || exclusions_.size() == kMostExclusions) return false;
  const auto has_running_costs = [](const Link& link) { return link.cost > 0 || link.usage_cost > 0; };
  choices.covers_less = are_feasible && std::ranges::none_of(context_.goals.stages, &Goal::minimizes_cost) &&
                        std::ranges::none_of(context_.problem.links, has_running_costs);
  exclusions_.push_back(std::move(choices));
  return true;
}

bool ChoiceModel::shrink_slivers() { return !std::exchange(slivers_shrunk_, true); }

bool ChoiceModel::widen_optima() {
  if (optima_.empty() || clear_difference_ > 0.1) return false;
  clear_difference_ *= 4;
  return true;
}

}  // namespace fairc
