#include "runtime/lone_scenario.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "compiler/goals/parties.hpp"

namespace fairc {
namespace {

std::vector<double> weights_of_parties(const Problem& problem, const Stage& stage) {
  std::vector<double> weights;
  if (stage.per == PartyKind::Demand) {
    for (const DemandId id : stage.demands) weights.push_back(problem.demands[id].weight);
  } else {
    for (const Party& party : parties_of(problem, stage)) weights.push_back(as_demand(problem, party).weight);
  }
  return weights;
}

void pay_in_period(const Period& period, Problem& problem) {
  Limit budget{.name = "budget of " + period.name, .bound = period.budget, .where = period.where};
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    Link& link = problem.links[id];
    for (double* price : {&link.cost, &link.setup, &link.usage_cost}) *price *= period.price_factor;
    for (Module& module : link.modules) module.price *= period.price_factor;
    if (link.cost > 0 || link.setup > 0 || link.usage_cost > 0 || !link.modules.empty())
      budget.terms.push_back({Limit::Term::Quantity::Cost, id});
  }
  if (budget.bound < kUnlimited && !budget.terms.empty()) problem.limits.push_back(std::move(budget));
}

}  // namespace

bool fit_to_parties(const Problem& problem, Stage& stage) {
  const std::vector<double> weights = weights_of_parties(problem, stage);
  if (stage.aggregate == Aggregate::WorstPart || stage.aggregate == Aggregate::Wowa)
    return std::ranges::any_of(weights, [](double weight) { return weight > 0; });
  std::vector<double>& ranks = stage.order_weights;
  if (ranks.size() > weights.size()) {
    ranks.resize(weights.size());
    const double total = std::accumulate(ranks.begin(), ranks.end(), 0.0);
    for (double& rank : ranks) rank /= total;
  }
  return !weights.empty();
}

LoneScenario lone_scenario(const Problem& problem, ScenarioId id) {
  const Scenario place = scenario_at(problem, id);
  LoneScenario lone{in_scenario(problem, id)};
  Problem& own = lone.problem;
  if (!problem.periods.empty()) pay_in_period(problem.periods[place.period], own);
  std::vector<Stage> stages = std::exchange(own.stages, {});
  for (std::size_t position = 0; position < stages.size(); ++position) {
    Stage& stage = stages[position];
    if (!stage.minimizes() && ((stage.when_intact && place.outage) || !fit_to_parties(own, stage))) continue;
    own.stages.push_back(std::move(stage));
    lone.stages.push_back(position);
  }
  return lone;
}

std::vector<Presence> presence_at_first(const Problem& problem) {
  return problem.has_scenarios() ? in_scenario(problem, 0).presence
                                 : std::vector(problem.demands.size(), Presence::Served);
}

}  // namespace fairc
