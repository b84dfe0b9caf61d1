#pragma once

#include "runtime/mip/design/design_model.hpp"
#include "runtime/mip/incumbent/incumbent.hpp"

namespace fairc {

/// A scale of ever higher demands on a design.
struct DesignLevels {
  /// The model without flows of the least cost that reaches a level. No budget limits it.
  std::function<DesignModel(double level)> design_at;
  /// The incumbent's level. It rises when a design that reaches a higher one is offered.
  std::function<double()> reached;
  /// Levels that differ by no more are the same.
  std::function<double()> allowed_gap;
  std::function<void(double bound)> on_progress;
};

/// Looks for the highest level whose cheapest design costs at most `money`. Rounding gives strong cuts only once the
/// traffic is known, so one thread cheapens a design for a level just above the incumbent's until the money suffices,
/// and offers it, while the other proves that ever lower levels cost too much.
///
/// Returns the least level that is out of reach, which is `bound` at most. It ends early if the trees cannot take the
/// models. Unless it `proves`, it ends when cheapening has long been fruitless.
double search_levels(const SolveContext& context, const DesignLevels& levels, double money, double bound, bool proves,
                     Incumbent& incumbent);

}  // namespace fairc
