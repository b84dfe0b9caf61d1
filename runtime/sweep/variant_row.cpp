#include "runtime/sweep/variant_row.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <unordered_map>
#include <utility>

#include "compiler/routing/route_catalog.hpp"
#include "runtime/compare/most_throughput.hpp"
#include "runtime/explain/failures.hpp"
#include "runtime/explain/utilization.hpp"
#include "runtime/fairness/measures.hpp"
#include "runtime/lone_scenario.hpp"
#include "runtime/solve/solve.hpp"

namespace fairc {
namespace {

SweepFigure sweep_figure(double value) { return std::isfinite(value) ? SweepFigure(value + 0.0) : std::nullopt; }

/// Whether a second solve goes unnoticed.
bool is_cheap_to_solve_again(const Problem& problem, const SolveOptions& options) {
  constexpr std::size_t kDemandsTimesLinks = 5000;
  return !options.backend &&
         problem.demands.size() * problem.links.size() * scenario_count(problem) <= kDemandsTimesLinks &&
         !has_integer_choices(problem, goals_of(problem));
}

SweepFigure price_of_fairness(const Problem& problem, const Allocation& allocation, double throughput,
                              const SolveOptions& options) {
  if (!has_most_throughput(problem) || std::ranges::all_of(problem.stages, &Stage::minimizes) ||
      ceiling_warning(problem, allocation))
    return std::nullopt;
  if (allocation.status == Status::Optimal && maximizes_throughput(problem)) return 0;
  const Allocation best = solve_for_most_throughput(problem, options);
  if (best.status != Status::Optimal) return std::nullopt;
  const double most = best.objectives.front().value;
  return most > 0 ? throughput_given_up(throughput, most) / most : 0;
}

/// Of the first objective that maximises, unless they say no more than the rates.
std::optional<OutcomeFairness> leading_outcomes(const Problem& problem, const Goals& goals,
                                                const Allocation& allocation) {
  const auto leading = std::ranges::find(problem.stages, false, &Stage::minimizes);
  if (leading == problem.stages.end() || (scenario_count(problem) == 1 && !ranks_unlike_rate(*leading)))
    return std::nullopt;
  if (!problem.has_scenarios()) return measure_outcomes(goals, allocation.rates()).front();
  const auto stage = static_cast<std::size_t>(leading - problem.stages.begin());
  const auto& outcomes = allocation.objectives[stage].outcomes;
  return outcomes.empty() ? std::nullopt : std::optional(measure_over_time(goals, stage, outcomes));
}

/// Marks the served demands that have no admissible path even so, as in a network from which --fail took links.
void mark_pathless(const Problem& problem, std::vector<bool>& cut_off, std::span<const Presence> presence) {
  // Whether a demand has a path does not depend on the routing, and under `split` none is listed.
  const Problem network{.nodes = problem.nodes, .links = problem.links, .demands = problem.demands};
  const RouteCatalog routes(network);
  for (DemandId id = 0; id < cut_off.size(); ++id)
    cut_off[id] = cut_off[id] || (presence[id] == Presence::Served && routes.freedom(id) == Freedom::None);
}

class RowRecorder {
 public:
  /// `presence` is that of the first scenario.
  RowRecorder(const Problem& problem, std::vector<Presence> presence, const RowRequest& request, SweepRow& row)
      : problem_(problem), presence_(std::move(presence)), request_(request), row_(row) {}

  /// `stages` gives the row's place for each of the Problem's.
  Allocation solve_and_record(std::span<const std::size_t> stages) const {
    Allocation allocation = solve(problem_, request_.solving);
    row_.status = status_name(allocation.status);
    if (!allocation.has_rates()) return allocation;
    for (std::size_t s = 0; s < stages.size(); ++s) {
      row_.values.at(stages[s]) = sweep_figure(allocation.objectives.at(s).value);
      row_.bounds.at(stages[s]) = sweep_figure(allocation.objectives.at(s).bound);
    }
    record_plan(allocation);
    record_rates(allocation);
    if (row_.throughput && (request_.price_of_fairness || is_cheap_to_solve_again(problem_, request_.solving)))
      row_.price_of_fairness = price_of_fairness(problem_, allocation, *row_.throughput, request_.solving);
    return allocation;
  }

 private:
  void record_plan(const Allocation& allocation) const {
    row_.cost = sweep_figure(allocation.cost);
    const Goals goals = goals_of(problem_);
    // With integer choices, a slope of 0 would read as if more money were of no use.
    if (allocation.prices && problem_.budget < kUnlimited &&
        (allocation.prices->budget > 0 || !has_integer_choices(problem_, goals))) {
      row_.budget_price = sweep_figure(allocation.prices->budget);
    }
    if (const std::optional<OutcomeFairness> outcomes = leading_outcomes(problem_, goals, allocation)) {
      row_.least_outcome = sweep_figure(outcomes->least);
      row_.outcome_jain = sweep_figure(outcomes->jain);
      row_.outcome_gini = sweep_figure(outcomes->gini);
    }
    if (problem_.minimizes_utilization()) row_.utilization = sweep_figure(allocation.utilization);
    row_.bottlenecks = 0;
    for (LinkId id = 0; id < problem_.links.size(); ++id) {
      if (is_ever_bottleneck(problem_, allocation, id)) ++*row_.bottlenecks;
    }
  }

