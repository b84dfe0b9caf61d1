#include "runtime/stages/unbounded.hpp"

#include <algorithm>

namespace fairc {

std::vector<DemandId> endless_demands(const Goal& goal, const Reach& reach, std::size_t rank) {
  std::vector<DemandId> endless;
  double limited_weight = 0;
  for (std::size_t i = 0; i < goal.parties.size(); ++i) {
    if (!goal.counts(i)) continue;
    if (goal.curves[i].shape == Curve::Shape::Broken || reach.ceiling[goal.parties[i]] < kUnlimited) {
      limited_weight += goal.weights[i];
    } else if (goal.sets.empty()) {
      endless.push_back(goal.parties[i]);
    } else {
      const auto is_endless = [&](const Party::Member& member) { return reach.ceiling[member.demand] == kUnlimited; };
      endless.push_back(std::ranges::find_if(goal.sets[i].members, is_endless)->demand);
    }
  }
  const bool all_count = goal.aggregate == Aggregate::Sum || (goal.aggregate == Aggregate::Leximin && rank == 0);
  if (all_count || endless.empty()) return endless;
  const double counted = rank > 0 ? static_cast<double>(rank) : goal.tails.back().mass;
  return counted > limited_weight * (1 + kSumRounding) ? endless : std::vector<DemandId>{};
}

std::size_t endless_needed(const Goal& goal, std::size_t rank) {
  if (rank > 0) return goal.parties.size() - rank + 1;
  if (goal.aggregate == Aggregate::Sum || goal.aggregate == Aggregate::Leximin) return 1;
  // The fewest that leave less weight than counts, if they are the heaviest.
  std::vector<double> weights = goal.weights;
  std::ranges::sort(weights, std::greater{});
  std::size_t needed = 0;
  for (double left = goal.total_weight();
       needed < weights.size() && left * (1 + kSumRounding) >= goal.tails.back().mass;)
    left -= weights[needed++];
  return needed;
}

}  // namespace fairc
