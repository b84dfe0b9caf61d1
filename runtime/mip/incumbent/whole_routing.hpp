// Routings in which every connection takes one path.
#pragma once

#include <vector>

#include "runtime/context.hpp"

namespace fairc {

/// For each demand, its rate and its paths with their connections.
using WholeRouting = std::vector<DemandAllocation>;

/// The arc at which the load that a capacity limits is counted: a shared link has one for both directions.
inline ArcId capacity_arc(const Problem& problem, ArcId arc) {
  return problem.links[link_of(arc)].kind == LinkKind::Duplex ? arc : forward_arc(link_of(arc));
}

/// For each capacity.
std::vector<double> capacity_loads(const Problem& problem, const WholeRouting& routing);

/// Whether any link has modules or a set-up cost.
bool has_lumpy_links(const Problem& problem);

/// Whether each party is a demand that counts like any other, and no stage is about utilization.
bool has_plain_goals(const SolveContext& context);

/// Whether, besides, capacities and the budget are the only limits. The heuristics that move paths and purchases know
/// no more than that.
bool has_only_link_limits(const SolveContext& context);

/// Shares each demand's connections among its paths in proportion to their flows, by largest remainder. A demand
/// without paths takes a wide one.
void make_whole(const SolveContext& context, WholeRouting& routing);

/// Gives the demand this rate, and its paths the flows that go with it.
void set_whole_rate(DemandAllocation& demand, double rate);

}  // namespace fairc