  void record_rates(const Allocation& allocation) const {
    const Fairness fairness = measure_served(problem_, allocation.rates(), presence_);
    row_.throughput = sweep_figure(fairness.throughput);
    row_.unserved = fairness.unserved;
    if (!fairness.lorenz.empty()) {
      row_.least_rate = sweep_figure(fairness.least_rate);
      row_.jain = sweep_figure(fairness.jain);
      row_.gini = sweep_figure(fairness.gini);
    }
    const std::vector<std::string>& listed = request_.plan.demands;
    if (listed.empty()) return;
    // By name, since a parameter can add or drop imported demands.
    std::unordered_map<std::string_view, SweepFigure> rates;
    for (DemandId id = 0; id < presence_.size(); ++id) {
      if (presence_[id] != Presence::Absent)
        rates[problem_.demands[id].name] = sweep_figure(allocation.demands[id].rate);
    }
    for (std::size_t i = 0; i < listed.size(); ++i) row_.rates[i] = rates[listed[i]];
  }

  const Problem& problem_;
  std::vector<Presence> presence_;
  const RowRequest& request_;
  SweepRow& row_;
};

/// How many demands have no admissible path in some scenario in which they are present.
double count_ever_cut_off(const Problem& problem, const Allocation& allocation, const SweepRow& row) {
  std::vector<bool> cut_off(problem.demands.size());
  for (const ScenarioAllocation& scenario : allocation.scenarios) {
    for (const DemandId id : scenario.cut_off) cut_off[id] = true;
  }
  for (ScenarioId id = 0; !allocation.has_rates() && !problem.outages.empty() && id < scenario_count(problem); ++id) {
    // Periods differ in neither their paths nor who is present.
    if (scenario_at(problem, id).period > 0) break;
    const std::vector<Presence> presence = in_scenario(problem, id).presence;
    for (DemandId one = 0; one < presence.size(); ++one)
      cut_off[one] = cut_off[one] || presence[one] == Presence::CutOff;
  }
  if (problem.traffics.size() > 1 || !(row.least_rate > 0.0))
    mark_pathless(problem, cut_off, std::vector(cut_off.size(), Presence::Served));
  return static_cast<double>(std::ranges::count(cut_off, true));
}

/// With no objective, and with any lifted capacities back in force.
Problem minimums_alone(Problem problem) {
  problem.stages.clear();
  for (Link& link : problem.links) link.capacity = std::exchange(link.lifted_capacity, {}).value_or(link.capacity);
  return problem;
}

SweepFigure part_of_minimums(Problem problem, const SolveOptions& options) {
  Stage stage{.aggregate = Aggregate::Min, .outcome = {OutcomeKind::Share}, .order_weights = {1}};
  for (DemandId id = 0; id < problem.demands.size(); ++id) {
    Demand& demand = problem.demands[id];
    if (demand.minimum == 0) continue;
    demand.volume = demand.maximum = std::exchange(demand.minimum, 0);
    stage.demands.push_back(id);
  }
  if (stage.demands.empty()) return std::nullopt;
  for (Group& group : problem.groups) group.minimum = 0;
  problem.stages = {std::move(stage)};
  const Allocation shares = solve(problem, options);
  // If all of them fit, it is a group's minimum that does not.
  if (shares.status != Status::Optimal || shares.objectives.front().value >= 1 - kNegligible) return std::nullopt;
  return shares.objectives.front().value;
}

/// An objective may make a scenario infeasible though its minimums fit, and `minimize utilization` feasible though they
/// do not.
void record_minimums(const Problem& problem, const Allocation& allocation, const SolveOptions& options, SweepRow& row) {
  row.minimums_met = 1;
  if (allocation.has_rates() ? !ceiling_warning(problem, allocation) : allocation.status == Status::Unbounded) return;
  const Problem plain = minimums_alone(problem);
  const Allocation any = solve(plain, options);
  if (any.has_rates()) return;
  row.minimums_met = any.status == Status::Infeasible ? SweepFigure(0) : std::nullopt;
  if (row.minimums_met) row.part_of_minimums = part_of_minimums(plain, options);
}

double part_of_all_time(const Problem& problem, ScenarioId id) {
  double weights = problem.traffics.empty() ? 1 : 0;
  for (const TrafficMatrix& traffic : problem.traffics) weights += traffic.weight;
  return scenario_time(problem, id) / (weights * static_cast<double>(period_count(problem)));
}

}  // namespace

void solve_whole_row(const Problem& problem, const RowRequest& request, SweepRow& row) {
  row.bought_anew = buys_around_failures(problem);
  std::vector<std::size_t> stages(problem.stages.size());
  std::iota(stages.begin(), stages.end(), 0);
  const Allocation allocation = RowRecorder(problem, presence_at_first(problem), request, row).solve_and_record(stages);
  row.cut_off = count_ever_cut_off(problem, allocation, row);
}

void solve_scenario_row(const Problem& problem, ScenarioId id, const RowRequest& request, SweepRow& row) {
  const LoneScenario lone = lone_scenario(problem, id);
  row.bought_anew = has_capacity_for_sale(lone.problem);
  if (has_probabilities(problem)) row.time = part_of_all_time(problem, id);
  const Allocation allocation = RowRecorder(lone.problem, lone.presence, request, row).solve_and_record(lone.stages);
  record_minimums(lone.problem, allocation, request.solving, row);

  std::vector<bool> cut_off(lone.presence.size());
  for (DemandId one = 0; one < cut_off.size(); ++one) cut_off[one] = lone.presence[one] == Presence::CutOff;
  if (!(row.least_rate > 0.0)) mark_pathless(lone.problem, cut_off, lone.presence);
  for (DemandId one = 0; one < cut_off.size(); ++one) {
    if (cut_off[one]) row.cut_off_demands.push_back(problem.demands[one].name);
  }
  row.cut_off = row.cut_off_demands.size();
}

}  // namespace fairc
