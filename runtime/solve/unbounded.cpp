#include "runtime/solve/unbounded.hpp"

namespace fairc {

std::vector<DemandId> endless_demands(const Goal& goal, const Reach& reach) {
  std::vector<DemandId> endless;
  for (std::size_t i = 0; i < goal.demands.size(); ++i) {
    const bool counts = goal.aggregate != Aggregate::Sum || goal.weights[i] > 0;
    if (counts && goal.curves[i].shape != Curve::Shape::Broken && reach.ceiling[goal.demands[i]] == kUnlimited) {
      endless.push_back(goal.demands[i]);
    }
  }
  return endless;
}

std::size_t endless_needed(const Goal& goal, std::size_t rank) {
  if (rank > 0) return goal.demands.size() - rank + 1;
  if (goal.aggregate == Aggregate::Sum || goal.aggregate == Aggregate::Leximin) return 1;
  return goal.demands.size() - goal.order_weights.size() + 1;
}

}  // namespace fairc
