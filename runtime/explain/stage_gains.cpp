// A later stage's dual values are no prices: more capacity also moves the optimum of the stages before it. So these
// gains are differences of two optima.
#include <algorithm>
#include <cmath>

#include "runtime/explain/upgrades.hpp"
#include "runtime/saturation.hpp"

namespace fairc {
namespace {

void measure_gains(const Resolver& resolver, Worth& worth) {
  const double step = kStageGainStep * worth.extent(resolver.problem, resolver.optimum);
  const Problem variant = worth.eased_by(resolver.problem, step);
  const Allocation raised = resolver.solve_variant(variant);
  if (raised.status != Status::Optimal) return;
  for (std::size_t stage = 0; stage < raised.objectives.size(); ++stage) {
    const double before = resolver.optimum.objectives[stage].value;
    const double after = raised.objectives[stage].value;
    const double gain = resolver.goals.stages[stage].minimizes() ? before - after : after - before;
    worth.stage_gains.push_back(resolver.differ(stage, before, after) ? gain / step : 0);
  }
  const std::optional<Change> change = resolver.first_change(variant, raised);
  if (change && change->is_gain && change->rank > 0) {
    worth.level_gain = {change->stage, change->rank, (change->after - change->before) / step};
  }
}

}  // namespace

void measure_stage_gains(const Resolver& resolver, std::size_t link_limit, Upgrades& upgrades) {
  const std::vector<Goal>& stages = resolver.goals.stages;
  const bool has_levels = stages.front().aggregate == Aggregate::Leximin && stages.front().parties.size() > 1;
  const auto measure = [&](Worth& worth) {
    if (stages.size() > 1 || (has_levels && worth.gain == 0.0)) measure_gains(resolver, worth);
  };
  if (upgrades.budget && reaches(resolver.optimum.cost, resolver.problem.spendable())) measure(*upgrades.budget);
  for (std::vector<Worth>* worths : {&upgrades.policies, &upgrades.links}) {
    for (std::size_t i = 0; i < std::min(link_limit, worths->size()); ++i) measure((*worths)[i]);
    sort_by_worth(*worths);
  }
}

}  // namespace fairc
