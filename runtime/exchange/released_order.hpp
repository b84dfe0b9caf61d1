#pragma once

#include <cstdint>
#include <vector>

#include "compiler/goals/goals.hpp"
#include "compiler/routing/route_catalog.hpp"
#include "emitters/name_map.hpp"

namespace fairc {

/// SolverOrder::columns for the map of a first stage from fairc 0.1.0, which does not state it. `glpsol -w` gives
/// values by position alone, and in LP and MathProg a column's position depends on where it first appears. So this
/// records where that release put each family, and must not follow later changes of the formulation.
/// Throws std::out_of_range if the map names something that the Problem lacks.
std::vector<std::uint32_t> released_solver_columns(const Problem& problem, const Goals& goals,
                                                   const RouteCatalog& routes, const NameMap& map);

}  // namespace fairc
