#pragma once

#include "runtime/interior_point/run.hpp"

namespace fairc::ipm {

/// A stage that is a sum. One run settles the smooth outcomes whose prices lie within many orders of the highest, which
/// is mostly all. If any are left, the settled ones are held at their rates, which takes their prices out of the next
/// run.
Run solve_in_tiers(const StageTask& task, const Master& master);

}  // namespace fairc::ipm
