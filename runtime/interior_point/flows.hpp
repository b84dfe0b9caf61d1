#pragma once

#include "runtime/interior_point/central_path.hpp"

namespace fairc::ipm {

/// The blocks' present flows, on few paths. A rate that has all but reached a bound or a corner is put there.
/// Rates below the resolution give up the part `given_way` of what they have above their lower bounds.
std::vector<DemandAllocation> flows_of(const StageTask& task, const RestrictedMaster& restricted,
                                       const CentralPath& path, double given_way);

}  // namespace fairc::ipm
