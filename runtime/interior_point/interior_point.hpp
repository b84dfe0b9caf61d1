// Any concave stage but a leximin, by an interior-point method with column generation. See docs/methods-concave.md.
#pragma once

#include "runtime/master/master.hpp"

namespace fairc {

/// Its matrices take 24 bytes for each pair of rows.
inline constexpr std::size_t kMostDenseRows = 8000;

StageSolution solve_by_interior_point(const StageTask& task, const Master& master);

}  // namespace fairc
