// A Problem's scenarios: each combination of a period, a traffic, and one outage or none.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/problem/problem.hpp"

namespace fairc {

/// Scenarios are numbered by period, then by traffic, and then with the intact one before the outages.
using ScenarioId = std::uint32_t;

/// Positions in the Problem's lists. Where it names no period or no traffic, it has one of each all the same.
struct Scenario {
  std::size_t period = 0;
  std::size_t traffic = 0;
  std::optional<std::size_t> outage;
};

std::size_t period_count(const Problem& problem);
std::size_t traffic_count(const Problem& problem);
std::size_t scenario_count(const Problem& problem);
Scenario scenario_at(const Problem& problem, ScenarioId id);
/// The intact scenario with the same period and traffic.
ScenarioId intact_scenario(const Problem& problem, ScenarioId id);

/// What the spec's prices are multiplied by in the period.
double price_factor(const Problem& problem, std::size_t period);
/// What the volumes are multiplied by in that period and traffic.
double volume_scale(const Problem& problem, std::size_t period, std::size_t traffic);

/// "2027/day/e3", without the parts that the Problem lacks; "intact" if it lacks all.
std::string scenario_name(const Problem& problem, ScenarioId id);

/// Whether every outage has a probability.
bool has_probabilities(const Problem& problem);

/// Its traffic's weight times its probability. The times of all scenarios need not add up to 1, and an outage without
/// a probability has none.
double scenario_time(const Problem& problem, ScenarioId id);

/// A demand is cut off if the outage leaves it no admissible path, whatever `paths K` and the capacities say.
enum class Presence : std::uint8_t { Served, Absent, CutOff };

/// A scenario as a Problem without scenarios, with the same ids.
struct ScenarioProblem {
  /// Its links have failed, and its volumes, bounds, levels and ceilings on utilization are the scenario's. A demand
  /// that is not served has a minimum and a maximum of 0, and no volume if it is absent. Each stage covers only served
  /// demands, and so may cover none. Prices and the budget are as the spec states them.
  Problem problem;
  std::vector<Presence> presence;  ///< For each demand

  [[nodiscard]] bool serves(DemandId id) const { return presence[id] == Presence::Served; }
};

ScenarioProblem in_scenario(const Problem& problem, ScenarioId id);

/// For each demand, its volume in that period and traffic: 0 if it is absent, and nothing if it has none.
std::vector<std::optional<double>> scenario_volumes(const Problem& problem, Scenario scenario);

/// The demand or the group at another volume, with all that was written in % following it.
void set_volume(Demand& demand, double volume);
void set_volume(Group& group, double volume);

}  // namespace fairc
