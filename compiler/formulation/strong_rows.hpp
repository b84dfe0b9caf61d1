// A link's row for its set-up has a factor as large as all the traffic, so a relaxation opens a sliver of the link for
// each demand. These rows hold each demand to the link by its own size. They rule out no optimum.
#pragma once

#include "compiler/formulation/network_model.hpp"

namespace fairc {

/// The columns of a model that may go to unit flows.
inline constexpr double kMostUnitFlows = 100'000;

/// For a network with flows and whole purchases. Demands that share their source's flow each get a unit flow of their
/// own, if those take at most `most_columns`.
void add_strong_rows(ModelBuilder& builder, const Program& program, const NetworkPlan& plan,
                     const NetworkModel& network, double most_columns = kMostUnitFlows);

}  // namespace fairc
