#pragma once

#include "runtime/mip/design/design_model.hpp"

namespace fairc {

/// Where one purchase on a link can carry much of the traffic, and some nodes may be left out, adds Steiner trees to
/// the model. They rule out no purchases and no rates.
void add_steiner_trees(DesignModel& design);

/// Directed cuts that the point breaks: a node that the tree reaches needs an arc into every set around it.
void separate_tree_cuts(const DesignModel& design, const SteinerTree& steiner, std::span<const double> point,
                        std::vector<tree::Cut>& cuts, std::size_t& work);

}  // namespace fairc
