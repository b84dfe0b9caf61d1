#include "compiler/problem/policy_limits.hpp"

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

}  // namespace fairc
