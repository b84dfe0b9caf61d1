// From the values of a model file's columns to rates, paths and purchases, by what the name map says that each column
// stands for. It knows nothing of how a model is formulated, so it reads the solutions of every release.
//
// These families keep their meaning for good, and all others are passed over:
//   rate(demand)                       the rate of each connection
//   flow(source, link, tail)           the traffic of the source's demands that have no other columns and no fixed
//   paths path_flow(demand, path)            the traffic on one of numbered_paths, from 1 path_use(demand, path, digit)
//   2^(digit - 1) connections on that path hop_use(demand, link, tail, digit) as many on that link modules(link,
//   module), open(link)  what is bought
#pragma once

#include <span>
#include <vector>

#include "compiler/model/linear_model.hpp"
#include "compiler/routing/route_catalog.hpp"
#include "runtime/allocation.hpp"

namespace fairc {

/// The paths that a model's columns count from 1, of which there are at least `count`. Throws std::out_of_range if
/// there are not.
std::vector<Path> numbered_paths(const Problem& problem, const RouteCatalog& routes, DemandId demand,
                                 std::size_t count);

/// The direction of a link that leaves `tail`.
inline ArcId arc_from(const Problem& problem, LinkId link, NodeId tail) {
  return problem.links.at(link).from == tail ? forward_arc(link) : reverse_arc(link);
}

/// `values` are scaled as in the model. The result is tallied and Feasible, with no bounds, and has not been verified.
/// Throws std::out_of_range if a column stands for something that the Problem lacks.
Allocation read_columns(const Problem& problem, const Goals& goals, const RouteCatalog& routes,
                        const LinearModel& model, std::span<const double> values);

}  // namespace fairc
