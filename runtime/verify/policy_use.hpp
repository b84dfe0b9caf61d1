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

/// Whether the use has reached the bound.
bool is_binding(const PolicyLimit& limit, double use);

}  // namespace fairc
