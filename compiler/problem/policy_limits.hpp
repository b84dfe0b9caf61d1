// The limits of a spec other than its links' capacities, its budget and its demands' bounds, as one list.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "compiler/problem/problem.hpp"

namespace fairc {

/// A position in policy_limits().
using PolicyId = std::uint32_t;

struct PolicyLimit {
  enum class Kind : std::uint8_t { NodeCapacity, NodeSent, NodeReceived, GroupMinimum, GroupMaximum, Own };

  Kind kind = Kind::Own;
  std::uint32_t id = 0;  ///< Of the node, the group or the Limit
  double bound = 0;      ///< As written: finite, and positive for a minimum

  [[nodiscard]] bool is_of_node() const { return kind <= Kind::NodeReceived; }
  [[nodiscard]] bool is_floor() const { return kind == Kind::GroupMinimum; }
  [[nodiscard]] bool is_of_money(const Problem& problem) const {
    return kind == Kind::Own && problem.limits[id].is_of_money();
  }
};

/// Those that the Problem states: the nodes', then the groups', then the user's own.
std::vector<PolicyLimit> policy_limits(const Problem& problem);

/// Where the Problem holds its bound.
double& policy_bound(Problem& problem, const PolicyLimit& limit);

/// As in the JSON result: "node_capacity", "limit".
std::string_view policy_kind_name(PolicyLimit::Kind kind);

/// The name of its node, its group or itself.
const std::string& policy_owner(const Problem& problem, const PolicyLimit& limit);

/// "the max_sent of node a", "limit sector".
std::string policy_phrase(const Problem& problem, const PolicyLimit& limit);

Location policy_place(const Problem& problem, const PolicyLimit& limit);

}  // namespace fairc
