// How large rates and loads can get, read from the data. Big-M values and units come from here.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "compiler/formulation/program.hpp"
#include "compiler/routing/route_catalog.hpp"
#include "support/tolerances.hpp"

namespace fairc {

/// No allocation that costs at most `spendable` gives the link a larger size. May be infinite.
double size_limit(const Link& link, double spendable);

/// For each arc, a load that no allocation within the bounds exceeds. Infinite exactly if no row limits it.
std::vector<double> load_limits(const Program& program, const Bounds& bounds);

/// Whether it is bought in whole modules, or has a set-up cost.
inline bool is_lumpy(const Link& link) { return !link.modules.empty() || link.setup > 0; }

/// What a unit of traffic costs at least on a link.
double least_unit_cost(const Link& link);

/// The geometric mean of the positive, finite values, or 1.
double central_value(std::span<const double> values);

/// Rates, for each commodity.
struct Reach {
  /// No allocation exceeds it. Infinite exactly if the demand has no maximum and a route that nothing limits.
  std::vector<double> ceiling;
  /// About what the demand could get with the network to itself, on one route.
  std::vector<double> alone;
  /// A positive, finite guess at its rate.
  std::vector<double> typical;
};

Reach reach_of(const Program& program, const RouteCatalog& routes, const Bounds& bounds);

/// A route of the demand on which no link has a size limit, with the least set-up cost; empty if it has none.
Path unlimited_path(const Program& program, const RouteCatalog& routes, const Bounds& bounds, DemandId demand);

/// More traffic than all links with a size limit and all minimums add up to: only an unlimited route carries it.
double traffic_beyond_limits(const Program& program, const Bounds& bounds);

/// The ceilings, with each infinite one replaced by a rate beyond which no bounded objective gains.
std::vector<double> finite_ceilings(const Program& program, const Bounds& bounds, const Reach& reach);

}  // namespace fairc
