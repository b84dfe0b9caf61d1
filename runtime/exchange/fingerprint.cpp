#include "runtime/exchange/fingerprint.hpp"

#include <algorithm>

#include "support/digest.hpp"

namespace fairc {
namespace {

void digest_link(Digest& digest, const Link& link) {
  digest.add(link.name, link.from, link.to, link.kind, link.capacity, link.installed, link.cost, link.setup,
             link.usage_cost, link.metric, link.delay, link.failed, link.modules.size());
  for (const Module& module : link.modules) digest.add(module.size, module.price);
}

void digest_demand(Digest& digest, const Demand& demand) {
  digest.add(demand.name, demand.traffic_class, demand.from, demand.to, demand.connections, demand.volume,
             demand.minimum, demand.maximum, demand.reservation, demand.aspiration, demand.delay_weight,
             demand.delay_reservation, demand.delay_aspiration, demand.weight, demand.max_hops, demand.max_delay,
             demand.via, demand.same_cost, demand.utility.size());
  for (const Point& point : demand.utility) digest.add(point.x, point.y);
}

/// Adds only what a spec states, each under a word of its own, so that a spec without any keeps its fingerprint.
void digest_policies(Digest& digest, const Problem& problem) {
  using namespace std::string_view_literals;
  for (const Node& node : problem.nodes) {
    if (node.transit && std::min({node.capacity, node.max_sent, node.max_received}) == kUnlimited) continue;
    digest.add("node"sv, node.name, node.capacity, node.max_sent, node.max_received, node.transit);
  }
  for (const Link& link : problem.links) {
    if (link.lifted_capacity || link.max_utilization != 1)
      digest.add("link"sv, link.name, link.lifted_capacity, link.max_utilization);
  }
  for (const Group& group : problem.groups) {
    digest.add("group"sv, group.name, group.weight, group.minimum, group.maximum, group.reservation, group.aspiration,
               group.utility.size());
    for (const Point& point : group.utility) digest.add(point.x, point.y);
  }
  if (!problem.groups.empty()) {
    for (const Demand& demand : problem.demands) digest.add(demand.group);
  }
  for (const Limit& limit : problem.limits) {
    digest.add("limit"sv, limit.name, limit.bound, limit.terms.size());
    for (const Limit::Term& term : limit.terms) digest.add(term.quantity, term.id, term.factor);
  }
  for (std::size_t position = 0; position < problem.stages.size(); ++position) {
    const Stage& stage = problem.stages[position];
    const bool is_plain = !stage.minimizes_utilization && !stage.outcome.per_weight && stage.worst_part == 1 &&
                          stage.per == PartyKind::Demand;
    if (is_plain) continue;
    digest.add("stage"sv, position, stage.minimizes_utilization, stage.outcome.per_weight, stage.worst_part, stage.per);
  }
}

void digest_per_volume(Digest& digest, const PerVolume& parts) {
  digest.add(parts.minimum, parts.failure_minimum, parts.maximum, parts.reservation, parts.aspiration);
  for (std::size_t point = 0; point < parts.utility.size(); ++point) {
    if (parts.utility[point] != 0) digest.add(point, parts.utility[point]);
  }
}

/// Without scenarios, none of this bears on the answer.
void digest_scenarios(Digest& digest, const Problem& problem) {
  if (!problem.has_scenarios()) return;
  digest.add(std::string_view("scenarios"), problem.recovery, problem.periods.size(), problem.traffics.size(),
             problem.outages.size());
  for (const Period& period : problem.periods)
    digest.add(period.name, period.scale, period.budget, period.price_factor, period.capacities);
  for (const TrafficMatrix& traffic : problem.traffics) {
    digest.add(traffic.name, traffic.scale, traffic.weight, traffic.volumes.size());
    for (const auto& [demand, volume] : traffic.volumes) digest.add(demand, volume);
  }
  for (const Outage& outage : problem.outages) digest.add(outage.name, outage.links, outage.probability);
  for (const Link& link : problem.links) digest.add(link.failure_utilization);
  for (const Demand& demand : problem.demands) digest_per_volume(digest.add(demand.failure_minimum), demand.per_volume);
  for (const Group& group : problem.groups)
    digest_per_volume(digest.add(group.failure_minimum, group.volume), group.per_volume);
  for (const Stage& stage : problem.stages) digest.add(stage.time, stage.worst_time, stage.when_intact);
}

}  // namespace

std::string fingerprint(const Problem& problem) {
  Digest digest;
  digest.add(problem.unit, problem.budget, problem.routing.mode, problem.routing.path_limit, problem.nodes.size(),
             problem.links.size(), problem.classes.size(), problem.demands.size());
  for (const Node& node : problem.nodes) digest.add(node.name);
  for (const Link& link : problem.links) digest_link(digest, link);
  for (const TrafficClass& traffic_class : problem.classes) digest.add(traffic_class.name, traffic_class.reserve);
  for (const Demand& demand : problem.demands) digest_demand(digest, demand);
  for (const Stage& stage : problem.stages) {
    digest.add(stage.minimizes_cost, stage.aggregate, stage.outcome.kind, stage.outcome.alpha, stage.outcome.pieces,
               stage.outcome.penalty, stage.order_weights, stage.demands);
  }
  digest_policies(digest, problem);
  digest_scenarios(digest, problem);
  return digest.hex();
}

std::string column_layout(const LinearModel& model) {
  Digest digest;
  const Family* previous = nullptr;
  for (const LinearModel::Column& column : model.columns) {
    const auto& [family, index] = column.origin;
    if (family != previous) digest.add(family->name);
    previous = family;
    for (std::size_t position = 0; position < family->arity; ++position) digest.add(index[position]);
    digest.add(column.integer);
  }
  return digest.hex();
}

}  // namespace fairc
