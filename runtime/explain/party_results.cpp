#include "runtime/explain/party_results.hpp"

#include <algorithm>
#include <functional>

#include "compiler/scenarios/scenarios.hpp"

namespace fairc {
namespace {

template <typename Id>
void unite(std::vector<Id>& sorted, const std::vector<Id>& more) {
  for (const Id id : more) {
    const auto place = std::ranges::lower_bound(sorted, id);
    if (place == sorted.end() || *place != id) sorted.insert(place, id);
  }
}

Hold hold_of_party(const Party& party, std::span<const Hold> holds) {
  Hold whole;
  for (const Party::Member& member : party.members) {
    const Hold& hold = holds[member.demand];
    unite(whole.reasons, hold.reasons);
    unite(whole.links, hold.links);
    unite(whole.policies, hold.policies);
    unite(whole.closed_nodes, hold.closed_nodes);
  }
  const auto is_shared = [](HoldReason reason) { return reason >= HoldReason::Budget && reason <= HoldReason::Limits; };
  if (std::ranges::any_of(whole.reasons, is_shared)) std::erase_if(whole.reasons, std::not_fn(is_shared));
  // The two share one list of links.
  if (std::ranges::count(whole.reasons, HoldReason::Utilization) > 0) std::erase(whole.reasons, HoldReason::Links);
  return whole;
}

}  // namespace

std::vector<PartyResult> party_results(const Problem& problem, const Goals& goals, std::span<const double> rates,
                                       std::span<const Hold> holds) {
  std::vector<PartyResult> results;
  const auto add = [&](const Party& party, std::optional<std::size_t> stage, const Curve* curve) {
    const Demand whole = as_demand(problem, party);
    const double rate = party.total(rates);
    results.push_back({party, stage, whole.weight, whole.volume, rate,
                       curve != nullptr ? std::optional(curve->value(rate)) : std::nullopt,
                       hold_of_party(party, holds)});
  };
  for (std::size_t stage = 0; stage < goals.stages.size(); ++stage) {
    const Goal& goal = goals.stages[stage];
    for (std::size_t i = 0; i < goal.sets.size(); ++i) add(goal.sets[i], stage, &goal.curves[i]);
  }
  if (std::ranges::count(problem.stages, PartyKind::Group, &Stage::per) == 0) {
    for (const Party& group : whole_groups(problem)) add(group, std::nullopt, nullptr);
  }
  return results;
}

std::vector<PartyResult> plan_party_results(const Problem& problem, const Goals& goals,
                                            std::span<const std::vector<double>> numbers, std::span<const double> rates,
                                            std::span<const Hold> holds) {
  const std::vector<std::optional<double>> volumes = scenario_volumes(problem, {});
  std::vector<PartyResult> results;
  const auto add = [&](const Party& party, std::optional<std::size_t> stage, std::optional<double> number) {
    std::optional<double> volume = 0;
    for (const auto& [id, connections] : party.members)
      volume = volume && volumes[id] ? std::optional(*volume + connections * *volumes[id]) : std::nullopt;
    const double weight = party.kind == PartyKind::Demand  ? problem.demands[party.id].weight
                          : party.kind == PartyKind::Group ? problem.groups[party.id].weight
                                                           : 1;
    results.push_back({party, stage, weight, volume, party.total(rates), number, hold_of_party(party, holds)});
  };
  for (std::size_t stage = 0; stage < goals.stages.size(); ++stage) {
    const Goal& goal = goals.stages[stage];
    for (std::size_t i = 0; i < goal.parties.size(); ++i) {
      const DemandId id = goal.parties[i];
      add(goal.sets.empty() ? Party{PartyKind::Demand, id, {{id}}} : goal.sets[i], stage, numbers[stage][i]);
    }
  }
  if (std::ranges::count(problem.stages, PartyKind::Group, &Stage::per) == 0) {
    for (const Party& group : whole_groups(problem)) add(group, std::nullopt, std::nullopt);
  }
  return results;
}

}  // namespace fairc
