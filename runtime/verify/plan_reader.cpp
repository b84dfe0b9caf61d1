#include "runtime/verify/plan_reader.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <span>

#include "support/errors.hpp"

namespace fairc {
namespace {

using ListedDemand = std::pair<DemandId, DemandAllocation>;

const ResultJson& entry_or_nothing(const ResultJson* entry) {
  static const ResultJson nothing = ResultJson::object();
  return entry != nullptr ? *entry : nothing;
}

/// At the period's prices.
double cost_of_purchase(const Problem& problem, LinkId id, std::size_t period, const PeriodLink& paid, double traffic) {
  const Link& link = problem.links[id];
  double cost = link.cost * paid.bought + link.usage_cost * traffic + (paid.setup ? link.setup : 0);
  for (std::size_t m = 0; m < link.modules.size(); ++m)
    cost += link.modules[m].price * static_cast<double>(paid.modules[m]);
  return cost * (problem.periods.empty() ? 1 : problem.periods[period].price_factor);
}

void tally_stages(const Problem& problem, const Survey& survey, Allocation& allocation) {
  for (std::size_t s = 0; s < problem.stages.size(); ++s) {
    const Stage& stage = problem.stages[s];
    StageResult& result = allocation.objectives.emplace_back();
    std::vector<std::uint32_t> parties;
    std::vector<double> numbers;
    for (const PartyNumber& number : survey.numbers[s]) {
      parties.push_back(number.party);
      numbers.push_back(number.value);
      result.outcomes.emplace_back(party_name(problem, stage.per, number.party), number.value);
    }
    result.value = stage.minimizes_cost          ? allocation.cost
                   : stage.minimizes_utilization ? allocation.utilization
                                                 : aggregate_of(aggregate_goal(problem, stage, parties), numbers);
  }
}

}  // namespace

void PlanReader::take_scenario(const ResultJson& entry) {
  const std::string& name = as_name(required(entry, "name"));
  Listed& listed = listed_.emplace_back();
  for (const char* key : {"name", "period", "traffic", "failure", "failed_links", "cut_off"}) {
    if (entry.contains(key)) listed.heading[key] = entry[key];
  }
  const std::size_t before = check_.violations.size();
  for (const ResultJson& given : stated_list(entry, "demands")) {
    if (const auto id = id_of(required(given, "name"), "demand", demand_ids_))
      listed.demands.emplace_back(*id, read_given(given, *id, "demand " + problem_.demands[*id].name));
  }
  std::ranges::stable_sort(listed.demands, {}, &ListedDemand::first);
  const auto repeated = std::ranges::adjacent_find(listed.demands, {}, &ListedDemand::first);
  if (repeated != listed.demands.end()) {
    report("repeated-demand", fmt::format("demand {} is listed twice", problem_.demands[repeated->first].name));
    listed.demands.erase(std::ranges::unique(listed.demands, {}, &ListedDemand::first).begin(), listed.demands.end());
  }
  for (Violation& violation : std::span(check_.violations).subspan(before))
    violation.message.insert(0, fmt::format("in scenario {}, ", name));
}

bool PlanReader::read(const ResultJson& result, Allocation& allocation) {
  stated_list(result, "scenarios");
  const bool has_all_scenarios = place_scenarios(allocation);
  if (!find_periods(result) || !has_all_scenarios) return false;
  for (const ResultJson* entry : period_entries_) {
    allocation.periods.push_back(
        {.links = std::vector<PeriodLink>(problem_.links.size()), .reserved = read_reserved(entry_or_nothing(entry))});
  }
  if (!result.contains("demands")) {
    for (const auto& [id, given] : allocation.scenarios.front().demands) allocation.demands[id] = given;
  }
  // Whatever this finds, verify() finds again once the figures are there.
  Audit audit(problem_, allocation, {}, {}, check_.tolerance);
  const Survey survey = audit_plan_shape(audit) ? audit_scenarios(audit, 0) : Survey{.is_complete = false};
  if (!survey.is_complete) {
    std::ranges::move(audit.violations, std::back_inserter(check_.violations));
    return false;
  }
  read_purchases(survey, allocation);
  read_peak_scenarios(result, allocation);
  allocation.utilization = survey.utilization;
  tally_stages(problem_, survey, allocation);
  return true;
}

std::vector<double> PlanReader::period_prices() const {
  std::vector<double> prices;
  for (std::size_t period = 0; period < problem_.periods.size(); ++period) {
    prices.push_back(stated_number(entry_or_nothing(period_entries_[period]), "budget_price", NAN));
    if (std::isnan(prices.back())) return {};
  }
  return prices;
}

bool PlanReader::place_scenarios(Allocation& allocation) {
  const std::size_t count = scenario_count(problem_);
  if (listed_.empty()) {
    report("missing-scenario", fmt::format("the result has no scenarios, and the spec has {}", count));
    return false;
  }
  for (ScenarioId id = 0; id < count; ++id) scenario_ids_.emplace(scenario_name(problem_, id), id);
  allocation.scenarios.resize(count);
  std::vector<bool> is_placed(count);
  for (Listed& listed : listed_) {
    const std::string& name = as_name(listed.heading["name"]);
    const auto [first, last] = scenario_ids_.equal_range(name);
    std::optional<ScenarioId> id;
    for (auto named = first; named != last; ++named) {
      if (!is_placed[named->second]) id = std::min(id.value_or(named->second), named->second);
    }
    if (id) {
      is_placed[*id] = true;
      place_scenario(*id, listed, allocation.scenarios[*id]);
    } else if (first == last) {
      report("unknown-scenario", fmt::format("the spec has no scenario {}", name));
    } else {
      report("repeated-scenario", fmt::format("scenario {} is listed twice", name));
    }
  }
  const auto missing = std::ranges::count(is_placed, false);
  if (missing == 0) return true;
  const auto first = static_cast<ScenarioId>(std::ranges::find(is_placed, false) - is_placed.begin());
  report("missing-scenario", fmt::format("the result lacks scenario {}{}", scenario_name(problem_, first),
                                         missing > 1 ? fmt::format(" and {} more", missing - 1) : ""));
  return false;
}

void PlanReader::place_scenario(ScenarioId id, Listed& listed, ScenarioAllocation& scenario) {
  const Scenario place = scenario_at(problem_, id);
  const ResultJson& heading = listed.heading;
  const std::string owner = "scenario " + scenario_name(problem_, id);
  compare_name(heading, "period", problem_.periods.empty() ? "" : problem_.periods[place.period].name, owner);
  compare_name(heading, "traffic", problem_.traffics.empty() ? "" : problem_.traffics[place.traffic].name, owner);
  compare_name(heading, "failure", place.outage ? problem_.outages[*place.outage].name : "", owner);
  const std::vector<LinkId> failed = place.outage ? problem_.outages[*place.outage].links : std::vector<LinkId>();
  if (heading.contains("failed_links") && read_ids(heading, "failed_links", "link", link_ids_) != failed)
    report("spec-mismatch", fmt::format("{} states other failed links than the spec has", owner));
  scenario.demands = std::move(listed.demands);
  scenario.cut_off = read_ids(heading, "cut_off", "demand", demand_ids_);
  if (heading.contains("cut_off") || !place.outage) return;
  const std::vector<Presence> presence = in_scenario(problem_, id).presence;
  for (DemandId demand = 0; demand < presence.size(); ++demand) {
    if (presence[demand] == Presence::CutOff) scenario.cut_off.push_back(demand);
  }
}

std::vector<std::uint32_t> PlanReader::read_ids(const ResultJson& heading, const char* key, const std::string& noun,
                                                const NameIndex& ids) {
  std::vector<std::uint32_t> found;
  for (const ResultJson& name : stated_list(heading, key)) {
    if (const auto id = id_of(name, noun, ids)) found.push_back(*id);
  }
  std::ranges::sort(found);
  return found;
}

bool PlanReader::find_periods(const ResultJson& result) {
  if (!problem_.periods.empty()) {
    period_entries_ = entries(result, "period", problem_.periods, index_by_name(problem_.periods));
    return !result.contains("periods") || std::ranges::count(period_entries_, nullptr) == 0;
  }
  const ResultJson::array_t& list = stated_list(result, "periods");
  period_entries_ = {list.empty() ? nullptr : list.data()};
  compare_name(entry_or_nothing(period_entries_[0]), "name", "", "the one period");
  if (!result.contains("periods") || list.size() == 1) return true;
  report("wrong-count", fmt::format("the result has {} periods, the spec 1", list.size()));
  return false;
}

std::vector<Reservation> PlanReader::read_reserved(const ResultJson& entry) {
  std::vector<Reservation> reserved;
  for (const ResultJson& held : stated_list(entry, "reserved")) {
    const std::optional<DemandId> id = id_of(required(held, "demand"), "demand", demand_ids_);
    if (!id) continue;
    const Demand& demand = problem_.demands[*id];
    const std::string owner = "the reservations of demand " + demand.name;
    std::optional<Path> path = read_path(held, demand.from, owner);
    if (!path) continue;
    Reservation& added = reserved.emplace_back(Reservation{*id, std::move(*path), stated_number(held, "flow", NAN)});
    if (problem_.routing.mode != RoutingMode::Single) continue;
    const auto all = static_cast<double>(demand.connections);
    added.connections = whole(stated_number(held, "connections", all), "connections", "one of " + owner);
    added.pair = static_cast<std::uint32_t>(whole(stated_number(held, "pair", 1), "as its pair", "one of " + owner));
  }
  std::ranges::stable_sort(reserved, {}, &Reservation::demand);
  return reserved;
}

PeriodLink PlanReader::read_purchase(const ResultJson& entry, LinkId id, std::size_t period, const LinkPeak& peak,
                                     const Allocation& so_far) {
  const Link& link = problem_.links[id];
  double owned = link.installed;
  bool is_set_up = false;
  for (const PeriodAllocation& earlier : std::span(so_far.periods).first(period)) {
    owned += earlier.links[id].bought;
    is_set_up = is_set_up || earlier.links[id].setup;
  }
  PeriodLink paid{.size = stated_number(entry, "size", peak.size),
                  .bought = stated_number(entry, "bought", std::max(0.0, peak.size - owned)),
                  .modules = read_modules(entry, id),
                  .setup = link.setup > 0 && !is_set_up && peak.traffic > 0};
  if (!entry.contains("modules") && period_entries_.size() == 1) paid.modules = so_far.links[id].modules;
  paid.modules.resize(link.modules.size());
  if (const ResultJson* setup = stated(entry, "setup")) {
    if (!setup->is_boolean()) throw InputError("\"setup\" must be true or false");
    paid.setup = setup->get<bool>();
  }
  paid.cost = stated_number(entry, "cost", cost_of_purchase(problem_, id, period, paid, peak.traffic));
  return paid;
}

void PlanReader::read_purchases(const Survey& survey, Allocation& allocation) {
  std::vector<LinkAllocation> wholes(problem_.links.size());
  for (std::size_t position = 0; position < period_entries_.size(); ++position) {
    const ResultJson& entry = entry_or_nothing(period_entries_[position]);
    const bool is_named = !problem_.periods.empty();
    const std::string owner = is_named ? "period " + problem_.periods[position].name : "the one period";
    compare_number(entry, "budget", is_named ? problem_.periods[position].budget : kUnlimited, owner);
    const std::vector<const ResultJson*> links = entries(entry, "link", problem_.links, link_ids_, owner);
    PeriodAllocation& period = allocation.periods[position];
    for (LinkId id = 0; id < links.size(); ++id) {
      const LinkPeak& peak = survey.peaks[position][id];
      const PeriodLink& paid = period.links[id] =
          read_purchase(entry_or_nothing(links[id]), id, position, peak, allocation);
      LinkAllocation& whole = wholes[id];
      if (peak.size > whole.size) whole.peak_scenario = peak.scenario;
      whole.size = std::max(whole.size, peak.size);
      whole.modules.resize(paid.modules.size());
      std::ranges::transform(whole.modules, paid.modules, whole.modules.begin(), std::plus{});
      whole.cost += paid.cost;
      period.cost += paid.cost;
    }
    allocation.cost += period.cost;
    period.cost = stated_number(entry, "cost", period.cost);
  }
  for (LinkId id = 0; id < wholes.size(); ++id) {
    wholes[id].load = survey.first_loads[forward_arc(id)];
    wholes[id].reverse_load = survey.first_loads[reverse_arc(id)];
    if (!allocation.links[id].modules.empty()) wholes[id].modules = allocation.links[id].modules;
  }
  allocation.links = std::move(wholes);
}

void PlanReader::read_peak_scenarios(const ResultJson& result, Allocation& allocation) {
  for (const ResultJson& entry : stated_list(result, "links")) {
    const auto link = link_ids_.find(as_name(required(entry, "name")));
    const ResultJson* name = stated(entry, "peak_scenario");
    if (link == link_ids_.end() || name == nullptr) continue;
    std::size_t& peak = allocation.links[link->second].peak_scenario;
    if (scenario_name(problem_, static_cast<ScenarioId>(peak)) == as_name(*name)) continue;
    if (const auto found = scenario_ids_.find(as_name(*name)); found != scenario_ids_.end()) {
      peak = found->second;
    } else {
      report("unknown-scenario",
             fmt::format("link {} has the peak scenario {}, which the spec lacks", link->first, as_name(*name)));
    }
  }
}

}  // namespace fairc
