// Prices as evidence that minimums do not fit. Charge each arc a length: if the minimums, each on its cheapest route,
// pay more than the capacities are worth at those lengths, no routing carries them. A cut has lengths 0 and 1.
#pragma once

#include <optional>
#include <vector>

#include "runtime/explain/conflict/claims.hpp"

namespace fairc {

/// The priced links, and the demands that cannot avoid them: the largest first, and no more than overfill them.
SpecClaims priced_claims(const ClaimOracle& oracle, const SpecClaims& claims, const Prices& prices);

struct Cut {
  double capacity = 0;      ///< The load that it can carry
  double crossing = 0;      ///< What the claimed minimums must send across it
  double all_crossing = 0;  ///< The same for all the spec's minimums
};

/// The priced arcs as a cut, if they are one that is too small for the claims.
std::optional<Cut> cut_at(const ClaimOracle& oracle, const SpecClaims& claims, const Prices& prices);

}  // namespace fairc
