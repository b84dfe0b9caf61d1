#pragma once

#include "compiler/formulation/network_model.hpp"

namespace fairc {

/// The Program's design variables and resource rows, ready for the flows. The commodities must have their rates.
LinkModel add_resource_rows(ModelBuilder& builder, const Program& program, const NetworkPlan& plan,
                            std::span<const DemandModel> commodities);

}  // namespace fairc
