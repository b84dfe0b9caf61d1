#include "runtime/interior_point/detour_sum.hpp"

#include <algorithm>

namespace fairc::ipm {

void DetourSum::move_into(OuterProductSum& matrix, const ColumnTree& columns) {
  for (const Detour& detour : detours_) {
    columns.add_difference(detour.a, detour.b, builder_);
    matrix.add(builder_.take(), detour.weight);
  }
  detours_.clear();
  std::ranges::fill(slots_, kFree);
}

void DetourSum::grow() {
  slots_.assign(std::max<std::size_t>(64, 4 * slots_.size()), kFree);
  for (std::uint32_t place = 0; place < detours_.size(); ++place) slot_for(detours_[place].key) = place;
}

}  // namespace fairc::ipm
