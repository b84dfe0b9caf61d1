// Checks an allocation against the spec from its paths alone. It shares no code with the formulations.
#pragma once

#include <string>
#include <vector>

#include "compiler/routing/route_catalog.hpp"
#include "runtime/allocation.hpp"
#include "support/tolerances.hpp"

namespace fairc {

struct Violation {
  std::string code;     ///< Stable: "over-capacity"
  std::string message;  ///< In the spec's names
};

/// Everything that is wrong with an allocation that has rates. A limit counts as kept if changing the flows by
/// `tolerance` of their own size would keep it, so neither the unit nor a large neighbour hides a violation.
/// `integer_gap` is the gap that Optimal promises where there are integer choices. `routes`, if given, saves listing
/// the Problem's paths again; with scenarios they are those of the intact network. Scenarios are checked on `threads`.
std::vector<Violation> verify(const Problem& problem, const Allocation& allocation, double tolerance = kVerifyTolerance,
                              double integer_gap = kUnlimited, const RouteCatalog* routes = nullptr,
                              unsigned threads = 0);

/// Whether verify() recomputes the first bound from the prices: a concave sum, no integer choices, and prices that
/// fix what each arc charges. Never with scenarios.
bool offers_price_proof(const Problem& problem, const Goals& goals, const Allocation& allocation);

}  // namespace fairc
