// What holds each demand back.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "runtime/explain/upgrades.hpp"
#include "runtime/verify/policy_use.hpp"

namespace fairc {

enum class HoldReason : std::uint8_t {
  NoPath,       ///< It has no admissible path
  Maximum,      ///< Its `maximum`
  Budget,       ///< The budget is spent, and more of this demand would cost money
  Links,        ///< See Hold::links
  Utilization,  ///< An earlier stage minimises utilization, and Hold::links are at the peak
  Limits,       ///< See Hold::policies and Hold::closed_nodes
  Objective,    ///< The objective gains nothing from more: it is not counted, its utility is level, or cost comes first
  Choices,      ///< Only other paths, modules or set-ups would make room, or the solve stopped early
};

/// As in the JSON result: "no_path", "maximum", "budget", "links", "utilization", "limits", "objective", "choices".
std::string_view reason_name(HoldReason reason);

struct Hold {
  std::vector<HoldReason> reasons;  ///< Ascending. At least one, unless there are scenarios
  /// Ascending: links on its paths, or on its least blocked route if it carries nothing, that are full in its
  /// direction. Where the prices or the max-min levels show which of them matter, the others are left out. Links that
  /// tie are all there.
  std::vector<LinkId> links;
  /// Ascending: the policy limits that leave it no room, chosen like the links, and the minimums that make another
  /// group take what it lacks.
  std::vector<PolicyId> policies;
  /// Ascending: nodes without transit, through which it would have a path with room.
  std::vector<NodeId> closed_nodes;
};

/// One for each demand of an allocation that has rates, in about the time it takes to read its paths.
std::vector<Hold> find_holds(const Problem& problem, const Goals& goals, const Allocation& allocation,
                             const Upgrades& upgrades);

/// "its maximum", "the budget and link e5", "links a, b, c and 4 more".
std::string describe(const Problem& problem, std::span<const PolicyState> policies, const Hold& hold);

}  // namespace fairc
