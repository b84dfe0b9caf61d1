#include "runtime/mip/criteria_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "runtime/lp_series/lp_series.hpp"
#include "runtime/mip/budget_search.hpp"
#include "runtime/mip/design/design_search.hpp"
#include "runtime/mip/design/round_purchases.hpp"
#include "runtime/mip/incumbent/priced_links.hpp"
#include "runtime/mip/incumbent/whole_routing.hpp"
#include "runtime/mip/single_path/single_path.hpp"
#include "runtime/phrases.hpp"
#include "runtime/stages/unbounded.hpp"

namespace fairc {
namespace {

constexpr const char* kTooLarge =
    "the problem is too large for branch and bound, so the search ended before the time limit";

/// Concave outcomes. Fractional purchases make a cost or a utilization that no whole ones have, so no stage after
/// that one is of use.
Goals relaxed_goals(const Problem& problem, Goals goals) {
  const auto cost = std::ranges::find_if(goals.stages, &Goal::minimizes);
  if (cost != goals.stages.end() && std::ranges::any_of(problem.links, is_lumpy))
    goals.stages.erase(cost + 1, goals.stages.end());
  for (Goal& goal : goals.stages) {
    for (Curve& curve : goal.curves) {
      if (!curve.concave()) curve = concave_envelope(curve);
    }
  }
  return goals;
}

/// Whether a value is lost in the rounding of terms of this size.
bool is_zero(double value, double size) { return value < 10 * kNegligible * size; }

}  // namespace

Status CriteriaSearch::run() {
  try {
    if (const auto least_cost = design_without_relaxation(context_, incumbent_)) bounds_.front() = -*least_cost;
    if (const auto end = relax()) return *end;
    if (const auto end = find_any_choices()) return *end;
    for (std::size_t checked = 0;;) {
      forget_stale_bounds();
      use_relaxed_bounds();
      use_ceilings();
      const std::optional<std::size_t> open = first_open_criterion();
      for (; checked < bounds_.size() && checked <= open.value_or(bounds_.size()); ++checked) {
        if (!std::isfinite(incumbent_.best()->values[checked])) break;
        if (const auto end = check_bounded(checked)) return *end;
      }
      if (!open) return Status::Optimal;
      report(*open);
      if (incumbent_.search_deadline().passed()) return Status::Feasible;
      if (const auto end = improve(*open)) return *end;
    }
  } catch (const ModelTooLarge&) {
    return give_up(kTooLarge);
  }
}

std::optional<Status> CriteriaSearch::relax() {
  const Goals envelopes = relaxed_goals(context_.problem, context_.goals);
  const bool single = context_.problem.routing.mode == RoutingMode::Single;
  std::optional<ConvexResult> on_network = relax_purchases(context_, envelopes);
  ConvexResult result =
      on_network ? std::move(*on_network)
      : single   ? relax_single_paths(context_, backend_, envelopes, incumbent_)
                 : solve_convex(context_, backend_, {envelopes, plan_split_network(context_, backend_), false});
  if (result.allocation.status == Status::Infeasible) return Status::Infeasible;
  if (!result.allocation.has_rates())
    return single && incumbent_.best() ? std::nullopt : std::optional(Status::Feasible);
  relaxed_ = std::move(result.allocation);
  if (relaxed_.status == Status::Optimal)
    relaxed_values_ = criterion_values(envelopes, relaxed_.rates(), result.expense);
  if (!bounds_.empty()) {
    const double bound = relaxed_.objectives.front().bound;
    bounds_.front() = std::min(bounds_.front(), context_.goals.stages.front().minimizes() ? -bound : bound);
  }
  if (single) {
    round_single_paths(context_, backend_, relaxed_, incumbent_);
    cheapen_single_paths(context_, relaxed_, incumbent_);
  } else {
    round_purchases(context_, relaxed_, incumbent_);
  }
  return std::nullopt;
}

std::optional<Status> CriteriaSearch::find_any_choices() {
  if (incumbent_.best()) return std::nullopt;
  const ChoiceResult result = choices().satisfy(0, {}, incumbent_.search_deadline());
  if (result.status == ModelStatus::Infeasible) return result.complete ? Status::Infeasible : give_up(kPathsMissing);
  if (result.draft) incumbent_.offer_feasible(*result.draft);
  if (incumbent_.best()) return std::nullopt;
  return result.draft ? give_up("the only choices found meet the minimums within the solver's tolerance, and no better")
                      : Status::Feasible;
}

std::optional<Status> CriteriaSearch::check_bounded(std::size_t criterion) {
  const Problem& problem = context_.problem;
  const auto [stage, rank] = incumbent_.criteria()[criterion];
  const Goal& goal = context_.goals.stages[stage];
  const Bounds bounds = incumbent_.allowance(criterion);
  const std::vector<double> limits = load_limits(context_.program, bounds);
  if (goal.minimizes() || std::ranges::count(limits, kUnlimited) == 0) return std::nullopt;

  // An unlimited route is there for the taking, unless it may need a set-up that the money does not cover.
  bool gated = false;
  for (ArcId arc = 0; arc < limits.size(); ++arc)
    gated |= problem.links[link_of(arc)].setup > 0 && limits[arc] == kUnlimited;
  gated &= bounds.spendable < kUnlimited || !problem.limits.empty();
  std::vector<DemandId> endless =
      endless_demands(goal, reach_of(context_.program, context_.routes, bounds), gated ? rank : 0);
  if (endless.empty()) return std::nullopt;
  if (gated) {
    std::vector<DemandId> granted;
    const ModelStatus status = grant_unlimited_routes(criterion, endless, endless_needed(goal, rank), granted);
    if (status == ModelStatus::Infeasible) return std::nullopt;
    if (status == ModelStatus::Stopped) {
      bounds_[criterion] = kUnlimited;
      return Status::Feasible;
    }
    endless = std::move(granted);
  }
  unlimited_ = {endless.front(), unlimited_path(context_.program, context_.routes, bounds, endless.front())};
  return Status::Unbounded;
}

/// Adds candidates to `granted` until `needed` demands have unlimited routes at once, backtracking where it must.
ModelStatus CriteriaSearch::grant_unlimited_routes(std::size_t criterion, std::span<const DemandId> candidates,
                                                   std::size_t needed, std::vector<DemandId>& granted) {
  if (granted.size() == needed) return ModelStatus::Feasible;
  for (std::size_t next = 0; granted.size() + candidates.size() - next >= needed; ++next) {
    granted.push_back(candidates[next]);
    const ChoiceResult result = choices().satisfy(criterion, granted, incumbent_.search_deadline());
    const ModelStatus status =
        result.draft ? grant_unlimited_routes(criterion, candidates.subspan(next + 1), needed, granted) : result.status;
    if (status != ModelStatus::Infeasible) return status;
    granted.pop_back();
  }
  return ModelStatus::Infeasible;
}

/// Where a leximin leaves some party with nothing, it first serves as many as it can. The sums of the worst outcomes
/// would say so too, but their relaxation gives every party a part of a link. Returns whether it searched.
bool CriteriaSearch::count_unserved(std::size_t criterion) {
  const auto [stage, rank] = incumbent_.criteria()[criterion];
  const Goal& goal = context_.goals.stages[stage];
  const auto starts_at_zero = [](const Curve& curve) { return curve.value(0) == 0; };
  if ((rank == 0 && !goal.is_max_min()) || incumbent_.best()->values[criterion] != 0 || context_.options.backend ||
      !has_lumpy_links(context_.problem) || !std::ranges::all_of(goal.curves, starts_at_zero) ||
      !counted_.insert(stage).second)
    return false;
  const ChoiceResult result = choices().serve_most(stage, incumbent_.search_deadline());
  if (result.draft) incumbent_.offer(*result.draft);
  if (!result.complete || result.bound >= static_cast<double>(goal.parties.size())) return true;
  const std::size_t most = static_cast<std::size_t>(result.bound + kIntegerGap);
  const std::size_t unserved =
      rank == 0 ? std::min<std::size_t>(1, goal.parties.size() - most) : goal.parties.size() - most;
  const std::size_t first = criterion + 1 - std::max<std::size_t>(rank, 1);
  std::fill_n(bounds_.begin() + static_cast<std::ptrdiff_t>(first), unserved, 0);
  if (rank > 0 && unserved > 0 && served_parties(goal, incumbent_.best()->allocation) == most)
    choices().learn_unserved(stage, unserved);
  return true;
}

/// Once for each criterion. Returns whether it searched.
bool CriteriaSearch::spend_budget(std::size_t criterion) {
  if (!suits_budget_search(context_, incumbent_, criterion) || !budgeted_.insert(criterion).second) return false;
  bounds_[criterion] = search_within_budget(context_, choices(), criterion, bounds_[criterion], incumbent_);
  return true;
}

std::optional<Status> CriteriaSearch::improve(std::size_t criterion) {
  if (context_.problem.routing.mode == RoutingMode::Single) {
    std::vector<double> kept = incumbent_.best()->values;
    kept.resize(criterion);
    if (std::exchange(routed_for_, kept) != kept) {
      bounds_[criterion] = search_single_paths(context_, relaxed_, criterion, bounds_[criterion], incumbent_);
      return std::nullopt;
    }
    if (too_many_routings(context_)) return give_up(kTooLarge);
  }
  if (count_unserved(criterion) || spend_budget(criterion)) return std::nullopt;
  const std::vector<double> before = incumbent_.best()->values;
  ChoiceModel& model = choices();
  model.learn_optimum(*incumbent_.best(), criterion);
  const ChoiceResult result = model.improve(criterion, incumbent_.search_deadline());
  if (result.status == ModelStatus::Infeasible) {
    if (!result.complete) return give_up(kPathsMissing);
    if (!std::isfinite(before[criterion])) return settle_starvation();
    if (is_ill_conditioned(criterion, result)) return give_up_ill_conditioned(criterion, result);
    bounds_[criterion] = std::min(bounds_[criterion], result.bound);
    close(criterion, result.size);
    return std::nullopt;
  }

  bool learned = false;
  bool is_feasible = false;
  if (result.draft) {
    if (const std::optional<Candidate> candidate = incumbent_.offer_feasible(*result.draft)) {
      is_feasible = true;
      learned |= model.learn(candidate->allocation);
      learned |= model.learn_optimum(*candidate, criterion);
    }
    learned |= model.learn(*result.draft);
  }
  const std::vector<double>& values = incumbent_.best()->values;
  if (is_ill_conditioned(criterion, result)) {
    return values != before ? std::nullopt : std::optional(give_up_ill_conditioned(criterion, result));
  }
  if (result.complete) {
    bounds_[criterion] = std::min(bounds_[criterion], result.bound);
    if (result.bound <= values[criterion] + result.noise()) close(criterion, result.size);
  }
  if (first_open_criterion() != criterion) return std::nullopt;
  if (result.status != ModelStatus::Optimal) return Status::Feasible;
  if (learned || values != before) return std::nullopt;
  if (!result.complete) return give_up(kPathsMissing);
  return std::isfinite(values[criterion]) ? settle_stalemate(criterion, result, is_feasible) : settle_starvation();
}

/// Whether the model's largest term hides differences in the criterion that a user would care about.
bool CriteriaSearch::is_ill_conditioned(std::size_t criterion, const ChoiceResult& result) const {
  const std::vector<double>& values = incumbent_.best()->values;
  if (!std::isfinite(values[criterion])) return false;
  const double scale = incumbent_.gap_scale(criterion, values);
  return scale > 0 && result.noise() > std::max(context_.options.gap, kIntegerGap) * scale;
}

Status CriteriaSearch::give_up_ill_conditioned(std::size_t criterion, const ChoiceResult& result) {
  const double found = result.status == ModelStatus::Infeasible ? incumbent_.best()->values[criterion] : result.bound;
  if (result.complete) bounds_[criterion] = std::min(bounds_[criterion], found + 2 * result.noise());
  return give_up(fmt::format("the objective's terms span too many orders of magnitude for {}", backend_.name()));
}

/// No choices give every demand the sliver of rate that counts as positive.
std::optional<Status> CriteriaSearch::settle_starvation() {
  if (std::ranges::count(incumbent_.best()->allocation.rates(), 0.0) == 0) throw AlphaTooLarge();
  if (choices().shrink_slivers()) return std::nullopt;
  starved_ = incumbent_.best()->starved;
  return Status::Infeasible;
}

/// The model promises more than its choices turn out to give, and has nothing left to learn from them.
std::optional<Status> CriteriaSearch::settle_stalemate(std::size_t criterion, const ChoiceResult& result,
                                                       bool is_feasible) {
  const double size = result.size;
  const std::vector<double>& values = incumbent_.best()->values;
  // The solver's tolerance accounts for so much, or else what the rates of an earlier smooth stage are off by. A value
  // that is as good as 0 is measured by the size of its terms.
  const double explained = incumbent_.follows_smooth_stage(criterion) ? kIntegerGap : kContinuousGap;
  const double scale = incumbent_.gap_scale(criterion, values);
  if (bounds_[criterion] - values[criterion] <= explained * (is_zero(scale, size) ? size : scale)) {
    close(criterion, size);
    return std::nullopt;
  }
  if (choices().widen_optima()) return std::nullopt;
  if (context_.deadline.passed()) return Status::Feasible;
  if (result.draft && choices().exclude(result.choices, is_feasible)) return std::nullopt;
  return give_up(fmt::format("the tolerances of {} keep the gap from closing", backend_.name()));
}

/// The bound stays what was proved. Only at a value of 0, where no gap can be relative, is the rounding of the model's
/// terms taken out of it.
void CriteriaSearch::close(std::size_t criterion, double size) {
  closed_[criterion] = true;
  const std::vector<double>& values = incumbent_.best()->values;
  if (is_zero(incumbent_.gap_scale(criterion, values), size)) bounds_[criterion] = values[criterion];
}

Status CriteriaSearch::give_up(std::string reason) {
  notes_.push_back(std::move(reason));
  return Status::Feasible;
}

void CriteriaSearch::report(std::size_t criterion) const {
  if (!context_.options.on_progress) return;
  const auto [stage, rank] = incumbent_.criteria()[criterion];
  const double sign = context_.goals.stages[stage].minimizes() ? -1 : 1;
  const std::string place = rank > 1 ? fmt::format(", the {} worst outcomes", rank) : "";
  context_.options.on_progress({fmt::format("searching whole choices for stage {}{}", stage + 1, place),
                                sign * incumbent_.best()->values[criterion], sign * bounds_[criterion]});
}

std::string CriteriaSearch::method() const {
  if (context_.options.backend || (choices_ && choices_->used_backend())) return backend_.name();
  if (context_.problem.routing.mode == RoutingMode::Single && !choices_) return "single-path search";
  return choices_ || has_lumpy_links(context_.problem) ? std::string(kBranchAndCut) : backend_.name();
}

ChoiceModel& CriteriaSearch::choices() {
  if (!choices_) choices_.emplace(context_, backend_, incumbent_, relaxed_);
  return *choices_;
}

}  // namespace fairc
