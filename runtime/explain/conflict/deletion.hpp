// Finds a minimal set of things that conflict, by deleting whatever is not needed for the conflict.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "runtime/explain/conflict/claims.hpp"

namespace fairc {

struct Deletion {
  /// The verdict on the problem with only these of the suspects. More suspects never make it more feasible.
  std::function<Verdict(const std::vector<std::uint32_t>&)> judge;
  /// Optional: whether, with `first` shown to be needed, a suspect that comes `later` is needed too.
  std::function<bool(std::uint32_t first, std::uint32_t later)> implies;
  /// Optional: whether to give up after an Unknown verdict.
  std::function<bool()> out_of_time;
};

/// Cuts `suspects`, which are infeasible together, down to those that are needed, in ascending order. Earlier ones are
/// deleted first. It takes O(k log(n / k)) verdicts to keep k of n. Returns false if a verdict was Unknown, in which
/// case the rest are still infeasible but may not be minimal.
bool delete_bystanders(std::vector<std::uint32_t>& suspects, const Deletion& deletion);

/// Cuts infeasible claims down in the same way.
bool minimize_claims(const ClaimOracle& oracle, SpecClaims& claims);

}  // namespace fairc
