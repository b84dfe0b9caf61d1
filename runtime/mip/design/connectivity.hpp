// Traffic needs a path of links that are bought, however little of it there is. Rows of capacity say that only through
// a factor as large as all the traffic, which gives next to no bound.
#pragma once

#include <boost/pending/disjoint_sets.hpp>

#include "runtime/mip/design/design_model.hpp"

namespace fairc {

using NodeGroups = boost::disjoint_sets_with_storage<>;

/// A cut for connectivity that is broken by less is not worth having.
inline constexpr double kLeastLack = 1e-3;

/// The nodes, joined by the demands that must have some traffic.
NodeGroups joined_by_minimums(const Layer& layer);

/// Merges the nodes along the links that the point uses most. At each step, enough links must join the groups, and one
/// must leave a group for each demand that does. At a whole point it finds a cut if any served demand has no path.
void separate_partitions(const DesignModel& design, const Layer& layer, std::span<const double> point,
                         std::vector<tree::Cut>& cuts, std::size_t& work);

}  // namespace fairc
