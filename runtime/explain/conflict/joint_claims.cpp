#include "runtime/explain/conflict/joint_claims.hpp"

#include <algorithm>
#include <utility>

#include "runtime/lone_scenario.hpp"

namespace fairc {
namespace {

template <typename Thing, typename Test>
std::vector<std::uint32_t> ids_where(const std::vector<Thing>& things, Test test) {
  std::vector<std::uint32_t> ids;
  for (std::uint32_t id = 0; id < things.size(); ++id) {
    if (test(things[id])) ids.push_back(id);
  }
  return ids;
}

template <typename Thing>
std::vector<Thing> things_at(const std::vector<Thing>& things, const std::vector<std::uint32_t>& ids) {
  std::vector<Thing> kept;
  kept.reserve(ids.size());
  for (const std::uint32_t id : ids) kept.push_back(things[id]);
  return kept;
}

template <typename Owner>
bool has_any_minimum(const Owner& owner) {
  return owner.minimum > 0 || owner.failure_minimum > 0.0 || owner.per_volume.minimum > 0 ||
         owner.per_volume.failure_minimum > 0;
}

template <typename Owner>
void drop_minimums(Owner& owner) {
  owner.minimum = owner.per_volume.minimum = owner.per_volume.failure_minimum = 0;
  owner.failure_minimum.reset();
}

/// Keeps each stage to the demands that some traffic has.
void drop_absent_parties(Problem& problem) {
  if (problem.stages.empty() || problem.traffics.empty()) return;
  std::vector<bool> present(problem.demands.size());
  for (std::size_t traffic = 0; traffic < problem.traffics.size(); ++traffic) {
    const std::vector<std::optional<double>> volumes = scenario_volumes(problem, {.traffic = traffic});
    for (DemandId id = 0; id < present.size(); ++id) present[id] = present[id] || volumes[id] != 0.0;
  }
  for (Stage& stage : problem.stages) std::erase_if(stage.demands, [&](DemandId id) { return !present[id]; });
  for (Stage& stage : std::exchange(problem.stages, {})) {
    if (stage.minimizes() || fit_to_parties(problem, stage)) problem.stages.push_back(std::move(stage));
  }
}

}  // namespace

JointClaims::JointClaims(const Problem& problem) : spec_(&problem) {
  JointClaims& all = *this;
  const auto any = [](const auto&) { return true; };
  all[JointClaim::Stage] = ids_where(problem.stages, any);
  all[JointClaim::Period] = ids_where(problem.periods, any);
  all[JointClaim::Outage] = ids_where(problem.outages, any);
  all[JointClaim::Traffic] = ids_where(problem.traffics, any);
  if (problem.recovery == Recovery::Dedicated) all[JointClaim::Dedicated] = {0};
  all[JointClaim::ClosedNode] = ids_where(problem.nodes, [](const Node& node) { return !node.transit; });
  if (problem.routing.mode != RoutingMode::Split || problem.routing.path_limit) all[JointClaim::Routing] = {0};
  all[JointClaim::Policy] = ids_where(policy_limits(problem), [](const PolicyLimit& one) { return !one.is_floor(); });
  all[JointClaim::PeriodBudget] = ids_where(problem.periods, [](const Period& one) { return one.budget < kUnlimited; });
  if (problem.budget < kUnlimited) {
    all[JointClaim::Budget] = {0};
    all[JointClaim::Reserve] = ids_where(problem.classes, [](const TrafficClass& one) { return one.reserve > 0; });
  }
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    // Under --design, a link that is opened later has a capacity of 0 until then.
    const auto closes = [id](const Period& period) { return !period.capacities.empty() && period.capacities[id] == 0; };
    const Link& link = problem.links[id];
    if (!link.failed && (link.capacity < kUnlimited || std::ranges::any_of(problem.periods, closes)))
      all[JointClaim::Link].push_back(id);
  }
  all[JointClaim::GroupMinimum] = ids_where(problem.groups, has_any_minimum<Group>);
  all[JointClaim::Demand] = ids_where(problem.demands, has_any_minimum<Demand>);
}

bool JointClaims::has_scenario() const {
  return (spec_->periods.empty() || has(JointClaim::Period)) && (spec_->traffics.empty() || has(JointClaim::Traffic));
}

bool JointClaims::waives(JointClaim kind, std::size_t id) const {
  return !std::ranges::binary_search((*this)[kind], static_cast<std::uint32_t>(id));
}

void JointClaims::waive_minimums(Problem& variant) const {
  for (GroupId id = 0; id < variant.groups.size(); ++id) {
    if (waives(JointClaim::GroupMinimum, id)) drop_minimums(variant.groups[id]);
  }
  for (DemandId id = 0; id < variant.demands.size(); ++id) {
    if (waives(JointClaim::Demand, id)) drop_minimums(variant.demands[id]);
  }
}

void JointClaims::waive_ceilings(Problem& variant) const {
  for (NodeId id = 0; id < variant.nodes.size(); ++id) variant.nodes[id].transit = waives(JointClaim::ClosedNode, id);
  const std::vector<PolicyLimit> policies = policy_limits(*spec_);
  for (PolicyId id = 0; id < policies.size(); ++id) {
    if (!policies[id].is_floor() && waives(JointClaim::Policy, id)) policy_bound(variant, policies[id]) = kUnlimited;
  }
  std::erase_if(variant.limits, [](const Limit& limit) { return limit.bound == kUnlimited; });
  for (std::size_t id = 0; id < variant.periods.size(); ++id) {
    if (waives(JointClaim::PeriodBudget, id)) variant.periods[id].budget = kUnlimited;
  }
  if (!has(JointClaim::Budget)) variant.budget = kUnlimited;
  for (ClassId id = 0; id < variant.classes.size(); ++id) {
    if (waives(JointClaim::Reserve, id)) variant.classes[id].reserve = 0;
  }
  for (LinkId id = 0; id < variant.links.size(); ++id) {
    if (!waives(JointClaim::Link, id) || variant.links[id].lifted_capacity) continue;
    variant.links[id].capacity = kUnlimited;
    for (Period& period : variant.periods) {
      if (!period.capacities.empty()) period.capacities[id] = kUnlimited;
    }
  }
}

Problem JointClaims::problem() const {
  const JointClaims& claims = *this;
  Problem variant = *spec_;
  variant.stages = things_at(spec_->stages, claims[JointClaim::Stage]);
  variant.outages = things_at(spec_->outages, claims[JointClaim::Outage]);
  variant.traffics = things_at(spec_->traffics, claims[JointClaim::Traffic]);
  if (has(JointClaim::Period)) variant.periods.resize(claims[JointClaim::Period].back() + std::size_t{1});
  if (spec_->recovery == Recovery::Dedicated && !has(JointClaim::Dedicated)) {
    variant.recovery = Recovery::Reroute;
    for (Link& link : variant.links) link.failure_utilization.reset();
  }
  if (!has(JointClaim::Routing)) variant.routing = {};
  drop_absent_parties(variant);
  waive_minimums(variant);
  waive_ceilings(variant);
  return variant;
}

}  // namespace fairc
