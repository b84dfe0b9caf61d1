// Routings in which every connection takes one path.
#pragma once

#include <vector>

#include "runtime/network/network_methods.hpp"

namespace fairc {

/// For each demand, its rate and its paths with their connections.
using WholeRouting = std::vector<DemandAllocation>;

/// The arc at which the load that a capacity limits is counted: a shared link has one for both directions.
inline ArcId lane_of(const Problem& problem, ArcId arc) {
  return problem.links[link_of(arc)].kind == LinkKind::Duplex ? arc : forward_arc(link_of(arc));
}

/// For each lane.
std::vector<double> lane_loads(const Problem& problem, const WholeRouting& routing);

/// Whether any link has modules or a set-up cost.
bool has_lumpy_links(const Problem& problem);

/// Shares each demand's connections among its paths in proportion to their flows, by largest remainder. A demand
/// without paths takes a wide one.
void make_whole(const SolveContext& context, WholeRouting& routing);

/// Gives the demand this rate, and its paths the flows that go with it.
void set_whole_rate(DemandAllocation& demand, double rate);

}  // namespace fairc
