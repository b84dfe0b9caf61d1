#include "runtime/explain/conflict/claims.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "runtime/solve/solve.hpp"

namespace fairc {
namespace {

Stage worst_outcome_stage(OutcomeKind outcome, std::vector<DemandId> demands) {
  return {.aggregate = Aggregate::Min, .outcome = {outcome}, .order_weights = {1}, .demands = std::move(demands)};
}

constexpr DemandId kLeftOut = std::numeric_limits<DemandId>::max();

/// For each of `count` demands, where it stands among `kept`.
std::vector<DemandId> positions_among(std::span<const DemandId> kept, std::size_t count) {
  std::vector<DemandId> positions(count, kLeftOut);
  for (DemandId i = 0; i < kept.size(); ++i) positions[kept[i]] = i;
  return positions;
}

}  // namespace

ClaimOracle::ClaimOracle(const Problem& problem, const Goals& goals, TrialSolver solver)
    : problem_(problem),
      goals_(goals),
      solver_(std::move(solver)),
      needed_by_(problem.demands.size()),
      set_needed_by_(goals.sets.size()),
      policies_(policy_limits(problem)) {
  std::vector<bool> counted(problem.demands.size());  // A stage in which its weight is 0 gives way to a later one
  for (std::size_t stage = 0; stage < goals.stages.size(); ++stage) {
    const Goal& goal = goals.stages[stage];
    for (std::size_t i = 0; i < goal.sets.size(); ++i) {
      const CommodityId id = goal.parties[i];
      if (goal.curves[i].needs_rate() || goals.ranges[id].lower > 0) set_needed_by_[id - goals.demand_count()] = stage;
    }
    for (std::size_t i = 0; goal.sets.empty() && i < goal.parties.size(); ++i) {
      const DemandId id = goal.parties[i];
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
  for (NodeId id = 0; id < problem_.nodes.size(); ++id) {
    if (!problem_.nodes[id].transit) claims.closed_nodes.push_back(id);
  }
  claims.policies.resize(policies_.size());
  std::iota(claims.policies.begin(), claims.policies.end(), PolicyId{0});
  for (std::uint32_t set = 0; set < goals_.sets.size(); ++set) {
    if (least_total(set) > 0 || (positive_rates_ && set_needed_by_[set])) claims.sets.push_back(set);
  }
  for (const DemandId id : demands_with({.policies = claims.policies, .sets = claims.sets})) {
    if (problem_.demands[id].maximum < kUnlimited) claims.maximums.push_back(id);
  }
  return claims;
}

std::vector<DemandId> ClaimOracle::demands_with(const SpecClaims& claims) const {
  std::vector<bool> floored(problem_.groups.size());
  for (const PolicyId id : claims.policies) {
    if (policies_[id].is_floor()) floored[policies_[id].id] = true;
  }
  std::vector<bool> helps(problem_.demands.size());
  for (const std::uint32_t set : claims.sets) {
    for (const Party::Member& member : goals_.sets[set].members) helps[member.demand] = true;
  }
  std::vector<bool> claimed(helps.size());
  for (const DemandId id : claims.demands) claimed[id] = true;
  std::vector<DemandId> demands = claims.demands;
  for (DemandId id = 0; id < helps.size(); ++id) {
    const std::optional<GroupId> group = problem_.demands[id].group;
    if (!claimed[id] && (helps[id] || (group && floored[*group]))) demands.push_back(id);
  }
  return demands;
}

bool ClaimOracle::claims_floor(const SpecClaims& claims) const {
  return !claims.sets.empty() ||
         std::ranges::any_of(claims.policies, [&](PolicyId id) { return policies_[id].is_floor(); });
}

void ClaimOracle::add_policies(const SpecClaims& claims, std::span<const DemandId> demands, Problem& variant) const {
  variant.groups = problem_.groups;
  variant.limits = problem_.limits;
  for (const PolicyLimit& limit : policies_) policy_bound(variant, limit) = limit.is_floor() ? 0 : kUnlimited;
  for (const PolicyId id : claims.policies) {
    const bool eased = claims.easing && claims.easing->policy == id;
    policy_bound(variant, policies_[id]) = eased ? claims.easing->bound : policies_[id].bound;
  }
  const std::vector<DemandId> positions = positions_among(demands, problem_.demands.size());
  for (Limit& limit : variant.limits) {
    for (Limit::Term& term : limit.terms) {
      if (term.quantity == Limit::Term::Quantity::Throughput) term.id = positions[term.id];
    }
    std::erase_if(limit.terms, [](const Limit::Term& term) { return term.id == kLeftOut; });
  }
  std::erase_if(variant.limits, [](const Limit& limit) { return limit.terms.empty(); });
}

Problem ClaimOracle::problem_with(const SpecClaims& claims) const {
  Problem variant{.unit = problem_.unit, .nodes = problem_.nodes, .links = problem_.links, .classes = problem_.classes};
  for (Link& link : variant.links) {
    link.capacity = kUnlimited;
    link.lifted_capacity.reset();
  }
  for (const LinkId id : claims.links) variant.links[id].capacity = problem_.links[id].capacity;
  for (Node& node : variant.nodes) node.transit = true;
  for (const NodeId id : claims.closed_nodes) variant.nodes[id].transit = false;
  for (TrafficClass& traffic_class : variant.classes) traffic_class.reserve = 0;
  for (const ClassId id : claims.reserves) variant.classes[id].reserve = problem_.classes[id].reserve;
  if (claims.budget) variant.budget = problem_.budget;
  if (claims.routing) variant.routing = problem_.routing;
  const std::vector<DemandId> demands = demands_with(claims);
  std::vector<bool> capped(problem_.demands.size(), !claims_floor(claims));
  for (const DemandId id : claims.maximums) capped[id] = true;
  for (const DemandId id : demands) {
    Demand& demand = variant.demands.emplace_back(problem_.demands[id]);
    demand.minimum = variant.demands.size() <= claims.demands.size() ? goals_.ranges[id].lower : 0;
    if (!capped[id]) demand.maximum = kUnlimited;
  }
  add_policies(claims, demands, variant);
  return variant;
}

Problem ClaimOracle::simplified(const SpecClaims& claims) const {
  Problem variant = problem_with(claims);
  const auto limits_money = [&](PolicyId id) { return policies_[id].is_of_money(problem_); };
  if (claims.budget || std::ranges::any_of(claims.policies, limits_money)) return variant;
  for (Link& link : variant.links) {
    link.modules.clear();
    link.setup = 0;
  }
  return variant;
}

Verdict ClaimOracle::judge(const SpecClaims& claims) const {
  if (claims.links.empty() && !claims.budget && claims.policies.empty() && claims.sets.empty())
    return Verdict::Feasible;
  Problem variant = simplified(claims);
  if (variant.spendable() < 0) return Verdict::Infeasible;
  if (variant.demands.empty()) return Verdict::Feasible;
  std::vector<DemandId> needy;
  for (DemandId i = 0; i < claims.demands.size(); ++i) {
    if (need(claims.demands[i]) == 0) needy.push_back(i);
  }
  if (!claims.sets.empty()) return verdict_of(attempt_with_sets(std::move(variant), claims, needy).status);
  if (!needy.empty()) variant.stages = {worst_outcome_stage(OutcomeKind::Log, std::move(needy))};
  return verdict_of(attempt(variant).status);
}

Allocation ClaimOracle::cheapest(SpecClaims claims) const {
  claims.budget = false;
  Problem variant = problem_with(claims);
  if (variant.demands.empty()) return {.status = Status::Optimal, .objectives = {{0, 0}}};
  variant.stages = {Stage{.minimizes_cost = true}};
  return claims.sets.empty() ? attempt(variant) : attempt_with_sets(std::move(variant), claims, std::nullopt);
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

// Sets of different kinds may overlap, so that no stage of a Problem can name them all.
Allocation ClaimOracle::attempt_with_sets(Problem variant, const SpecClaims& claims,
                                          const std::optional<std::vector<DemandId>>& needy) const {
  Goals goals = goals_of(variant);
  Goal goal{.aggregate = Aggregate::Min, .outcome = OutcomeKind::Log, .tails = {{}}};
  std::vector<DemandId> covered;
  const auto add = [&](const Party& set, double least) {
    for (const Party::Member& member : set.members) {
      goals.ranges[member.demand].upper = variant.demands[member.demand].maximum;
      covered.push_back(member.demand);
    }
    goal.parties.push_back(static_cast<CommodityId>(goals.ranges.size()));
    goal.curves.push_back(Curve::logarithm(1, 0));
    goal.weights.push_back(1);
    goal.sets.push_back(set);
    goals.sets.push_back(set);
    goals.ranges.push_back({least});
  };
  const std::vector<DemandId> positions = positions_among(demands_with(claims), problem_.demands.size());
  for (const std::uint32_t id : claims.sets) {
    Party set = goals_.sets[id];
    for (Party::Member& member : set.members) member.demand = positions[member.demand];
    std::ranges::sort(set.members, {}, &Party::Member::demand);
    add(set, least_total(id));
  }
  if (needy) {
    for (const DemandId id : *needy) add({PartyKind::Source, variant.demands[id].from, {{id, 1}}}, 0);
    std::ranges::sort(covered);
    covered.erase(std::unique(covered.begin(), covered.end()), covered.end());
    variant.stages = {worst_outcome_stage(OutcomeKind::Log, std::move(covered))};
    goals.stages = {std::move(goal)};
  }
  return solver_.guarded([&](const SolveOptions& options) { return solve_goals(variant, goals, options); });
}

}  // namespace fairc
