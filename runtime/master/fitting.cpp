#include "runtime/master/fitting.hpp"

#include <algorithm>
#include <cmath>

namespace fairc {
namespace {

bool passes(double activity, double bound, double tolerance) { return activity > bound + tolerance * std::abs(bound); }

/// A row with a variable that covers it holds by construction, and so does that of a set.
bool can_break(const Program& program, std::size_t r) {
  const ResourceRow& row = program.rows[r];
  const bool totals_set = !row.rates.empty() && row.rates.back().index >= program.goals.demand_count();
  return !totals_set && (row.variables.empty() || row.variables.front().factor > 0);
}

/// Keeps this part of the rate above the lower bound.
void keep_part(DemandAllocation& demand, double lower, double part) {
  if (part < 1 && demand.rate > lower) set_rate(demand, lower + part * (demand.rate - lower));
}

void lower_rates_to_fit(const Program& program, const Bounds& bounds, std::span<const double> activities,
                        Allocation& allocation) {
  Allocation least{.demands = allocation.demands};
  for (DemandId id = 0; id < least.demands.size(); ++id) keep_part(least.demands[id], bounds.ranges[id].lower, 0);
  tally(program.problem, program.goals, least);
  const std::vector<double> floors = row_activities(program, least);

  // An activity is convex in the rates, so this part of the way from its floor keeps the bound.
  std::vector<double> arc_parts(program.problem.arc_count(), 1);
  std::vector<double> parts(bounds.ranges.size(), 1);
  double common_part = 1;
  for (std::size_t r = 0; r < floors.size(); ++r) {
    const double bound = bounds.of_row(program, r);
    if (!can_break(program, r) || !passes(activities[r], bound, kSumRounding) || activities[r] <= floors[r]) continue;
    const double part = std::max(0.0, (bound - floors[r]) / (activities[r] - floors[r]));
    // The rounding of rates that cannot give way must not be taken from the few that can.
    if (part < 1 - kRateAccuracy && !passes(activities[r], bound, kSolveRounding)) continue;
    for (const Term& load : program.rows[r].loads) arc_parts[load.index] = std::min(arc_parts[load.index], part);
    for (const Term& rate : program.rows[r].rates) parts[rate.index] = std::min(parts[rate.index], part);
    if (!program.rows[r].variables.empty()) common_part = std::min(common_part, part);
  }
  for (DemandId id = 0; id < allocation.demands.size(); ++id) {
    double part = std::min(common_part, parts[id]);
    for (const PathFlow& route : allocation.demands[id].paths) {
      for (const ArcId arc : route.path) part = std::min(part, arc_parts[arc]);
    }
    keep_part(allocation.demands[id], bounds.ranges[id].lower, part);
  }
  tally(program.problem, program.goals, allocation);
}

}  // namespace

std::vector<double> row_activities(const Program& program, const Allocation& allocation) {
  const std::vector<double> rates = program.goals.with_sets(allocation.rates());
  std::vector<double> activities(program.rows.size());
  std::vector<double> variables(program.variables.size());
  for (std::size_t r = 0; r < activities.size(); ++r) {
    const ResourceRow& row = program.rows[r];
    for (const auto [arc, factor] : row.loads) {
      const LinkAllocation& use = allocation.links[link_of(arc)];
      activities[r] += factor * (is_reverse(arc) ? use.reverse_load : use.load);
    }
    for (const auto [id, factor] : row.rates) activities[r] += factor * rates[id];
    for (const auto [v, factor] : row.variables) {
      if (factor < 0) variables[v] = std::max(variables[v], (activities[r] - row.bound) / -factor);
    }
  }
  for (std::size_t r = 0; r < activities.size(); ++r) {
    for (const auto [v, factor] : program.rows[r].variables) activities[r] += factor * variables[v];
  }
  return activities;
}

std::optional<Allocation> fitted_allocation(const Program& program, const Bounds& bounds,
                                            std::vector<DemandAllocation> demands) {
  Allocation allocation{.status = Status::Feasible, .demands = std::move(demands)};
  tally(program.problem, program.goals, allocation);
  std::vector<double> activities = row_activities(program, allocation);
  const auto fits = [&](double tolerance) {
    for (std::size_t r = 0; r < activities.size(); ++r) {
      if (std::isnan(activities[r])) return false;
      if (can_break(program, r) && passes(activities[r], bounds.of_row(program, r), tolerance)) return false;
    }
    return true;
  };
  if (!fits(kSumRounding)) {
    lower_rates_to_fit(program, bounds, activities, allocation);
    activities = row_activities(program, allocation);
    if (!fits(kNegligible)) return std::nullopt;
  }
  const std::vector<double> rates = program.goals.with_sets(allocation.rates());
  for (std::size_t id = allocation.demands.size(); id < rates.size(); ++id) {
    if (passes(bounds.ranges[id].lower, rates[id], kNegligible)) return std::nullopt;
  }
  return allocation;
}

DemandAllocation routed_whole(const Program& program, const RouteCatalog& routes, DemandId demand, double rate,
                              std::span<const ArcId> path) {
  DemandAllocation allocation{.rate = rate};
  const double flow = rate * program.connections[demand];
  if (flow == 0) return allocation;
  const std::span<const PathShare> parts = routes.fixed(demand);
  if (parts.empty()) allocation.paths.push_back({Path(path.begin(), path.end()), flow});
  allocation.paths.reserve(parts.size());
  for (const PathShare& part : parts) allocation.paths.push_back({part.path, part.share * flow});
  return allocation;
}

}  // namespace fairc
