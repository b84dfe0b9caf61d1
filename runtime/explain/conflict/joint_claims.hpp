// A spec with scenarios as a list of things that it asks for, any of which can be waived.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "compiler/problem/policy_limits.hpp"

namespace fairc {

/// In the order in which the search tries to do without them.
enum class JointClaim : std::uint8_t {
  Stage,   ///< The rates that its outcomes need
  Period,  ///< It and those before it take place. An early one cannot go alone, since it buys for the later ones
  Outage,
  Traffic,
  Dedicated,  ///< Waived: `reroute`, at `max_utilization`
  ClosedNode,
  Routing,
  Policy,  ///< In policy_limits(), other than a group's minimum
  PeriodBudget,
  Budget,
  Reserve,
  Link,
  GroupMinimum,
  Demand,  ///< Its `minimum` and `failure_minimum`
};

inline constexpr std::size_t kJointClaimKinds = static_cast<std::size_t>(JointClaim::Demand) + 1;

class JointClaims {
 public:
  /// All that the Problem makes.
  explicit JointClaims(const Problem& problem);

  /// The ids of those of one kind, ascending; 0 where there can be only one.
  std::vector<std::uint32_t>& operator[](JointClaim kind) { return ids_[static_cast<std::size_t>(kind)]; }
  const std::vector<std::uint32_t>& operator[](JointClaim kind) const { return ids_[static_cast<std::size_t>(kind)]; }
  [[nodiscard]] bool has(JointClaim kind) const { return !(*this)[kind].empty(); }

  /// False if they keep none of the spec's periods, or none of its traffics.
  [[nodiscard]] bool has_scenario() const;
  /// With the spec's ids, except those of its stages, traffics and outages. Needs has_scenario().
  [[nodiscard]] Problem problem() const;

 private:
  [[nodiscard]] bool waives(JointClaim kind, std::size_t id) const;
  void waive_minimums(Problem& variant) const;
  void waive_ceilings(Problem& variant) const;

  const Problem* spec_;
  std::array<std::vector<std::uint32_t>, kJointClaimKinds> ids_;
};

}  // namespace fairc
