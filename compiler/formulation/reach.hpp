// How large rates and loads can get, read from the data. Big-M values and units come from here.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "compiler/problem/goals.hpp"
#include "compiler/routing/route_catalog.hpp"

namespace fairc {

/// No allocation that costs at most `spendable` gives the link a larger size. May be infinite.
double size_limit(const Link& link, double spendable);

/// Whether it is bought in whole modules, or has a set-up cost.
inline bool is_lumpy(const Link& link) { return !link.modules.empty() || link.setup > 0; }

/// What a unit of traffic costs at least on a link.
double least_unit_cost(const Link& link);

/// The geometric mean of the positive, finite values, or 1.
double central_value(std::span<const double> values);

/// Rates, for each demand.
struct Reach {
  /// No allocation exceeds it. Infinite exactly if the demand has no maximum and a route that nothing limits.
  std::vector<double> ceiling;
  /// About what the demand could get with the network to itself, on one route.
  std::vector<double> alone;
  /// A positive, finite guess at its rate.
  std::vector<double> typical;
};

Reach reach_of(const Problem& problem, const RouteCatalog& routes, std::span<const RateRange> ranges, double spendable);

/// A route of the demand on which no link has a size limit, with the least set-up cost; empty if it has none.
Path unlimited_path(const Problem& problem, const RouteCatalog& routes, DemandId demand, double spendable);

/// More traffic than all links with a size limit and all minimums add up to: only an unlimited route carries it.
double traffic_beyond_limits(const Problem& problem, std::span<const RateRange> ranges, double spendable);

/// The ceilings, with each infinite one replaced by a rate beyond which no bounded objective gains.
std::vector<double> finite_ceilings(const Problem& problem, const Goals& goals, const Reach& reach, double spendable);

}  // namespace fairc
