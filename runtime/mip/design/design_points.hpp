// From an allocation to the columns of a design with one layer, and back.
#pragma once

#include "runtime/allocation.hpp"
#include "runtime/mip/design/design_model.hpp"

namespace fairc {

/// The size that a draft gives a link to say that its set-up is paid, whatever its paths.
inline constexpr double kOpenWithoutLoad = std::numeric_limits<double>::min();

/// The allocation's modules and set-ups. All other columns are 0.
std::vector<double> purchase_point(const DesignModel& design, const Allocation& allocation);

/// For a solution of a design without flows: its rates and modules, with paths that fit them. It is not tallied.
/// Nothing if rounding keeps those paths from being found again.
std::optional<Allocation> allocation_at(const DesignModel& design, std::span<const double> point);

}  // namespace fairc
