#include "runtime/sweep/sweep.hpp"

#include <algorithm>

namespace fairc {

std::size_t SweepPlan::variant_count() const {
  std::size_t count = case_count();
  for (const Axis& axis : axes) count = std::min(count * axis.values.size(), kMaxVariants + 1);
  return count;
}

SweepVariant SweepPlan::variant(std::size_t index) const {
  SweepVariant result{.positions = std::vector<std::size_t>(axes.size())};
  const std::size_t position = index % case_count();
  if (!failures.empty() && !(baseline && position == 0)) result.failure = position - (baseline ? 1 : 0);
  if (!scenarios.empty()) result.scenario = position;
  index /= case_count();
  for (std::size_t axis = axes.size(); axis-- > 0;) {
    result.positions[axis] = index % axes[axis].values.size();
    index /= axes[axis].values.size();
  }
  return result;
}

}  // namespace fairc
