// How much of each node limit, group bound and user's limit an allocation uses.
#pragma once

#include <span>
#include <vector>

#include "compiler/problem/policy_limits.hpp"
#include "runtime/allocation.hpp"

namespace fairc {

/// For each of `limits`, what stands against its bound. It rises with every figure of `links` and every rate.
std::vector<double> policy_uses(const Problem& problem, std::span<const PolicyLimit> limits,
                                std::span<const LinkAllocation> links, std::span<const double> rates);

/// A limit with what an allocation makes of it.
struct PolicyState : PolicyLimit {
  double use = 0;
  bool binding = false;  ///< The use has reached the bound
};

/// For each of policy_limits(). The allocation must have rates.
std::vector<PolicyState> policy_states(const Problem& problem, const Allocation& allocation);

}  // namespace fairc
