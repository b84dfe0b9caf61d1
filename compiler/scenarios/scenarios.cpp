#include "compiler/scenarios/scenarios.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "compiler/routing/route_catalog.hpp"

namespace fairc {
namespace {

template <typename Owner>
void move_rates(Owner& owner, double from, double to) {
  const auto move = [&](double& rate, double part) {
    if (part == 0 || rate == kUnlimited) return;
    const double fixed = rate - part * from;
    rate = (std::abs(fixed) <= kSumRounding * std::abs(rate) ? 0 : fixed) + part * to;
  };
  if (from == to) return;
  const PerVolume& parts = owner.per_volume;
  move(owner.minimum, parts.minimum);
  move(owner.maximum, parts.maximum);
  if (owner.failure_minimum) move(*owner.failure_minimum, parts.failure_minimum);
  if (owner.reservation) move(*owner.reservation, parts.reservation);
  if (owner.aspiration) move(*owner.aspiration, parts.aspiration);
  for (std::size_t k = 0; k < parts.utility.size(); ++k) move(owner.utility[k].x, parts.utility[k]);
}

template <typename Owner>
void settle_minimum(Owner& owner, bool in_failure) {
  if (in_failure && owner.failure_minimum) {
    owner.minimum = *owner.failure_minimum;
    owner.per_volume.minimum = owner.per_volume.failure_minimum;
  }
  owner.failure_minimum.reset();
  if (owner.minimum * (1 - kSumRounding) <= owner.maximum) owner.minimum = std::min(owner.minimum, owner.maximum);
}

void find_cut_off(ScenarioProblem& scenario) {
  Problem& problem = scenario.problem;
  const Routing routing = std::exchange(problem.routing, {});
  const RouteCatalog routes(problem);
  for (DemandId id = 0; id < problem.demands.size(); ++id) {
    if (scenario.serves(id) && routes.freedom(id) == Freedom::None) scenario.presence[id] = Presence::CutOff;
  }
  problem.routing = routing;
}

void settle_groups(ScenarioProblem& scenario, bool in_failure) {
  Problem& problem = scenario.problem;
  std::vector<std::optional<double>> volumes(problem.groups.size());
  for (DemandId id = 0; id < problem.demands.size(); ++id) {
    const Demand& demand = problem.demands[id];
    if (!demand.group || !scenario.serves(id)) continue;
    std::optional<double>& volume = volumes[*demand.group];
    volume = volume.value_or(0) + static_cast<double>(demand.connections) * demand.volume.value_or(0);
  }
  for (GroupId id = 0; id < volumes.size(); ++id) {
    Group& group = problem.groups[id];
    if (volumes[id]) set_volume(group, *volumes[id]);
    settle_minimum(group, in_failure);
    if (!volumes[id]) group.minimum = 0;
  }
}

}  // namespace

std::size_t period_count(const Problem& problem) { return std::max<std::size_t>(problem.periods.size(), 1); }

std::size_t traffic_count(const Problem& problem) { return std::max<std::size_t>(problem.traffics.size(), 1); }

std::size_t scenario_count(const Problem& problem) {
  return period_count(problem) * traffic_count(problem) * (problem.outages.size() + 1);
}

Scenario scenario_at(const Problem& problem, ScenarioId id) {
  const std::size_t states = problem.outages.size() + 1;
  Scenario scenario{id / states / traffic_count(problem), id / states % traffic_count(problem)};
  if (id % states > 0) scenario.outage = id % states - 1;
  return scenario;
}

ScenarioId intact_scenario(const Problem& problem, ScenarioId id) {
  return id - id % static_cast<ScenarioId>(problem.outages.size() + 1);
}

double price_factor(const Problem& problem, std::size_t period) {
  return problem.periods.empty() ? 1 : problem.periods[period].price_factor;
}

double volume_scale(const Problem& problem, std::size_t period, std::size_t traffic) {
  return (problem.periods.empty() ? 1 : problem.periods[period].scale) *
         (problem.traffics.empty() ? 1 : problem.traffics[traffic].scale);
}

std::string scenario_name(const Problem& problem, ScenarioId id) {
  const auto [period, traffic, outage] = scenario_at(problem, id);
  std::string name;
  if (!problem.periods.empty()) name += "/" + problem.periods[period].name;
  if (!problem.traffics.empty()) name += "/" + problem.traffics[traffic].name;
  if (outage) name += "/" + problem.outages[*outage].name;
  return name.empty() ? "intact" : name.substr(1);
}

bool has_probabilities(const Problem& problem) {
  return std::ranges::all_of(problem.outages, [](const Outage& outage) { return outage.probability.has_value(); });
}

double scenario_time(const Problem& problem, ScenarioId id) {
  const Scenario scenario = scenario_at(problem, id);
  const double weight = problem.traffics.empty() ? 1 : problem.traffics[scenario.traffic].weight;
  if (scenario.outage) return weight * problem.outages[*scenario.outage].probability.value_or(0);
  double intact = 1;
  for (const Outage& outage : problem.outages) intact -= outage.probability.value_or(0);
  return intact > kSumRounding ? weight * intact : 0;
}

std::vector<std::optional<double>> scenario_volumes(const Problem& problem, Scenario scenario) {
  std::vector<std::optional<double>> volumes(problem.demands.size());
  std::ranges::transform(problem.demands, volumes.begin(), &Demand::volume);
  if (!problem.traffics.empty()) {
    for (const auto& [id, volume] : problem.traffics[scenario.traffic].volumes) volumes[id] = volume;
  }
  const double scale = volume_scale(problem, scenario.period, scenario.traffic);
  for (std::optional<double>& volume : volumes) {
    if (volume) *volume *= scale;
  }
  return volumes;
}

void set_volume(Demand& demand, double volume) {
  move_rates(demand, demand.volume.value_or(volume), volume);
  demand.volume = volume;
}

void set_volume(Group& group, double volume) { move_rates(group, std::exchange(group.volume, volume), volume); }

ScenarioProblem in_scenario(const Problem& problem, ScenarioId id) {
  const Scenario place = scenario_at(problem, id);
  ScenarioProblem scenario{
      {problem.unit, problem.nodes, problem.links, problem.classes, problem.groups, problem.demands, problem.limits,
       problem.budget, problem.budget_where, problem.routing, problem.stages, problem.files},
      std::vector(problem.demands.size(), Presence::Served)};
  Problem& own = scenario.problem;
  for (LinkId link = 0; !problem.periods.empty() && link < problem.periods[place.period].capacities.size(); ++link) {
    const double capacity = problem.periods[place.period].capacities[link];
    Link& sized = own.links[link];
    const bool lifts = sized.lifted_capacity && capacity > 0 && capacity < kUnlimited;
    sized.lifted_capacity = lifts ? std::optional(capacity) : std::nullopt;
    sized.capacity = lifts ? kUnlimited : capacity;
  }
  const std::vector<std::optional<double>> volumes = scenario_volumes(problem, place);
  for (DemandId demand = 0; demand < volumes.size(); ++demand) {
    if (volumes[demand] == 0) {
      scenario.presence[demand] = Presence::Absent;
      own.demands[demand].volume.reset();
    } else if (volumes[demand]) {
      set_volume(own.demands[demand], *volumes[demand]);
    }
  }
  if (place.outage) {
    for (const LinkId link : problem.outages[*place.outage].links) own.links[link].failed = true;
    for (Link& link : own.links) {
      if (problem.recovery == Recovery::Reroute)
        link.max_utilization = link.failure_utilization.value_or(link.max_utilization);
    }
    find_cut_off(scenario);
  }
  for (DemandId demand = 0; demand < volumes.size(); ++demand) {
    settle_minimum(own.demands[demand], place.outage.has_value());
    if (!scenario.serves(demand)) own.demands[demand].minimum = own.demands[demand].maximum = 0;
  }
  settle_groups(scenario, place.outage.has_value());
  for (Stage& stage : own.stages)
    std::erase_if(stage.demands, [&](DemandId demand) { return !scenario.serves(demand); });
  return scenario;
}

}  // namespace fairc
