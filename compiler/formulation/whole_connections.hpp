// `routing single`: each connection takes one path.
//
// The traffic on a path or an arc is rate * count. The count is written in binary digits, which has none of the
// symmetry of one variable for each connection, and each product rate * digit is exact by McCormick's four
// inequalities.
#pragma once

#include "compiler/formulation/network_model.hpp"

namespace fairc {

void add_whole_paths(ModelBuilder& builder, const Program& program, const NetworkPlan& plan, DemandId demand,
                     NetworkModel& model);

void add_whole_flow(ModelBuilder& builder, const Program& program, const NetworkPlan& plan, DemandId demand,
                    NetworkModel& model);

}  // namespace fairc
