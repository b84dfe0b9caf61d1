// What one scenario of a checked allocation asks of the links.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "runtime/scenario_demands.hpp"

namespace fairc {

/// What a link's size follows: its load, the larger of its two loads, or their sum.
inline double carried_by(const Link& link, double load, double reverse_load) {
  return link.kind == LinkKind::Duplex ? std::max(load, reverse_load) : load + reverse_load;
}

/// The capacity that the spec, or the design that it is tried with, states for the link in that period.
double capacity_in(const Problem& problem, std::size_t period, LinkId link);

/// For each link, its loads and the size that this scenario needs. Under `dedicated` they count the reservations.
std::vector<LinkAllocation> links_in(const Problem& problem, const Allocation& allocation, ScenarioId id);

/// 0 for a demand that is null.
std::vector<double> rates_of(std::span<const DemandAllocation* const> demands);

/// For each demand, all that the period reserves for it. Empty unless the recovery is `dedicated`.
std::vector<double> reserved_totals(const Problem& problem, const PeriodAllocation& period);

}  // namespace fairc
