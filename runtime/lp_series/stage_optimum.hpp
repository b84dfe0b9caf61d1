#pragma once

#include "runtime/lp_series/convex_program.hpp"

namespace fairc {

/// What a strategy has proved about a stage. It is kept up to date, for the case that time runs out.
struct StageProof {
  double bound = kUnlimited;
  std::optional<Prices> prices;
  bool rates_settled = true;  ///< False if the value is proved but the rates still move in their fifth digit
};

/// `min` and `leximin`: raises a common level of the outcomes. A leximin then freezes the demands that are blocked,
/// and goes on with the others. The frozen rates stay in the program as lower bounds.
LpStep raise_levels(ConvexProgram& program, const Goal& goal, StageProof& proof);

/// Cost, and `sum`, `worst` and `owa` of outcomes that are linear in pieces.
LpStep optimize_linear(ConvexProgram& program, std::size_t stage, StageProof& proof);

/// `sum`, `worst` and `owa` of smooth outcomes: tangents are drawn ever closer around the rates until those settle.
LpStep refine_tangents(ConvexProgram& program, std::size_t stage, StageProof& proof);

}  // namespace fairc
