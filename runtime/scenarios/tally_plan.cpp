#include "runtime/scenarios/tally_plan.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/scenarios/scenario_goals.hpp"
#include "runtime/scenario_demands.hpp"
#include "support/parallel.hpp"

namespace fairc {
namespace {

std::vector<double> scenario_loads(const Problem& problem, const Allocation& allocation, ScenarioId id) {
  std::vector<double> loads(problem.arc_count());
  if (problem.recovery == Recovery::Dedicated) {
    for (const Reservation& reserved : allocation.periods[scenario_at(problem, id).period].reserved) {
      for (const ArcId arc : reserved.path) loads[arc] += reserved.flow;
    }
    return loads;
  }
  for (const DemandAllocation* demand : demands_in(problem, allocation, id)) {
    if (demand == nullptr) continue;
    for (const PathFlow& route : demand->paths) {
      for (const ArcId arc : route.path) loads[arc] += route.flow;
    }
  }
  return loads;
}

/// Sets the sizes, the utilization and the first scenario's loads. Returns the peak loads, by period and link.
std::vector<std::vector<double>> tally_sizes(const Problem& problem, Allocation& allocation, unsigned threads) {
  std::vector<std::vector<double>> loads(allocation.scenarios.size());
  parallel_for(loads.size(), threads, [&](std::size_t id, unsigned) {
    loads[id] = scenario_loads(problem, allocation, static_cast<ScenarioId>(id));
  });
  std::vector peaks(allocation.periods.size(), std::vector<double>(problem.links.size()));
  allocation.links.assign(problem.links.size(), {});
  allocation.utilization = 0;
  for (PeriodAllocation& period : allocation.periods) {
    period.links.resize(problem.links.size());
    for (PeriodLink& link : period.links) link.size = 0;
  }
  for (ScenarioId s = 0; s < loads.size(); ++s) {
    const Scenario scenario = scenario_at(problem, s);
    const bool by_period = !problem.periods.empty() && !problem.periods[scenario.period].capacities.empty();
    for (LinkId id = 0; id < problem.links.size(); ++id) {
      const Link& link = problem.links[id];
      const double along = loads[s][forward_arc(id)];
      const double against = loads[s][reverse_arc(id)];
      const double load = link.kind == LinkKind::Duplex ? std::max(along, against) : along + against;
      const bool is_rerouted = scenario.outage && problem.recovery == Recovery::Reroute;
      const double size =
          load / (is_rerouted ? link.failure_utilization.value_or(link.max_utilization) : link.max_utilization);
      LinkAllocation& use = allocation.links[id];
      if (s == 0) use = {along, against};
      if (size > use.size * (1 + kSolveRounding)) use.peak_scenario = s;
      use.size = std::max(use.size, size);
      double& own_size = allocation.periods[scenario.period].links[id].size;
      own_size = std::max(own_size, size);
      peaks[scenario.period][id] = std::max(peaks[scenario.period][id], along + against);
      const double capacity = by_period ? problem.periods[scenario.period].capacities[id] : link.stated_capacity();
      if (capacity > 0) allocation.utilization = std::max(allocation.utilization, load / capacity);
    }
  }
  return peaks;
}

/// The latest of the cheapest periods up to this one.
std::size_t cheapest_until(const Problem& problem, std::size_t period) {
  std::size_t cheapest = 0;
  for (std::size_t p = 1; p <= period; ++p) {
    if (price_factor(problem, p) <= price_factor(problem, cheapest)) cheapest = p;
  }
  return cheapest;
}

void settle_bought(const Problem& problem, LinkId id, std::vector<PeriodAllocation>& periods, double largest) {
  const Link& link = problem.links[id];
  const auto extra = [&](double size) {
    return size > link.installed * (1 + kSolveRounding) ? size - link.installed : 0;
  };
  const double rounding = 100 * kNegligible * largest;
  double had = 0;
  double planned = 0;
  for (std::size_t p = 0; p < periods.size(); ++p) {
    PeriodLink& own = periods[p].links[id];
    planned += link.cost > 0 ? own.bought : 0;
    const double needed = std::max(had, extra(own.size));
    const double wanted = std::min(planned, extra(largest));
    const double has = wanted > needed + rounding ? wanted : needed;
    // What a solver planned may be bound by the periods' budgets, and so stays where it is.
    const double unplanned = link.cost > 0 && has > planned + rounding ? has - std::max(planned, had) : 0;
    own.bought = has - had - unplanned;
    periods[cheapest_until(problem, p)].links[id].bought += unplanned;
    had = has;
  }
}

void settle_setup(const Problem& problem, LinkId id, std::vector<PeriodAllocation>& periods) {
  const auto used = std::ranges::find_if(periods, [id](const PeriodAllocation& own) { return own.links[id].size > 0; });
  const auto paid = std::ranges::find_if(periods, [id](const PeriodAllocation& own) { return own.links[id].setup; });
  for (PeriodAllocation& own : periods) own.links[id].setup = false;
  if (problem.links[id].setup > 0 && used != periods.end()) std::min(used, paid)->links[id].setup = true;
}

void tally_costs(const Problem& problem, const std::vector<std::vector<double>>& peaks, Allocation& allocation) {
  allocation.cost = 0;
  for (PeriodAllocation& period : allocation.periods) period.cost = 0;
  for (LinkId id = 0; id < problem.links.size(); ++id) {
    const Link& link = problem.links[id];
    LinkAllocation& use = allocation.links[id];
    settle_bought(problem, id, allocation.periods, use.size);
    settle_setup(problem, id, allocation.periods);
    use.modules.resize(link.modules.size());
    for (std::size_t p = 0; p < allocation.periods.size(); ++p) {
      PeriodLink& own = allocation.periods[p].links[id];
      own.modules.resize(link.modules.size());
      own.cost = link.cost * own.bought + link.usage_cost * peaks[p][id] + (own.setup ? link.setup : 0);
      for (std::size_t m = 0; m < link.modules.size(); ++m) {
        if (use.size == 0) own.modules[m] = 0;
        own.cost += link.modules[m].price * static_cast<double>(own.modules[m]);
        use.modules[m] += own.modules[m];
      }
      own.cost *= price_factor(problem, p);
      use.cost += own.cost;
      allocation.periods[p].cost += own.cost;
    }
    allocation.cost += use.cost;
  }
}

/// For each stage, the outcome of each party of `whole`; NaN where it has none.
std::vector<std::vector<double>> outcomes_in(const Problem& problem, const Goals& whole, const Allocation& allocation,
                                             ScenarioId id) {
  ScenarioProblem scenario = in_scenario(problem, id);
  const Goals goals = goals_in(problem, whole, id, scenario);
  std::vector<double> rates;
  for (const DemandAllocation* demand : demands_in(problem, allocation, id)) rates.push_back(demand ? demand->rate : 0);
  std::vector<std::vector<double>> outcomes;
  for (std::size_t stage = 0; stage < goals.stages.size(); ++stage) {
    const std::vector<CommodityId>& all = whole.stages[stage].parties;
    const Goal& goal = goals.stages[stage];
    std::vector<double>& own = outcomes.emplace_back(all.size(), std::nan(""));
    for (std::size_t i = 0, place = 0; i < goal.parties.size(); ++i) {
      while (all[place] != goal.parties[i]) ++place;
      own[place] = goal.curves[i].value(goal.rate_of(i, rates));
    }
  }
  return outcomes;
}

}  // namespace

std::vector<StageResult> plan_objectives(const Problem& problem, const Allocation& allocation, unsigned threads) {
  const Goals whole = goals_of(problem);
  std::vector<std::vector<std::vector<double>>> outcomes(allocation.scenarios.size());
  if (!std::ranges::all_of(problem.stages, &Stage::minimizes)) {
    parallel_for(outcomes.size(), threads, [&](std::size_t id, unsigned) {
      outcomes[id] = outcomes_in(problem, whole, allocation, static_cast<ScenarioId>(id));
    });
  }
  std::vector<StageResult> results(problem.stages.size());
  for (std::size_t s = 0; s < results.size(); ++s) {
    const Stage& stage = problem.stages[s];
    const Goal& goal = whole.stages[s];
    std::vector<double> times(goal.parties.empty() ? 0 : outcomes.size());
    for (ScenarioId id = 0; id < times.size(); ++id) times[id] = stage_time(problem, stage, id);
    std::vector<std::size_t> positions;
    std::vector<double> numbers;
    for (std::size_t i = 0; i < goal.parties.size(); ++i) {
      std::vector<TimedOutcome> timed;
      for (ScenarioId id = 0; id < times.size(); ++id) {
        if (!std::isnan(outcomes[id][s][i])) timed.push_back({outcomes[id][s][i], times[id]});
      }
      if (timed.empty()) continue;
      positions.push_back(i);
      numbers.push_back(over_time(stage, std::move(timed)));
      results[s].outcomes.emplace_back(commodity_name(problem, whole, goal.parties[i]), numbers.back());
    }
    results[s].value = aggregate_over(stage, goal, positions).value(numbers, allocation.expense());
  }
  return results;
}

void tally_plan(const Problem& problem, Allocation& allocation, unsigned threads) {
  allocation.periods.resize(period_count(problem));
  tally_costs(problem, tally_sizes(problem, allocation, threads), allocation);
  allocation.demands.assign(problem.demands.size(), {});
  for (const auto& [id, demand] : allocation.scenarios.front().demands) allocation.demands[id] = demand;

  std::vector<StageResult> results = plan_objectives(problem, allocation, threads);
  for (std::size_t s = 0; s < results.size(); ++s) {
    const bool minimizes = problem.stages[s].minimizes();
    const double bound = s < allocation.objectives.size() ? allocation.objectives[s].bound : minimizes ? 0 : kUnlimited;
    results[s].bound = minimizes ? std::min(bound, results[s].value) : std::max(bound, results[s].value);
  }
  allocation.objectives = std::move(results);
}

}  // namespace fairc
