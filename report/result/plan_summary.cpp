#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "report/result/phrases.hpp"
#include "report/result/plan.hpp"
#include "report/writers/numbers.hpp"
#include "runtime/phrases.hpp"
#include "runtime/verify/party_numbers.hpp"

namespace fairc {
namespace {

constexpr std::size_t kMostCutOffNamed = 8;
/// A traffic that is named after its file would crowd every title.
constexpr std::size_t kLongestRepeatedName = 24;

std::string availability_line(const Result& result) {
  const std::vector<DemandSurvival>& demands = result.findings.plan->demands;
  const auto is_ever_down = [](const DemandSurvival& demand) { return demand.up < demand.present; };
  const auto down = static_cast<std::size_t>(std::ranges::count_if(demands, is_ever_down));
  if (down == 0) return "100%: no demand is ever cut off or at rate 0";
  const std::vector<DemandId> order = demands_by_survival(result);
  const DemandId worst = *std::ranges::find_if(order, [&](DemandId id) { return is_ever_down(demands[id]); });
  const std::string least = demands[worst].availability
                                ? format_availability(*demands[worst].availability) + " of the time"
                                : fmt::format("in {} of {}", format_number(demands[worst].up),
                                              format_count(demands[worst].present, "scenario"));
  const std::string& name = result.problem.demands[worst].name;
  if (down == 1)
    return fmt::format("{} is up {}{}", name, least, demands.size() > 1 ? ", and no other is ever down" : "");
  return fmt::format("{} of {} are down at times; the worst, {}, is up {}", format_number(down),
                     format_count(demands.size(), "demand"), name, least);
}

/// Demands with a volume are compared by their shares, and the others by their rates.
void add_worst_cases(const Result& result, bool any_is_cut_off, std::vector<Fact>& facts) {
  const std::vector<DemandSurvival>& demands = result.findings.plan->demands;
  const char* label = "Worst case";
  for (const bool by_share : {true, false}) {
    std::optional<DemandId> found;
    const auto measure = [&](DemandId id) { return demands[id].worst->share.value_or(demands[id].worst->rate); };
    for (DemandId id = 0; id < demands.size(); ++id) {
      if (!demands[id].worst || demands[id].worst->share.has_value() != by_share) continue;
      if (!found || !reaches(measure(id), measure(*found))) found = id;
    }
    if (!found) continue;
    const WorstCase& worst = *demands[*found].worst;
    facts.push_back({std::exchange(label, ""),
                     fmt::format("{}{} gets {}{} in scenario {}", any_is_cut_off ? "short of being cut off, " : "",
                                 result.problem.demands[*found].name, format_rate(worst.rate, result.problem.unit),
                                 by_share ? fmt::format(", {} of its volume,", format_percent(*worst.share)) : "",
                                 scenario_name(result.problem, worst.scenario))});
  }
}

std::vector<DemandId> ever_cut_off(const PlanFindings& plan) {
  std::vector<DemandId> ids;
  for (DemandId id = 0; id < plan.demands.size(); ++id) {
    if (!plan.demands[id].cut_off_by.empty()) ids.push_back(id);
  }
  return ids;
}

std::string cut_off_line(const Result& result, const std::vector<DemandId>& demands) {
  const Problem& problem = result.problem;
  std::vector<std::string> failures;
  for (std::size_t outage = 0; outage < problem.outages.size(); ++outage) {
    if (!result.findings.plan->cut_off[outage].empty()) failures.push_back(problem.outages[outage].name);
  }
  return fmt::format("{}, in {}", demand_list(problem, demands, kMostCutOffNamed), name_list("failure", failures));
}

bool is_same_figure(double a, double b) {
  return std::abs(a - b) <= kContinuousGap * std::max(std::abs(a), std::abs(b));
}

std::string protection_cost_line(double cost, double unprotected, bool is_minimized) {
  if (is_same_figure(cost, unprotected)) return "spends no more than a plan without failures";
  const double change = std::abs(cost - unprotected);
  return fmt::format("spends {}{} {} than the {} of a plan without failures{}", format_number(change),
                     unprotected > 0 ? fmt::format(" ({})", format_percent(change / unprotected)) : "",
                     cost > unprotected ? "more" : "less", format_number(unprotected),
                     is_minimized ? "" : ", though no objective keeps either low");
}

void add_protection_facts(const Result& result, std::vector<Fact>& facts) {
  const Problem& problem = result.problem;
  const std::optional<UnprotectedPlan>& unprotected = result.findings.plan->unprotected;
  if (problem.outages.empty() || result.allocation.status != Status::Optimal) return;
  const bool minimizes_cost = std::ranges::any_of(problem.stages, &Stage::minimizes_cost);
  const char* label = "Protection";
  if (!unprotected) {
    facts.push_back(
        {label, "its cost is not known: no optimum without failures was proved in time (see --probe-prices)"});
    return;
  }
  if (result.allocation.cost > 0 || unprotected->cost > 0 || minimizes_cost)
    facts.push_back(
        {std::exchange(label, ""), protection_cost_line(result.allocation.cost, unprotected->cost, minimizes_cost)});
  for (std::size_t s = 0; s < problem.stages.size(); ++s) {
    if (problem.stages[s].minimizes_cost) continue;
    const double value = result.allocation.objectives[s].value;
    const double other = unprotected->values[s];
    const std::string name = problem.stages.size() > 1 ? fmt::format("objective {}", s + 1) : "the objective";
    const bool same = result.findings.goals.stages[s].gap(value, other) <= kContinuousGap;
    facts.push_back({std::exchange(label, ""),
                     same ? fmt::format("without failures {} would be the same", name)
                          : fmt::format("without failures {} would be {}, which is {} {}", name, format_number(other),
                                        format_number(std::abs(other - value)), other > value ? "more" : "less")});
  }
}

}  // namespace

Result first_scenario(const Result& result) {
  const PlanFindings* plan = result.findings.plan.get();
  if (plan == nullptr) return result;
  return {plan->first.problem, plan->first.allocation, plan->of_first, result.gap_limit, result.tolerance};
}

std::string in_first_scenario(const Result& result) {
  const Problem& problem = result.problem;
  if (!problem.has_scenarios()) return "";
  if (problem.periods.empty() && problem.traffics.empty()) return " when intact";
  const std::string name = scenario_name(problem, 0);
  if (name.size() > kLongestRepeatedName) return " in the first scenario";
  return problem.outages.empty() ? " in scenario " + name : fmt::format(" in {} when intact", name);
}

std::string meaning_of_loads(const Result& result) {
  const Problem& problem = result.problem;
  if (problem.recovery == Recovery::Reroute) return "loads" + in_first_scenario(result);
  return fmt::format("reservations{} as loads", problem.periods.empty() ? "" : " of " + problem.periods.front().name);
}

std::string scenarios_line(const Problem& problem) {
  std::vector<std::string> factors;
  if (!problem.periods.empty()) factors.push_back(format_count(problem.periods.size(), "period"));
  if (!problem.traffics.empty()) factors.push_back(format_count(problem.traffics.size(), "traffic"));
  std::string text = joined(factors, " x ");
  if (!problem.outages.empty()) {
    text += fmt::format("{}intact and in {}, with recovery {}", text.empty() ? "" : ", ",
                        format_count(problem.outages.size(), "failure"),
                        problem.recovery == Recovery::Reroute ? "reroute" : "dedicated");
  }
  if (const std::string first = scenario_name(problem, 0); first.size() > kLongestRepeatedName)
    text += "; the first is " + first;
  return fmt::format("{}: {}", format_number(scenario_count(problem)), text);
}

void add_plan_facts(const Result& result, std::vector<Fact>& facts) {
  const std::vector<DemandId> cut_off = ever_cut_off(*result.findings.plan);
  facts.push_back({"Availability", availability_line(result)});
  if (!cut_off.empty()) facts.push_back({"Cut off", cut_off_line(result, cut_off)});
  add_worst_cases(result, !cut_off.empty(), facts);
  add_protection_facts(result, facts);
}

std::string peak_utilization_line(const Result& result) {
  const std::vector<ScenarioSummary>& scenarios = result.findings.plan->scenarios;
  std::vector<ScenarioId> at_peak;
  for (ScenarioId id = 0; id < scenarios.size(); ++id) {
    if (!scenarios[id].peak_links.empty()) at_peak.push_back(id);
  }
  std::string peak = format_percent(result.allocation.utilization) + " at the peak";
  if (at_peak.empty()) return peak;
  return fmt::format("{}, on {} in scenario {}{}", peak, link_list(result.problem, scenarios[at_peak[0]].peak_links),
                     scenario_name(result.problem, at_peak[0]),
                     at_peak.size() > 1 ? "; as high in " + format_count(at_peak.size() - 1, "other scenario") : "");
}

std::vector<std::string> cut_off_warnings(const Result& result) {
  const Problem& problem = result.problem;
  std::vector<std::string> warnings;
  for (std::size_t s = 0; result.findings.plan && s < problem.stages.size(); ++s) {
    const Stage& stage = problem.stages[s];
    if (stage.minimizes() || stage.time == TimeMeasure::AtWorst || stage.when_intact || counts_down_time(stage))
      continue;
    std::vector<DemandId> demands = stage.demands;
    std::erase_if(demands, [&](DemandId id) { return result.findings.plan->demands[id].cut_off_by.empty(); });
    if (demands.empty()) continue;
    warnings.push_back(fmt::format("'{}' leaves out the time in which {} {} cut off", stage.text,
                                   demand_list(problem, demands), demands.size() == 1 ? "is" : "are"));
  }
  return warnings;
}

std::string format_availability(double part) {
  if (part >= 1) return "100%";
  constexpr int kMostDigits = 15;
  return format_number(100 * part, std::clamp(3 - static_cast<int>(std::floor(std::log10(1 - part))), 4, kMostDigits)) +
         "%";
}

}  // namespace fairc
