// How much of each node limit, group bound and user's limit an allocation uses.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "compiler/problem/policy_limits.hpp"
#include "compiler/scenarios/scenarios.hpp"
#include "runtime/allocation.hpp"

namespace fairc {

/// For each of `limits`, what stands against its bound. It rises with every figure of `links` and every rate.
/// Where the loads are reservations, `reserved` has each demand's total.
std::vector<double> policy_uses(const Problem& problem, std::span<const PolicyLimit> limits,
                                std::span<const LinkAllocation> links, std::span<const double> rates,
                                std::span<const double> reserved = {});

/// A limit with what an allocation makes of it.
struct PolicyState : PolicyLimit {
  double use = 0;
  bool binding = false;  ///< The use has reached the bound
  /// With scenarios, the bound and the use are those of the first in which it is tightest. Absent for money.
  std::optional<ScenarioId> scenario;
};

/// For each of policy_limits(). The allocation must have rates.
std::vector<PolicyState> policy_states(const Problem& problem, const Allocation& allocation);

}  // namespace fairc
