#pragma once

#include <vector>

#include "compiler/frontend/traffic_volumes.hpp"

namespace fairc {

/// For each group whose rates could cross as its volume moves: the least and the greatest volume of the demands that
/// it has served in an intact scenario, and the least in a failure that cuts some off.
std::vector<std::vector<ScenarioVolume>> extreme_group_volumes(const Problem& problem);

}  // namespace fairc
