#include "compiler/problem/policy_limits.hpp"

#include <array>

#include <fmt/core.h>

namespace fairc {

std::vector<PolicyLimit> policy_limits(const Problem& problem) {
  using Kind = PolicyLimit::Kind;
  std::vector<PolicyLimit> limits;
  const auto add = [&limits](Kind kind, std::uint32_t id, double bound) {
    if (bound < kUnlimited) limits.push_back({kind, id, bound});
  };
  for (NodeId id = 0; id < problem.nodes.size(); ++id) {
    add(Kind::NodeCapacity, id, problem.nodes[id].capacity);
    add(Kind::NodeSent, id, problem.nodes[id].max_sent);
    add(Kind::NodeReceived, id, problem.nodes[id].max_received);
  }
  for (GroupId id = 0; id < problem.groups.size(); ++id) {
    if (problem.groups[id].minimum > 0) add(Kind::GroupMinimum, id, problem.groups[id].minimum);
    add(Kind::GroupMaximum, id, problem.groups[id].maximum);
  }
  for (std::uint32_t id = 0; id < problem.limits.size(); ++id) add(Kind::Own, id, problem.limits[id].bound);
  return limits;
}

double& policy_bound(Problem& problem, const PolicyLimit& limit) {
  switch (limit.kind) {
    case PolicyLimit::Kind::NodeCapacity: return problem.nodes[limit.id].capacity;
    case PolicyLimit::Kind::NodeSent: return problem.nodes[limit.id].max_sent;
    case PolicyLimit::Kind::NodeReceived: return problem.nodes[limit.id].max_received;
    case PolicyLimit::Kind::GroupMinimum: return problem.groups[limit.id].minimum;
    case PolicyLimit::Kind::GroupMaximum: return problem.groups[limit.id].maximum;
    case PolicyLimit::Kind::Own: break;
  }
  return problem.limits[limit.id].bound;
}

std::string_view policy_kind_name(PolicyLimit::Kind kind) {
  constexpr std::array kNames{"node_capacity", "max_sent", "max_received", "group_minimum", "group_maximum", "limit"};
  return kNames[static_cast<std::size_t>(kind)];
}

const std::string& policy_owner(const Problem& problem, const PolicyLimit& limit) {
  if (limit.is_of_node()) return problem.nodes[limit.id].name;
  return limit.kind == PolicyLimit::Kind::Own ? problem.limits[limit.id].name : problem.groups[limit.id].name;
}

std::string policy_phrase(const Problem& problem, const PolicyLimit& limit) {
  constexpr std::array kLeads{"the capacity of node", "the max_sent of node", "the max_received of node",
                              "the minimum of group", "the maximum of group", "limit"};
  return fmt::format("{} {}", kLeads[static_cast<std::size_t>(limit.kind)], policy_owner(problem, limit));
}

Location policy_place(const Problem& problem, const PolicyLimit& limit) {
  if (limit.is_of_node()) return problem.nodes[limit.id].where;
  return limit.kind == PolicyLimit::Kind::Own ? problem.limits[limit.id].where : problem.groups[limit.id].where;
}

}  // namespace fairc
