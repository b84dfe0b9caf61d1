// The answer to a Problem. Rates, loads and prices are in the spec's unit.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "compiler/goals/goals.hpp"
#include "compiler/problem/problem.hpp"

namespace fairc {

enum class Status : std::uint8_t { Optimal, Feasible, Infeasible, Unbounded, NoSolution };

/// As in the JSON result: "optimal", "no_solution".
std::string_view status_name(Status status);

struct PathFlow {
  Path path;
  double flow = 0;               ///< Of all its connections together
  std::int64_t connections = 0;  ///< Under `single` only
  bool operator==(const PathFlow&) const = default;
};

struct DemandAllocation {
  double rate = 0;
  std::vector<PathFlow> paths;  ///< Their flows add up to connections * rate
  bool operator==(const DemandAllocation&) const = default;
};

/// Gives the demand another rate, on the same paths in the same proportions.
void set_rate(DemandAllocation& demand, double rate);

struct LinkAllocation {
  double load = 0;
  double reverse_load = 0;
  double size = 0;
  std::vector<std::int64_t> modules;  ///< How many of each of the link's modules
  double cost = 0;
  std::size_t peak_scenario = 0;  ///< With scenarios: the first that needs that size
};

struct ScenarioAllocation {
  /// By ascending id. If intact: every served demand. In a failure: the served demands whose rate or paths differ from
  /// those in the intact scenario of its period and traffic.
  std::vector<std::pair<DemandId, DemandAllocation>> demands;
  std::vector<DemandId> cut_off;  ///< Ascending
};

/// A link in one period: the largest size that a scenario needs, and what the period pays for.
struct PeriodLink {
  double size = 0;
  double bought = 0;  ///< Size above what was installed or bought before. It may be more than is needed yet
  std::vector<std::int64_t> modules;
  bool setup = false;
  double cost = 0;  ///< At the period's prices, with its usage cost
};

/// Bandwidth that `recovery dedicated` holds for a demand.
struct Reservation {
  DemandId demand = 0;
  Path path;
  double flow = 0;
  // Under `single` only. So many connections each hold an equal part of the flow. A path and its backup have the same
  // `pair`, from 1, which no other reservation of the demand has.
  std::int64_t connections = 0;
  std::uint32_t pair = 0;
};

struct PeriodAllocation {
  double cost = 0;
  std::vector<PeriodLink> links;
  std::vector<Reservation> reserved;  ///< By ascending demand
};

struct StageResult {
  double value = 0;
  /// No allocation does better, among the optima of the earlier stages. Infinite if nothing is proved.
  double bound = kUnlimited;
  /// With scenarios: each party's name, and the one number that the stage makes of its outcomes.
  std::vector<std::pair<std::string, double>> outcomes;
};

/// What is known of each level of a leximin with integer choices: its worst outcome, its second worst, and so on.
struct LevelBounds {
  std::size_t stage = 0;
  std::size_t proved = 0;  ///< So many levels, from the worst, are the best that they can be
  std::vector<double>
      bounds;  ///< No allocation that has those levels has a better outcome at this one. May be infinite
};

/// The first objective's gains, with integer choices held fixed. None is negative; a saving in cost is a gain.
struct Prices {
  /// For each arc: per unit of `capacity`. A shared link's stands at its forward arc alone.
  std::vector<double> capacity;
  double budget = 0;
  /// For each arc: the whole charge for a unit of traffic, its part of the budget included. With `budget`, these
  /// prove the bound of a concave sum. May be empty.
  std::vector<double> tolls;
  /// For each of policy_limits(): per unit by which it is eased. May be empty if there are none.
  std::vector<double> policies;
  /// For each party of an ordered first objective, or empty: weights whose sum of outcomes is never below that
  /// objective. With the tolls they prove its bound.
  std::vector<double> outcome_weights;
  /// With scenarios, the prices above are summed over them, and there are no tolls. For each of the Problem's periods,
  /// per unit of its budget.
  std::vector<double> period_budgets;

  void scale(double factor);
};

/// A demand whose rate can grow for ever, and the path on which it can.
struct UnlimitedRoute {
  DemandId demand = 0;
  Path path;
};

struct Allocation {
  Status status = Status::NoSolution;
  std::string method;  ///< What solved it: "glpk", "interior point"
  std::vector<std::string> notes;

  // These are filled if has_rates().
  std::vector<DemandAllocation> demands;
  std::vector<LinkAllocation> links;
  double cost = 0;         ///< Without the reserves
  double utilization = 0;  ///< As `minimize utilization` measures it
  std::vector<StageResult> objectives;
  std::vector<LevelBounds> levels;
  std::optional<Prices> prices;
  int digits = 15;  ///< Significant digits of the solver's answer; few if it came through a file that rounds

  // With scenarios, `demands` and the links' loads are those of the first. A link's size is its largest, and its
  // modules and all costs are those of all periods together.
  std::vector<ScenarioAllocation> scenarios;
  std::vector<PeriodAllocation> periods;  ///< One if the spec has scenarios and names no period

  std::optional<UnlimitedRoute> unlimited;  ///< If Unbounded

  [[nodiscard]] bool has_rates() const { return status == Status::Optimal || status == Status::Feasible; }
  [[nodiscard]] std::vector<double> rates() const;
  [[nodiscard]] Expense expense() const { return {cost, utilization}; }
};

/// Works out the links' loads, sizes and costs, the total cost and the objectives' values from `demands` and from the
/// links' `modules` (none bought if absent). Bounds that are already there stay, but never on the wrong side of the
/// value.
void tally(const Problem& problem, const Goals& goals, Allocation& allocation);

/// Whether its size has reached its capacity.
bool is_full(const Link& link, const LinkAllocation& use);

/// What is installed and the modules that are bought hold; unlimited for a link without modules.
double size_built(const Link& link, const LinkAllocation& use);

/// The lesser of that and the capacity that the spec states.
double size_available(const Link& link, const LinkAllocation& use);

}  // namespace fairc
