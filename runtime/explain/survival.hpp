// How each demand fares across the scenarios, and each scenario as a whole.
#pragma once

#include <optional>
#include <vector>

#include "compiler/scenarios/scenarios.hpp"
#include "runtime/allocation.hpp"

namespace fairc {

/// Of the scenarios that serve a demand, the first in which it gets the least part of its volume, or without a volume
/// the least rate.
struct WorstCase {
  ScenarioId scenario = 0;
  double rate = 0;
  std::optional<double> share;
};

struct DemandSurvival {
  std::size_t present = 0;  ///< The scenarios from which it is not absent
  std::size_t up = 0;       ///< Those in which it is neither cut off nor at rate 0
  /// The same as a part of their time. Absent if an outage has no probability, or they have no time.
  std::optional<double> availability;
  std::optional<WorstCase> worst;
  double least_rate = kUnlimited;       ///< In any scenario that serves it
  std::vector<std::size_t> cut_off_by;  ///< Outages, ascending
};

struct ScenarioSummary {
  std::optional<double> time;  ///< Its part of all time, if every outage has a probability
  std::size_t served = 0;
  std::size_t at_zero = 0;  ///< Served demands that get nothing
  double throughput = 0;
  std::optional<double> least_rate;
  std::optional<double> least_share;
  std::optional<double> utilization;  ///< As `minimize utilization` measures it; absent if no link has a part in that
  std::vector<LinkId> peak_links;     ///< Those at the whole plan's utilization, if that is above 0
};

struct Survival {
  std::vector<DemandSurvival> demands;
  std::vector<ScenarioSummary> scenarios;
  std::vector<std::vector<DemandId>> cut_off;  ///< For each outage, those that it cuts off in some period and traffic
};

/// The allocation must have rates.
Survival measure_survival(const Problem& problem, const Allocation& allocation, unsigned threads);

}  // namespace fairc
