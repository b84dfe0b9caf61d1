// Which limits an allocation has reached.
#pragma once

#include "runtime/allocation.hpp"
#include "support/tolerances.hpp"

namespace fairc {

/// Rates are right to about this part of themselves.
inline constexpr double kSaturationTolerance = kVerifyTolerance;

inline bool reaches(double amount, double limit) { return amount >= limit * (1 - kSaturationTolerance); }

/// What counts against the capacity in this direction: the size that a duplex link needs that way, or any other's size.
inline double occupancy(const Problem& problem, const Allocation& allocation, ArcId arc) {
  const LinkAllocation& use = allocation.links[link_of(arc)];
  const Link& link = problem.links[link_of(arc)];
  if (link.kind != LinkKind::Duplex) return use.size;
  return (is_reverse(arc) ? use.reverse_load : use.load) / link.max_utilization;
}

inline bool is_full_arc(const Problem& problem, const Allocation& allocation, ArcId arc) {
  return problem.has_arc(arc) && reaches(occupancy(problem, allocation, arc), problem.links[link_of(arc)].capacity);
}

/// Whether the link's utilization in this direction is the highest of all.
inline bool is_peak_arc(const Problem& problem, const Allocation& allocation, ArcId arc) {
  const Link& link = problem.links[link_of(arc)];
  return problem.has_arc(arc) && link.has_utilization() &&
         reaches(occupancy(problem, allocation, arc) * link.max_utilization,
                 allocation.utilization * link.stated_capacity());
}

inline bool is_peak_link(const Problem& problem, const Allocation& allocation, LinkId link) {
  return is_peak_arc(problem, allocation, forward_arc(link)) || is_peak_arc(problem, allocation, reverse_arc(link));
}

/// Whether more capacity could change an objective: the link is full, or at a peak that a stage minimises.
inline bool is_limiting(const Problem& problem, const Allocation& allocation, LinkId link) {
  return is_full(problem.links[link], allocation.links[link]) ||
         (allocation.utilization > 0 && problem.minimizes_utilization() && is_peak_link(problem, allocation, link));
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
