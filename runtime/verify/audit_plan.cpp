#include <algorithm>
#include <functional>
#include <map>
#include <string_view>
#include <unordered_map>

#include "runtime/verify/plan_audit.hpp"
#include "runtime/verify/scenario_use.hpp"

namespace fairc {
namespace {

template <typename Entries, typename Id = std::identity>
bool has_rising_ids(const Entries& entries, std::size_t count, Id id = {}) {
  return std::ranges::adjacent_find(entries, std::greater_equal{}, id) == entries.end() &&
         (entries.empty() || std::invoke(id, entries.back()) < count);
}

bool is_same_allocation(const Audit& audit, const DemandAllocation& stated, const DemandAllocation& actual) {
  if (stated == actual) return true;
  std::map<Path, std::pair<double, double>> flows;
  for (const PathFlow& route : stated.paths) flows[route.path].first += route.flow;
  for (const PathFlow& route : actual.paths) flows[route.path].second += route.flow;
  const auto agree = [&](const auto& path) {
    return audit.agrees(path.second.first, audit.around(path.second.second));
  };
  const auto connections = [](const DemandAllocation& given) {
    std::map<Path, std::int64_t> counts;
    for (const PathFlow& route : given.paths) {
      if (route.connections != 0) counts[route.path] += route.connections;
    }
    return counts;
  };
  return audit.agrees(stated.rate, audit.around(actual.rate)) && std::ranges::all_of(flows, agree) &&
         connections(stated) == connections(actual);
}

/// The top-level demands and loads are those of the first scenario.
void audit_first_scenario(Audit& audit, const Survey& survey) {
  const Problem& problem = audit.problem;
  const std::string first = scenario_name(problem, 0);
  const DemandAllocation nothing;
  const std::vector<const DemandAllocation*> demands = demands_in(problem, audit.allocation, 0);
  for (DemandId id = 0; id < demands.size(); ++id) {
    if (is_same_allocation(audit, audit.allocation.demands[id], demands[id] != nullptr ? *demands[id] : nothing))
      continue;
    audit.report("scenario-mismatch", "demand {} states another rate or other paths than it has in scenario {}",
                 problem.demands[id].name, first);
  }
  for (ArcId arc = 0; arc < problem.arc_count(); ++arc) {
    const LinkAllocation& use = audit.allocation.links[link_of(arc)];
    const double stated = is_reverse(arc) ? use.reverse_load : use.load;
    if (audit.agrees(stated, audit.around(survey.first_loads[arc]))) continue;
    audit.report("load-mismatch", "link {} states a {} of {:.9g}, but scenario {} gives {:.9g}",
                 problem.links[link_of(arc)].name, is_reverse(arc) ? "reverse load" : "load", stated, first,
                 survey.first_loads[arc]);
  }
}

void audit_numbers(Audit& audit, std::size_t stage, std::span<const PartyNumber> numbers) {
  const auto& outcomes = audit.allocation.objectives[stage].outcomes;
  const std::unordered_map<std::string_view, double> stated(outcomes.begin(), outcomes.end());
  std::size_t known = 0;
  for (const PartyNumber& number : numbers) {
    const std::string& name = party_name(audit.problem, audit.problem.stages[stage].per, number.party);
    const auto found = stated.find(name);
    if (found == stated.end()) {
      audit.report("outcome-mismatch", "objective {} states no outcome for {}", stage + 1, name);
      continue;
    }
    ++known;
    if (audit.agrees(found->second, {number.low, number.high})) continue;
    audit.report("outcome-mismatch", "objective {} states the outcome {:.9g} for {}, but the scenarios give {:.9g}",
                 stage + 1, found->second, name, number.value);
  }
  if (known < outcomes.size())
    audit.report("outcome-mismatch", "objective {} states an outcome for a party that it lacks", stage + 1);
}

void audit_plan_stage(Audit& audit, std::size_t stage, const Survey& survey, Interval cost, double allowed_gap) {
  const std::vector<PartyNumber>& numbers = survey.numbers[stage];
  audit_numbers(audit, stage, numbers);
  std::vector<std::uint32_t> parties(numbers.size());
  std::ranges::transform(numbers, parties.begin(), &PartyNumber::party);
  const Goal goal = aggregate_goal(audit.problem, audit.problem.stages[stage], parties);
  if (goal.minimizes()) {
    const Interval actual = goal.minimizes_cost ? cost : audit.around(survey.utilization);
    return audit_stage(audit, stage, goal, actual, (actual.low + actual.high) / 2, allowed_gap);
  }
  const auto value_at = [&](double PartyNumber::* end) {
    std::vector<double> values(numbers.size());
    std::ranges::transform(numbers, values.begin(), end);
    return aggregate_of(goal, values);
  };
  audit_stage(audit, stage, goal, {value_at(&PartyNumber::low), value_at(&PartyNumber::high)},
              value_at(&PartyNumber::value), allowed_gap);
}

void audit_period_prices(Audit& audit, const std::vector<double>& prices) {
  const std::vector<Period>& periods = audit.problem.periods;
  if (!prices.empty() && prices.size() != periods.size())
    return audit.report("wrong-count", "the result does not have a price for each period's budget");
  for (std::size_t period = 0; period < prices.size(); ++period) {
    if (is_amount(prices[period])) continue;
    audit.report("bad-price", "the budget of period {} has the price {}", periods[period].name, prices[period]);
  }
}

}  // namespace

bool audit_plan_shape(Audit& audit) {
  const Problem& problem = audit.problem;
  const Allocation& allocation = audit.allocation;
  const std::size_t before = audit.violations.size();
  const std::size_t demands = problem.demands.size();
  audit_count(audit, "scenarios", allocation.scenarios.size(), scenario_count(problem));
  audit_count(audit, "periods", allocation.periods.size(), period_count(problem));
  if (audit.violations.size() > before) return false;
  for (ScenarioId id = 0; id < allocation.scenarios.size(); ++id) {
    const ScenarioAllocation& scenario = allocation.scenarios[id];
    if (has_rising_ids(scenario.demands, demands, &std::pair<DemandId, DemandAllocation>::first) &&
        has_rising_ids(scenario.cut_off, demands))
      continue;
    audit.report("repeated-demand", "scenario {} does not list its demands once each, in the spec's order",
                 scenario_name(problem, id));
  }
  for (const PeriodAllocation& period : allocation.periods) {
    audit_count(audit, "links in a period", period.links.size(), problem.links.size());
    if (period.reserved.empty()) continue;
    if (problem.recovery != Recovery::Dedicated) {
      audit.report("bad-reservation", "the result has reservations, but the recovery is not dedicated");
    } else if (!std::ranges::is_sorted(period.reserved, {}, &Reservation::demand) ||
               period.reserved.back().demand >= demands) {
      audit.report("bad-reservation", "a period does not list its reservations in the order of the spec's demands");
    }
  }
  for (LinkId id = 0; id < allocation.links.size(); ++id) {
    if (allocation.links[id].peak_scenario < allocation.scenarios.size()) continue;
    audit.report("unknown-scenario", "link {} has a peak scenario that the spec lacks", problem.links[id].name);
  }
  return audit.violations.size() == before;
}

void audit_plan(Audit& audit, double integer_gap, unsigned threads) {
  if (!audit_plan_shape(audit)) return;
  const Survey survey = audit_scenarios(audit, threads);
  if (!survey.is_complete) return;
  audit_first_scenario(audit, survey);
  audit_utilization(audit, audit.around(survey.utilization));
  const Interval cost = audit_purchases(audit, survey);
  const double allowed_gap =
      survey.is_concave && !has_lumps_or_single_paths(audit.problem) ? kContinuousGap : integer_gap;
  for (std::size_t stage = 0; stage < survey.numbers.size(); ++stage)
    audit_plan_stage(audit, stage, survey, cost, allowed_gap);
  if (const std::optional<Prices>& prices = audit.allocation.prices) {
    audit_price_signs(audit, *prices);
    audit_period_prices(audit, prices->period_budgets);
  }
}

}  // namespace fairc
