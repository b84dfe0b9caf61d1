#include "compiler/formulation/labels.hpp"

#include <unordered_set>

#include <fmt/core.h>

#include "compiler/goals/parties.hpp"
#include "compiler/scenarios/scenarios.hpp"

namespace fairc {

ModelLabels labels_in_spec(const Problem& problem) {
  ModelLabels labels;
  for (const Node& node : problem.nodes) labels.nodes.push_back(node.name);
  for (const Link& link : problem.links) labels.links.push_back(link.name);
  for (const Demand& demand : problem.demands) labels.demands.push_back(demand.name);
  for (const Group& group : problem.groups) labels.groups.push_back(group.name);
  for (const Limit& limit : problem.limits) labels.limits.push_back(limit.name);
  for (const Period& period : problem.periods) labels.periods.push_back(period.name);
  for (ScenarioId id = 0; problem.has_scenarios() && id < scenario_count(problem); ++id)
    labels.scenarios.push_back(scenario_name(problem, id));

  std::unordered_set<std::string> taken;
  for (const Stage& stage : problem.stages) {
    if (stage.per == PartyKind::Demand) continue;
    if (taken.empty()) taken.insert(labels.demands.begin(), labels.demands.end());
    for (const Party& party : parties_of(problem, stage)) {
      const std::string stem = fmt::format("{}.{}", party_kind_name(party.kind), party_name(problem, party));
      std::string label = stem;
      for (int repeat = 2; !taken.insert(label).second; ++repeat) label = fmt::format("{}.{}", stem, repeat);
      labels.demands.push_back(std::move(label));
    }
  }
  return labels;
}

}  // namespace fairc
