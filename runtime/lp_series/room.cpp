#include "runtime/lp_series/room.hpp"

#include <algorithm>

#include "compiler/formulation/families.hpp"

namespace fairc {
namespace {

/// Maximises the fraction, up to 1, of its target that each demand with a positive target gets, in place of its lower
/// bound. The fraction is the objective. The rows of `owed` ask for that fraction too.
ConvexProgram::Aim common_fraction(const ConvexProgram& program, std::span<const double> targets,
                                   std::span<const std::size_t> owed = {}) {
  return [&program, targets, owed](ModelBuilder& builder, const NetworkModel& network, ObjectiveModel&) {
    const ColumnId lack = builder.column(at(family::kRise), 0, 1, 1);
    for (DemandId id = 0; id < targets.size(); ++id) {
      if (targets[id] == 0) continue;
      const ColumnId rate = network.demands[id].rate;
      builder.rebound(rate, 0, program.plan.ranges[id].upper);
      builder.constrain(at(family::kRising, id), targets[id], Expression().add(rate, 1).add(lack, targets[id]),
                        kUnlimited, targets[id]);
    }
    for (const std::size_t r : owed) builder.set(network.links.rows[r], lack, program.context.program.rows[r].bound);
    Expression fraction = Expression().add(lack, -1);
    fraction.constant = 1;
    builder.optimize(Sense::Maximize, std::move(fraction));
  };
}

}  // namespace

std::optional<LpStep> meet_lower_bounds(ConvexProgram& program) {
  std::vector<double> targets;
  const std::vector<double> usual_sizes = program.plan.rate_sizes;
  for (DemandId id = 0; id < program.plan.ranges.size(); ++id) {
    const auto [lower, upper] = program.plan.ranges[id];
    if (lower > upper) return std::nullopt;
    targets.push_back(lower);
    if (lower > 0) program.plan.rate_sizes[id] = lower;
  }
  std::vector<std::size_t> owed;
  const std::vector<ResourceRow>& rows = program.context.program.rows;
  for (std::size_t r = 0; r < rows.size(); ++r) {
    if (rows[r].bound < 0 && !rows[r].rates.empty()) owed.push_back(r);
  }
  std::optional<LpStep> step = program.try_optimize(common_fraction(program, targets, owed));
  if (step && step->objective < 1 - step->noise()) {
    // A solver may stop short by as much as a tiny demand is of a large one, so the bounds themselves have the last
    // word.
    const bool is_near = step->objective >= 1 - kVerifyTolerance;
    step = is_near ? program.try_optimize([](ModelBuilder&, const NetworkModel&, ObjectiveModel&) {}) : std::nullopt;
  }
  program.plan.rate_sizes = usual_sizes;
  return step;
}

std::vector<DemandId> starved_demands(ConvexProgram& program, std::span<const DemandId> demands) {
  std::vector<DemandId> doubtful;
  for (const DemandId id : demands) {
    if (program.plan.ranges[id].lower == 0) doubtful.push_back(id);
  }
  if (doubtful.empty()) return {};
  // Usually all can have a sliver at once, and the first paths suffice for that.
  std::vector<double> slivers(program.plan.ranges.size());
  for (const DemandId id : doubtful) slivers[id] = 1e-3 * program.plan.rate_sizes[id];
  const LpStep step = program.optimize(common_fraction(program, slivers));
  return step.objective > 1e-3 ? std::vector<DemandId>{} : blocked_demands(program, std::move(doubtful));
}

std::vector<DemandId> blocked_demands(ConvexProgram& program, std::vector<DemandId> demands) {
  const NetworkPlan& plan = program.plan;
  while (!demands.empty()) {
    std::vector<ColumnId> rises(plan.ranges.size());
    const LpStep step = program.optimize([&](ModelBuilder& builder, const NetworkModel& network, ObjectiveModel&) {
      Expression total;
      for (const DemandId id : demands) {
        // A small cap lets nearly all that can rise do so together.
        const double size = plan.rate_sizes[id];
        rises[id] = builder.column(at(family::kHeadroom, id), 0, 1e-2 * size, size);
        builder.constrain(at(family::kRising, id), plan.ranges[id].lower,
                          Expression().add(network.demands[id].rate, 1).add(rises[id], -1), kUnlimited, size);
        total.add(rises[id], 1 / size);
      }
      builder.optimize(Sense::Maximize, std::move(total));
    });
    const auto rose = [&](DemandId id) { return step.columns[rises[id]] > 30 * step.noise() * plan.rate_sizes[id]; };
    if (std::erase_if(demands, rose) == 0) break;
  }
  return demands;
}

}  // namespace fairc
