// The verifier's parts for a Problem with scenarios.
#pragma once

#include <span>
#include <vector>

#include "runtime/verify/audit.hpp"
#include "runtime/verify/party_numbers.hpp"

namespace fairc {

/// The most that the scenarios of one period ask of a link.
struct LinkPeak {
  double size = 0;
  double traffic = 0;  ///< The two loads added up
  ScenarioId scenario = 0;
};

/// What the scenarios' paths and rates come to.
struct Survey {
  bool is_complete = true;                        ///< If not, the rest means nothing
  std::vector<std::vector<LinkPeak>> peaks;       ///< For each period and link
  std::vector<double> first_loads;                ///< For each arc, in the first scenario
  std::vector<double> named_sizes;                ///< For each link, what its `peak_scenario` needs
  double utilization = 0;                         ///< As `minimize utilization` measures it
  std::vector<std::vector<PartyNumber>> numbers;  ///< For each stage
  bool is_concave = true;                         ///< Every outcome is, in every scenario
};

/// Whether the lists of scenarios and periods have the lengths and the ids that the other parts rely on.
bool audit_plan_shape(Audit& audit);

/// The reservations, and every scenario's demands, capacities and limits.
Survey audit_scenarios(Audit& audit, unsigned threads);

/// Under `single`: that no connection of the period holds more than one amount, on a path and at most one backup.
void audit_pairs(Audit& audit, std::span<const Reservation> reserved);

/// That a scenario's flows stay within the period's reservations.
void audit_within_reservations(Audit& audit, std::span<const DemandAllocation* const> demands,
                               std::span<const Reservation> reserved);

/// Sizes, purchases, budgets and limits on money, in each period and in all. Returns the cost.
Interval audit_purchases(Audit& audit, const Survey& survey);

/// Everything, given the right numbers of demands, links and objectives.
void audit_plan(Audit& audit, double integer_gap, unsigned threads);

}  // namespace fairc
