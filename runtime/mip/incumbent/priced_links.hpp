// The continuous problems within a design, as specs without modules or set-ups that the network methods solve. A small
// design is left to LPs, as is whatever those methods give up on.
#pragma once

#include <optional>

#include "runtime/stages/stage_chain.hpp"

namespace fairc {

/// The optimum of these goals if any part of a module or a set-up could be bought.
std::optional<ConvexResult> relax_purchases(const SolveContext& context, const Goals& goals);

/// The best rates and flows for fixed purchases, which are those of `draft`.
std::optional<Allocation> rates_for_purchases(const SolveContext& context, const PurchasePlan& purchases,
                                              const Allocation& draft, bool finish);

}  // namespace fairc
