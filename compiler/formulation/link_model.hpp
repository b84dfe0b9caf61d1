#pragma once

#include "compiler/formulation/network_model.hpp"

namespace fairc {

/// Capacities, purchases and the budget, with rows that wait for the demands' flows.
LinkModel add_links(ModelBuilder& builder, const Problem& problem, const NetworkPlan& plan);

}  // namespace fairc
