#include "runtime/explain/conflict/claims.hpp"

#include <algorithm>
#include <numeric>

#include "runtime/solve/solve.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

constexpr double kConflictSeconds = 20;

Stage worst_outcome_stage(OutcomeKind outcome, std::vector<DemandId> demands) {
  return {.aggregate = Aggregate::Min, .outcome = {outcome}, .order_weights = {1}, .demands = std::move(demands)};
}

}  // namespace

Verdict verdict_of(Status status) {
  if (status == Status::NoSolution) return Verdict::Unknown;
  return status == Status::Infeasible ? Verdict::Infeasible : Verdict::Feasible;
}

ClaimOracle::ClaimOracle(const Problem& problem, const Goals& goals, const SolveOptions& options)
    : problem_(problem),
      goals_(goals),
      options_(options),
      deadline_(Deadline::after(options.time_limit.value_or(kConflictSeconds))),
      needed_by_(problem.demands.size()) {
  options_.gap = std::min(options.gap, 1e-9);  // A least budget is quoted to nine digits.
  options_.on_progress = nullptr;
  if (options.on_progress) {
    options_.on_progress = [show = options.on_progress](const Progress&) { show({"looking for the conflict"}); };
  }
  std::vector<bool> counted(problem.demands.size());  // A stage in which its weight is 0 gives way to a later one
  for (std::size_t stage = 0; stage < goals.stages.size(); ++stage) {
    const Goal& goal = goals.stages[stage];
    for (std::size_t i = 0; goal.sets.empty() && i < goal.demands.size(); ++i) {
      const DemandId id = goal.demands[i];
      if (goal.curves[i].value(goals.ranges[id].lower) > -kUnlimited) continue;
      if (!needed_by_[id] || (goal.counts(i) && !counted[id])) needed_by_[id] = stage;
      counted[id] = counted[id] || goal.counts(i);
    }
  }
}

double ClaimOracle::need(DemandId demand) const {
  return goals_.ranges[demand].lower * static_cast<double>(problem_.demands[demand].connections);
}

SpecClaims ClaimOracle::all_claims() const {
  SpecClaims claims{.budget = problem_.budget < kUnlimited,
                    .routing = problem_.routing.mode != RoutingMode::Split || problem_.routing.path_limit.has_value()};
  for (DemandId id = 0; id < problem_.demands.size(); ++id) {
    if (need(id) > 0 || (positive_rates_ && needed_by_[id])) claims.demands.push_back(id);
  }
  for (LinkId id = 0; id < problem_.links.size(); ++id) {
    if (problem_.links[id].capacity < kUnlimited && !problem_.links[id].failed) claims.links.push_back(id);
  }
  for (ClassId id = 0; claims.budget && id < problem_.classes.size(); ++id) {
    if (problem_.classes[id].reserve > 0) claims.reserves.push_back(id);
  }
  return claims;
}

Problem ClaimOracle::problem_with(const SpecClaims& claims) const {
  Problem variant{.unit = problem_.unit, .nodes = problem_.nodes, .links = problem_.links, .classes = problem_.classes};
  for (Link& link : variant.links) link.capacity = kUnlimited;
  for (const LinkId id : claims.links) variant.links[id].capacity = problem_.links[id].capacity;
  for (TrafficClass& traffic_class : variant.classes) traffic_class.reserve = 0;
  for (const ClassId id : claims.reserves) variant.classes[id].reserve = problem_.classes[id].reserve;
  if (claims.budget) variant.budget = problem_.budget;
  if (claims.routing) variant.routing = problem_.routing;
  for (const DemandId id : claims.demands) {
    variant.demands.push_back(problem_.demands[id]);
    variant.demands.back().minimum = goals_.ranges[id].lower;
  }
  return variant;
}

Problem ClaimOracle::simplified(const SpecClaims& claims) const {
  Problem variant = problem_with(claims);
  if (claims.budget) return variant;
  for (Link& link : variant.links) {
    link.modules.clear();
    link.setup = 0;
  }
  return variant;
}

Verdict ClaimOracle::judge(const SpecClaims& claims) const {
  if (claims.links.empty() && !claims.budget) return Verdict::Feasible;
  Problem variant = simplified(claims);
  if (variant.spendable() < 0) return Verdict::Infeasible;
  if (claims.demands.empty()) return Verdict::Feasible;
  std::vector<DemandId> needy;
  for (DemandId i = 0; i < claims.demands.size(); ++i) {
    if (need(claims.demands[i]) == 0) needy.push_back(i);
  }
  if (!needy.empty()) variant.stages = {worst_outcome_stage(OutcomeKind::Log, std::move(needy))};
  return verdict_of(attempt(variant).status);
}

Allocation ClaimOracle::cheapest(SpecClaims claims) const {
  if (claims.demands.empty()) return {.status = Status::Optimal, .objectives = {{0, 0}}};
  claims.budget = false;
  Problem variant = problem_with(claims);
  variant.stages = {Stage{.minimizes_cost = true}};
  return attempt(variant);
}

Allocation ClaimOracle::best_share(const SpecClaims& claims) const {
  Problem variant = simplified(claims);
  for (Demand& demand : variant.demands) {
    demand.volume = demand.maximum = demand.minimum;
    demand.minimum = 0;
  }
  std::vector<DemandId> all(variant.demands.size());
  std::iota(all.begin(), all.end(), DemandId{0});
  variant.stages = {worst_outcome_stage(OutcomeKind::Share, std::move(all))};
  return attempt(variant);
}

Allocation ClaimOracle::attempt(const Problem& variant) const {
  if (out_of_time()) return {};
  SolveOptions options = options_;
  options.time_limit = deadline_.seconds_left() / 2;  // One hard question must leave time for the others.
  try {
    return solve(variant, options);
  } catch (const Failure&) {
    return {};
  } catch (const InputError&) {
    return {};
  }
}

}  // namespace fairc
