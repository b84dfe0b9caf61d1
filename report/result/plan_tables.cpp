#include <algorithm>
#include <functional>
#include <tuple>

#include <fmt/core.h>

#include "report/result/phrases.hpp"
#include "report/result/plan.hpp"
#include "report/result/tables.hpp"
#include "report/writers/numbers.hpp"
#include "runtime/phrases.hpp"

namespace fairc {
namespace {

template <typename Named, typename Id>
std::string some_of(const std::vector<Named>& things, const std::vector<Id>& ids, std::size_t most) {
  std::vector<std::string> names;
  names.reserve(ids.size());
  for (const Id id : ids) names.push_back(things[id].name);
  return phrase_list(names, most);
}

std::string count_if_any(std::size_t count) { return count > 0 ? format_number(count) : ""; }

/// So that rounding noise does not decide an order.
float coarse(double value) { return static_cast<float>(value); }

}  // namespace

std::vector<std::vector<LinkId>> links_sized_by(const Result& result) {
  std::vector<std::vector<LinkId>> sized(result.allocation.scenarios.size());
  for (LinkId id = 0; result.problem.recovery == Recovery::Reroute && id < result.allocation.links.size(); ++id) {
    const LinkAllocation& use = result.allocation.links[id];
    if (use.size > 0) sized[use.peak_scenario].push_back(id);
  }
  return sized;
}

std::string size_setter(const Result& result, LinkId link) {
  const Problem& problem = result.problem;
  const LinkAllocation& use = result.allocation.links[link];
  if (!problem.has_scenarios() || use.size == 0) return "";
  const auto id = static_cast<ScenarioId>(use.peak_scenario);
  if (problem.recovery == Recovery::Reroute) return scenario_name(problem, id);
  return problem.periods.empty() ? "reservations"
                                 : "reservations of " + problem.periods[scenario_at(problem, id).period].name;
}

std::vector<DemandId> demands_by_survival(const Result& result) {
  const std::vector<DemandSurvival>& demands = result.findings.plan->demands;
  std::vector<DemandId> order = all_ids(demands.size());
  std::ranges::stable_sort(order, {}, [&](DemandId id) {
    const DemandSurvival& own = demands[id];
    const double in_scenarios = own.present > 0 ? static_cast<double>(own.up) / static_cast<double>(own.present) : 1;
    return std::tuple(own.availability.value_or(in_scenarios), in_scenarios,
                      coarse(own.worst ? own.worst->share.value_or(kUnlimited) : kUnlimited), own.least_rate);
  });
  return order;
}

Table survival_table(const Result& result, std::span<const DemandId> demands) {
  constexpr std::size_t kMostFailuresNamed = 3;
  const Problem& problem = result.problem;
  const PlanFindings& plan = *result.findings.plan;
  const bool wants_rates = leading_stage(problem) != nullptr;
  const bool cuts_off = std::ranges::any_of(plan.cut_off, [](const auto& ids) { return !ids.empty(); });
  Table table{.columns = {{"demand"},
                          {"availability", true},
                          {"up in scenarios", true},
                          {"cut off by"},
                          {cuts_off ? "worst while served" : "worst case", true},
                          {"of volume", true},
                          {"in scenario"},
                          {"held back there by"}}};
  for (const DemandId id : demands) {
    const DemandSurvival& own = plan.demands[id];
    const std::optional<WorstCase>& worst = own.worst;
    table.rows.push_back({problem.demands[id].name, own.availability ? format_availability(*own.availability) : "",
                          fmt::format("{} of {}", format_number(own.up), format_number(own.present)),
                          some_of(problem.outages, own.cut_off_by, kMostFailuresNamed),
                          worst ? format_rate(worst->rate, problem.unit) : "",
                          worst && worst->share ? format_percent(*worst->share) : "",
                          worst ? scenario_name(problem, worst->scenario) : "",
                          wants_rates ? describe(problem, result.findings.policies, plan.worst_holds[id]) : ""});
  }
  table.drop_empty_columns();
  return table;
}

Table cut_off_table(const Result& result, std::size_t most_names) {
  const Problem& problem = result.problem;
  const std::vector<std::vector<DemandId>>& cut_off = result.findings.plan->cut_off;
  std::vector<std::uint32_t> order = all_ids(cut_off.size());
  std::ranges::stable_sort(order, std::greater{}, [&](std::uint32_t outage) { return cut_off[outage].size(); });
  Table table{.columns = {{"failure"}, {"probability", true}, {"cuts off", true}, {"demands"}}};
  for (const std::uint32_t outage : order) {
    if (cut_off[outage].empty()) break;
    const std::optional<double>& probability = problem.outages[outage].probability;
    table.rows.push_back({problem.outages[outage].name, probability ? format_percent(*probability) : "",
                          format_number(cut_off[outage].size()),
                          some_of(problem.demands, cut_off[outage], most_names)});
  }
  table.drop_empty_columns();
  return table;
}

std::vector<ScenarioId> scenarios_by_hardship(const Result& result) {
  const std::vector<ScenarioSummary>& scenarios = result.findings.plan->scenarios;
  const std::vector<std::vector<LinkId>> sized = links_sized_by(result);
  std::vector<ScenarioId> order = all_ids(scenarios.size());
  std::ranges::stable_sort(order, std::greater{}, [&](ScenarioId id) {
    const ScenarioSummary& own = scenarios[id];
    return std::tuple(-coarse(own.least_share.value_or(own.least_rate.value_or(kUnlimited))), sized[id].size(),
                      coarse(own.utilization.value_or(0)),
                      own.at_zero + result.allocation.scenarios[id].cut_off.size());
  });
  return order;
}

Table scenario_table(const Result& result, std::span<const ScenarioId> scenarios) {
  constexpr std::size_t kMostLinksNamed = 4;
  const Problem& problem = result.problem;
  const std::vector<std::vector<LinkId>> sized = links_sized_by(result);
  Table table{.columns = {{"scenario"},
                          {"of the time", true},
                          {"throughput", true},
                          {"least rate", true},
                          {"least share", true},
                          {"cut off", true},
                          {"at rate 0", true},
                          {"utilization", true},
                          {"sets the size of"}}};
  for (const ScenarioId id : scenarios) {
    const ScenarioSummary& own = result.findings.plan->scenarios[id];
    table.rows.push_back(
        {scenario_name(problem, id),
         !own.time          ? ""
         : *own.time > 0.99 ? format_availability(*own.time)
                            : format_percent(*own.time),
         format_rate(own.throughput, problem.unit), own.least_rate ? format_rate(*own.least_rate, problem.unit) : "",
         own.least_share ? format_percent(*own.least_share) : "",
         count_if_any(result.allocation.scenarios[id].cut_off.size()), count_if_any(own.at_zero),
         own.utilization ? format_percent(*own.utilization) : "", some_of(problem.links, sized[id], kMostLinksNamed)});
  }
  table.drop_empty_columns();
  return table;
}

Table period_table(const Result& result) {
  const std::vector<Period>& periods = result.problem.periods;
  const bool budgets = std::ranges::any_of(periods, [](const Period& period) { return period.budget < kUnlimited; });
  const bool factors = std::ranges::any_of(periods, [](const Period& period) { return period.price_factor != 1; });
  Table table{.columns = {{"period"}, {"scale", true}, {"price factor", true}, {"spends", true}, {"budget", true}}};
  for (std::size_t position = 0; position < periods.size(); ++position) {
    const Period& period = periods[position];
    table.rows.push_back({period.name, format_number(period.scale), factors ? format_number(period.price_factor) : "",
                          format_number(result.allocation.periods[position].cost),
                          !budgets                      ? ""
                          : period.budget == kUnlimited ? "unlimited"
                                                        : format_number(period.budget)});
  }
  table.drop_empty_columns();
  return table;
}

std::string purchase_title(const Problem& problem, std::size_t period) {
  return problem.periods.empty() ? "What to buy" : "What to buy in " + problem.periods[period].name;
}

Table period_purchase_table(const Result& result, std::size_t period) {
  const Problem& problem = result.problem;
  const std::vector<PeriodLink>& paid = result.allocation.periods[period].links;
  std::vector<LinkId> links = all_ids(paid.size());
  std::ranges::stable_sort(links, std::greater{}, [&](LinkId id) { return paid[id].cost; });
  Table table{.columns = {{"link"}, {"ends"}, {"installed", true}, {"needs", true}, {"buy"}, {"cost", true}}};
  for (const LinkId id : links) {
    const Link& link = problem.links[id];
    const std::string purchase = purchase_text(problem, link, paid[id]);
    if (purchase.empty()) continue;
    table.rows.push_back({link.name, link_ends(problem, link),
                          link.installed > 0 ? format_rate(link.installed, problem.unit) : "",
                          format_rate(paid[id].size, problem.unit), purchase, format_number(paid[id].cost)});
  }
  table.drop_empty_columns();
  return table;
}

Table reservation_table(const Result& result) {
  const Problem& problem = result.problem;
  const bool whole = problem.routing.mode == RoutingMode::Single;
  Table table{
      .columns = {
          {"period"}, {"demand"}, {"pair", true}, {"reserved", true}, {"connections", true}, {"nodes"}, {"links"}}};
  for (std::size_t period = 0; period < result.allocation.periods.size(); ++period) {
    for (const Reservation& held : result.allocation.periods[period].reserved) {
      table.rows.push_back({problem.periods.empty() ? "" : problem.periods[period].name,
                            problem.demands[held.demand].name, whole ? format_number(held.pair) : "",
                            format_rate(held.flow, problem.unit), whole ? format_number(held.connections) : "",
                            path_nodes(problem, held.path), path_links(problem, held.path)});
    }
  }
  table.drop_empty_columns();
  return table;
}

std::string whole_purchase_text(const Result& result, LinkId link) {
  const LinkAllocation& use = result.allocation.links[link];
  if (!result.problem.has_scenarios()) return purchase_text(result.problem, result.problem.links[link], use);
  PeriodLink all{.size = use.size, .modules = use.modules};
  for (const PeriodAllocation& period : result.allocation.periods) {
    all.bought += period.links[link].bought;
    all.setup = all.setup || period.links[link].setup;
  }
  return purchase_text(result.problem, result.problem.links[link], all);
}

}  // namespace fairc
