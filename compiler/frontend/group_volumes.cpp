#include "compiler/frontend/group_volumes.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>

#include "compiler/frontend/cut_off.hpp"

namespace fairc {
namespace {

/// Rates keep their order if all are fixed, and if all are parts of the volume.
bool may_cross(const Group& group) {
  bool some_fixed = false;
  bool some_move = false;
  const auto note = [&](std::optional<double> rate, double part) {
    if (!rate || *rate == kUnlimited) return;
    some_move = some_move || part != 0;
    some_fixed = some_fixed || std::abs(*rate - part * group.volume) > kSumRounding * *rate;
  };
  const PerVolume& parts = group.per_volume;
  note(group.minimum, parts.minimum);
  note(group.failure_minimum, parts.failure_minimum);
  note(group.maximum, parts.maximum);
  note(group.reservation, parts.reservation);
  note(group.aspiration, parts.aspiration);
  for (std::size_t k = 0; k < group.utility.size(); ++k)
    note(group.utility[k].x, parts.utility.empty() ? 0 : parts.utility[k]);
  return some_fixed && some_move;
}

/// Each set of these demands that is served together, with the first place among the outages that leaves it: 0 is
/// intact.
std::map<std::vector<DemandId>, std::size_t> served_sets(const Problem& problem, const std::vector<DemandId>& demands) {
  std::map<std::vector<DemandId>, std::size_t> sets{{demands, 0}};
  CutOffSearch search(problem, demands);
  for (std::size_t outage = 0; outage < problem.outages.size(); ++outage) {
    const std::vector<DemandId> cut_off = search.in(problem.outages[outage]);
    if (cut_off.empty()) continue;
    std::vector<DemandId> served;
    std::ranges::set_difference(demands, cut_off, std::back_inserter(served));
    sets.try_emplace(std::move(served), outage + 1);
  }
  return sets;
}

}  // namespace

std::vector<std::vector<ScenarioVolume>> extreme_group_volumes(const Problem& problem) {
  const std::size_t groups = problem.groups.size();
  std::vector<std::vector<ScenarioVolume>> extremes(groups);
  std::vector<DemandId> demands;
  for (DemandId id = 0; problem.has_scenarios() && id < problem.demands.size(); ++id) {
    const std::optional<GroupId> group = problem.demands[id].group;
    if (group && may_cross(problem.groups[*group])) demands.push_back(id);
  }
  if (demands.empty()) return extremes;

  const auto sets = served_sets(problem, demands);
  std::vector<VolumeRange> intact(groups);
  std::vector<VolumeRange> failed(groups);
  for (const std::size_t period : extreme_periods(problem)) {
    for (std::size_t traffic = 0; traffic < traffic_count(problem); ++traffic) {
      const std::vector<std::optional<double>> volumes = scenario_volumes(problem, {period, traffic});
      for (const auto& [served, place] : sets) {
        std::vector<double> totals(groups);
        for (const DemandId id : served)
          totals[*problem.demands[id].group] += problem.demands[id].connections * volumes[id].value_or(0);
        const ScenarioId scenario = intact_scenario_of(problem, period, traffic) + place;
        for (GroupId id = 0; id < groups; ++id) {
          if (totals[id] > 0) (place == 0 ? intact : failed)[id].include({totals[id], scenario});
        }
      }
    }
  }
  for (GroupId id = 0; id < groups; ++id) {
    for (const std::optional<ScenarioVolume>& end : {intact[id].least, intact[id].most, failed[id].least}) {
      if (end) extremes[id].push_back(*end);
    }
  }
  return extremes;
}

}  // namespace fairc
