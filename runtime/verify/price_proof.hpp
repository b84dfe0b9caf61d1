// The bound that prices prove for a concave objective, by Lagrangian duality and with no solver. See
// docs/methods-concave.md.
#pragma once

#include <span>
#include <vector>

#include "compiler/goals/goals.hpp"
#include "compiler/routing/route_catalog.hpp"
#include "runtime/allocation.hpp"

namespace fairc {

/// Whether the first stage has concave outcomes, and is their `sum` or has `outcome_weights` to stand for it.
bool has_price_proof(const Goals& goals, const Prices& prices);

/// No allocation's first objective exceeds this, whatever the prices are; good prices make it tight. With modules,
/// set-up costs or single paths it is at best the optimum of the relaxation. Infinite if the prices prove nothing.
/// Needs has_price_proof, and an entry for each arc in `tolls` or, if that is empty, in `capacity`.
double price_bound(const Problem& problem, const Goals& goals, const RouteCatalog& routes, const Prices& prices);

/// The links whose capacity prices differ from what their tolls imply, by more than `tolerance` times those tolls.
/// Empty if there are no tolls. Links with modules or a set-up cost are not judged.
std::vector<LinkId> mispriced_links(const Problem& problem, const Prices& prices, double tolerance);

}  // namespace fairc
