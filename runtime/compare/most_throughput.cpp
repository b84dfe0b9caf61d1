#include "runtime/compare/most_throughput.hpp"

#include <algorithm>
#include <utility>

#include "runtime/lone_scenario.hpp"
#include "runtime/solve/solve.hpp"
#include "support/errors.hpp"

namespace fairc {

bool has_most_throughput(const Problem& problem) { return problem.periods.size() <= 1 && problem.traffics.size() <= 1; }

bool maximizes_throughput(const Problem& problem) {
  if (problem.stages.empty()) return false;
  const Stage& stage = problem.stages.front();
  const OutcomeKind kind = stage.outcome.kind;
  const auto counts_once = [kind](const Demand& demand) {
    return demand.weight == 1 &&
           (kind == OutcomeKind::Throughput || (kind == OutcomeKind::Rate && demand.connections == 1));
  };
  return !stage.minimizes() && (problem.outages.empty() || stage.when_intact) && stage.aggregate == Aggregate::Sum &&
         stage.per == PartyKind::Demand && stage.demands.size() == problem.demands.size() &&
         std::ranges::all_of(problem.demands, counts_once);
}

Allocation solve_for_most_throughput(Problem problem, const SolveOptions& options) {
  for (Demand& demand : problem.demands) demand.weight = 1;
  for (Link& link : problem.links) link.capacity = std::exchange(link.lifted_capacity, {}).value_or(link.capacity);
  Stage stage{.outcome = {OutcomeKind::Throughput}, .when_intact = !problem.outages.empty()};
  const std::vector<Presence> presence = presence_at_first(problem);
  for (DemandId id = 0; id < presence.size(); ++id) {
    if (presence[id] == Presence::Served) stage.demands.push_back(id);
  }
  if (stage.demands.empty()) return {};
  problem.stages = {std::move(stage)};
  try {
    return solve(problem, options);
  } catch (const Failure&) {
    return {};
  } catch (const InputError&) {
    return {};
  }
}

double throughput_given_up(double throughput, double most) {
  return most - throughput > kContinuousGap * most ? most - throughput : 0;
}

}  // namespace fairc
