// A parameter may stand in the objective itself, as in alpha(A), so that the rows of a sweep optimise unlike things.
#pragma once

#include <string>
#include <vector>

#include "runtime/sweep/sweep.hpp"

namespace fairc {

struct SweepObjective {
  /// True of every row. A number that varies is given as its parameter's name, or else as "...".
  std::string text;
  bool varies = false;
};

/// One for each stage.
std::vector<SweepObjective> sweep_objectives(const Sweep& sweep);

}  // namespace fairc
