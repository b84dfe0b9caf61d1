// The causes of infeasibility. Each function returns nothing if its cause is not present, and may rely on the absence
// of those declared before it.
#pragma once

#include <optional>

#include "runtime/explain/conflict/claims.hpp"
#include "runtime/explain/conflict/conflict.hpp"

namespace fairc {

/// The first of the causes below.
std::optional<Conflict> find_conflict(const ClaimOracle& oracle);

/// A demand whose least rate is above its greatest.
std::optional<Conflict> find_crossed_range(const ClaimOracle& oracle);

/// A demand that needs a rate and has no admissible path.
std::optional<Conflict> find_missing_path(const ClaimOracle& oracle);

/// Minimums that the capacities cannot carry, or that the budget cannot pay for.
std::optional<Conflict> find_shortage(const ClaimOracle& oracle);

/// The same where the policy limits have a part, given claims without the budget that conflict. find_shortage calls it.
Conflict policy_conflict(const ClaimOracle& oracle, SpecClaims claims);

/// "the minimums of demands a and b", "the minimum of group g": what the claims ask for.
std::vector<std::string> claimed_needs(const ClaimOracle& oracle, const SpecClaims& claims);
/// "the capacity of link a", "limit duct": what stands against that, without the budget.
std::vector<std::string> claimed_ceilings(const ClaimOracle& oracle, const SpecClaims& claims);

/// A minimum above the top that `achievement(n)` takes from the budget.
std::optional<Conflict> find_low_top(const ClaimOracle& oracle);

/// Nothing left, after the minimums or the earlier stages, for a demand whose outcome at 0 is minus infinity.
std::optional<Conflict> find_starvation(ClaimOracle oracle);

}  // namespace fairc
