// Traffic needs a path of links that are bought, however little of it there is. Rows of capacity say that only through
// a factor as large as all the traffic, which gives next to no bound.
#pragma once

#include "runtime/mip/design/design_model.hpp"

namespace fairc {

/// Where one purchase on a link can carry much of the traffic, and some nodes may be left out, adds Steiner trees to
/// the model. They rule out no purchases and no rates.
void add_steiner_trees(DesignModel& design);

/// Directed cuts that the point breaks: a node that the tree reaches needs an arc into every set around it.
void separate_tree_cuts(const DesignModel& design, const SteinerTree& steiner, std::span<const double> point,
                        std::vector<tree::Cut>& cuts, std::size_t& work);

/// Merges the nodes along the links that the point uses most. At each step, enough links must join the groups, and one
/// must leave a group for each demand that does. At a whole point it finds a cut if any served demand has no path.
void separate_partitions(const DesignModel& design, const Layer& layer, std::span<const double> point,
                         std::vector<tree::Cut>& cuts, std::size_t& work);

}  // namespace fairc
