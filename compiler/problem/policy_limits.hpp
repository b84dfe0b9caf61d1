// The limits of a spec other than its links' capacities, its budget and its demands' bounds, as one list.
#pragma once

#include <vector>

#include "compiler/problem/problem.hpp"

namespace fairc {

struct PolicyLimit {
  enum class Kind : std::uint8_t { NodeCapacity, NodeSent, NodeReceived, GroupMinimum, GroupMaximum, Own };

  Kind kind = Kind::Own;
  std::uint32_t id = 0;  ///< Of the node, the group or the Limit
  double bound = 0;      ///< As written: finite, and positive for a minimum
};

/// Those that the Problem states: the nodes', then the groups', then the user's own.
std::vector<PolicyLimit> policy_limits(const Problem& problem);

}  // namespace fairc
