#include "runtime/explain/conflict/members.hpp"

#include <set>

#include <fmt/core.h>

#include "runtime/phrases.hpp"

namespace fairc {
namespace {

std::string path_restrictions(const Problem& problem, const Demand& demand) {
  std::string text;
  if (!demand.via.empty())
    text += fmt::format(", on its {} via path{}", demand.via.size(), demand.via.size() > 1 ? "s" : "");
  if (demand.max_hops) text += fmt::format(", with max_hops = {}", *demand.max_hops);
  if (demand.max_delay < kUnlimited) text += fmt::format(", with max_delay = {} ms", spec_number(demand.max_delay));
  if (demand.same_cost && problem.routing.mode == RoutingMode::Single) text += ", with same_cost";
  return text;
}

ConflictMember set_member(const ClaimOracle& oracle, std::uint32_t id) {
  const Problem& problem = oracle.problem();
  const Party& set = oracle.goals().sets[id];
  const double least = oracle.least_total(id);
  return {"party", party_name(problem, set),
          fmt::format("{} needs {}", set_phrase(oracle, id),
                      least > 0 ? spec_rate(problem, least) + " (its utility starts there)" : "a rate above 0"),
          set.kind == PartyKind::Group ? problem.groups[set.id].where : Location{}};
}

ConflictMember maximum_member(const Problem& problem, DemandId id) {
  const Demand& demand = problem.demands[id];
  return {"maximum", demand.name,
          fmt::format("demand {} gets at most {}{}", demand.name,
                      demand.connections > 1 ? fmt::format("{} x ", demand.connections) : "",
                      spec_rate(problem, demand.maximum)),
          demand.where};
}

}  // namespace

ConflictMember demand_member(const ClaimOracle& oracle, DemandId id) {
  const Problem& problem = oracle.problem();
  const Demand& demand = problem.demands[id];
  const double least = oracle.goals().ranges[id].lower;
  std::string amount = least > 0 ? spec_rate(problem, least) : "a rate above 0";
  if (least > 0 && demand.connections > 1) amount = fmt::format("{} x {}", demand.connections, amount);
  if (least > demand.minimum) amount += " (its utility starts there)";
  return demand_member(problem, id, amount);
}

ConflictMember demand_member(const Problem& problem, DemandId id, std::string_view amount) {
  const Demand& demand = problem.demands[id];
  return {"demand", demand.name,
          fmt::format("demand {} needs {} from {} to {}{}", demand.name, amount, problem.nodes[demand.from].name,
                      problem.nodes[demand.to].name, path_restrictions(problem, demand)),
          demand.where};
}

ConflictMember policy_member(const Problem& problem, const PolicyLimit& limit) {
  const std::string bound = policy_amount(problem, limit, limit.bound);
  const std::string phrase = policy_phrase(problem, limit);
  return {std::string(policy_kind_name(limit.kind)), policy_owner(problem, limit),
          fmt::format("{} {} {}", phrase, limit.kind == PolicyLimit::Kind::Own ? "allows at most" : "is", bound),
          policy_place(problem, limit)};
}

ConflictMember link_member(const Problem& problem, LinkId id) {
  const Link& link = problem.links[id];
  const char* sharing = link.kind == LinkKind::Duplex   ? " each way"
                        : link.kind == LinkKind::Shared ? " for both ways together"
                                                        : "";
  const bool in_failure = link.failure_utilization == link.max_utilization;
  std::string ceiling = link.max_utilization == 1 || in_failure
                            ? ""
                            : fmt::format(", with max_utilization = {}%", spec_number(100 * link.max_utilization));
  if (link.failure_utilization && (in_failure ? link.max_utilization != 1 : !problem.outages.empty()))
    ceiling += fmt::format(", with failure_utilization = {}%", spec_number(100 * *link.failure_utilization));
  return {"link", link.name,
          link.failed ? fmt::format("link {} has failed", link.name)
                      : fmt::format("link {} has a capacity of {}{}{}", link.name, spec_rate(problem, link.capacity),
                                    sharing, ceiling),
          link.where};
}

ConflictMember closed_node_member(const Problem& problem, NodeId id) {
  const Node& node = problem.nodes[id];
  return {"transit", node.name, fmt::format("node {} allows no transit", node.name), node.where};
}

std::string set_phrase(const ClaimOracle& oracle, std::uint32_t set) {
  const Party& party = oracle.goals().sets[set];
  return fmt::format("{} {}", party_kind_name(party.kind), party_name(oracle.problem(), party));
}

ConflictMember budget_member(const Problem& problem) {
  return {"budget", "", "the budget is " + spec_number(problem.budget), problem.budget_where};
}

ConflictMember reserve_member(const Problem& problem, ClassId id) {
  const TrafficClass& holder = problem.classes[id];
  return {"class", holder.name, fmt::format("class {} reserves {}", holder.name, spec_number(holder.reserve)),
          holder.where};
}

ConflictMember routing_member(const Problem& problem) {
  return {"routing", "", routing_statement(problem), problem.routing.where};
}

ConflictMember period_member(const Problem& problem, std::size_t id) {
  const Period& period = problem.periods[id];
  return {"period", period.name, fmt::format("period {} has a scale of {}", period.name, spec_number(period.scale)),
          period.where};
}

ConflictMember traffic_member(const Problem& problem, std::size_t id) {
  const TrafficMatrix& traffic = problem.traffics[id];
  return {"traffic", traffic.name, fmt::format("traffic {} must be carried", traffic.name), traffic.where};
}

ConflictMember outage_member(const Problem& problem, std::size_t id) {
  const Outage& outage = problem.outages[id];
  return {"failure", outage.name, fmt::format("failure {} takes {}", outage.name, link_list(problem, outage.links)),
          outage.where};
}

ConflictMember stage_member(const Problem& problem, std::size_t stage) {
  return {"objective", "", problem.stages[stage].text, problem.stages[stage].where};
}

std::string routing_statement(const Problem& problem) { return "routing " + routing_text(problem.routing); }

std::vector<std::string> as_alternatives(std::vector<std::string> advice) {
  for (std::string& one : advice) {
    if (&one == advice.data()) one[0] = static_cast<char>(one[0] - 'a' + 'A');
    one = fmt::format("{}{}.", &one == advice.data() ? "" : "Or ", one);
  }
  return advice;
}

std::vector<ConflictMember> members_of(const ClaimOracle& oracle, const SpecClaims& claims) {
  const Problem& problem = oracle.problem();
  std::vector<ConflictMember> members;
  if (claims.budget) members.push_back(budget_member(problem));
  for (const ClassId id : claims.reserves) members.push_back(reserve_member(problem, id));
  if (claims.routing) members.push_back(routing_member(problem));
  for (const LinkId id : claims.links) members.push_back(link_member(problem, id));
  for (const NodeId id : claims.closed_nodes) members.push_back(closed_node_member(problem, id));
  for (const PolicyId id : claims.policies) members.push_back(policy_member(problem, oracle.policies()[id]));
  for (const DemandId id : claims.maximums) members.push_back(maximum_member(problem, id));
  std::set<std::size_t> stages;
  for (const std::uint32_t id : claims.sets) {
    members.push_back(set_member(oracle, id));
    stages.insert(*oracle.stage_that_needs_set(id));
  }
  for (const DemandId id : claims.demands) {
    members.push_back(demand_member(oracle, id));
    if (const auto stage = oracle.stage_that_needs(id)) stages.insert(*stage);
  }
  for (const std::size_t stage : stages) members.push_back(stage_member(problem, stage));
  return members;
}

}  // namespace fairc
