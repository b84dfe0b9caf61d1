// Which limits an allocation has reached.
#pragma once

#include "runtime/allocation.hpp"

namespace fairc {

/// Rates are right to about this part of themselves.
inline constexpr double kSaturationTolerance = 1e-6;

inline bool reaches(double amount, double limit) { return amount >= limit * (1 - kSaturationTolerance); }

/// What counts against the capacity in this direction: a duplex link's load that way, and any other's size.
inline double occupancy(const Problem& problem, const Allocation& allocation, ArcId arc) {
  const LinkAllocation& use = allocation.links[link_of(arc)];
  if (problem.links[link_of(arc)].kind != LinkKind::Duplex) return use.size;
  return is_reverse(arc) ? use.reverse_load : use.load;
}

inline bool is_full_arc(const Problem& problem, const Allocation& allocation, ArcId arc) {
  return problem.has_arc(arc) && reaches(occupancy(problem, allocation, arc), problem.links[link_of(arc)].capacity);
}

/// Whether the link is full: to its capacity, or to the size of what is installed and the modules that are bought. One
/// that was never built is no bottleneck.
inline bool is_bottleneck(const Link& link, const LinkAllocation& use) {
  return is_full(link, use) || (use.size > 0 && reaches(use.size, size_available(link, use)));
}

/// The arc that stands for this one's limit and price: a shared link has one for both directions.
inline ArcId limiting_arc(const Problem& problem, ArcId arc) {
  return problem.links[link_of(arc)].kind == LinkKind::Shared ? forward_arc(link_of(arc)) : arc;
}

/// Both directions together.
inline double link_price(const Prices& prices, LinkId link) {
  return prices.capacity[forward_arc(link)] + prices.capacity[reverse_arc(link)];
}

}  // namespace fairc
