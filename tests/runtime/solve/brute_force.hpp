// An oracle for tiny problems with two demands. It shares nothing with the solvers but the Problem.
#pragma once

#include <optional>
#include <vector>

#include "compiler/problem/problem.hpp"

namespace fairc::testing {

/// The optimum of the only stage, which covers both demands: its value, and for a leximin the second outcome too.
/// Nothing if the problem is infeasible.
///
/// Under `single` it tries every routing and every purchase. Under `split` it tries every cut, which is exact where
/// both demands have the same source and there is no budget.
std::optional<std::vector<double>> brute_force(const Problem& problem);

}  // namespace fairc::testing
