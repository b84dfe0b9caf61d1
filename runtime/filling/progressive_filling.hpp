// Progressive filling: on fixed routes, the row that fills at the lowest level holds every demand that uses it.
#pragma once

#include "runtime/master/master.hpp"

namespace fairc {

/// A max-min stage in which no demand has a choice of route, and no commodity gives credit.
StageSolution solve_by_filling(const StageTask& task, const Master& master);

/// The leximin flows of any goal's demands on the given fixed routes. Rows that give credit are not heeded, and nor
/// is the deadline. Nothing if the lower bounds do not fit.
std::optional<std::vector<DemandAllocation>> fill_routes(const StageTask& task, const Master& master, const Goal& goal,
                                                         const RouteCatalog& routes);

}  // namespace fairc
