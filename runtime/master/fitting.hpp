// Holds flows against a Program's rows. The Program must have no whole variables.
#pragma once

#include <optional>
#include <vector>

#include "runtime/context.hpp"

namespace fairc {

/// Each row's left side for a tallied allocation, with the design variables as small as its loads allow.
std::vector<double> row_activities(const Program& program, const Allocation& allocation);

/// The demands' flows as a tallied allocation, with rates lowered towards their lower bounds where they pass a row.
/// Nothing if that does not make them fit.
std::optional<Allocation> fitted_allocation(const Program& program, const Bounds& bounds,
                                            std::vector<DemandAllocation> demands);

/// The demand at this rate, on its fixed paths or else on `path`.
DemandAllocation routed_whole(const Program& program, const RouteCatalog& routes, DemandId demand, double rate,
                              std::span<const ArcId> path);

}  // namespace fairc
