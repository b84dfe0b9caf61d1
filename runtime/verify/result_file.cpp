#include "runtime/verify/result_file.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <span>
#include <tuple>

#include <fmt/core.h>

#include "compiler/problem/failed_links.hpp"
#include "compiler/problem/policy_limits.hpp"
#include "runtime/fairness/measures.hpp"
#include "runtime/scenario_demands.hpp"
#include "runtime/solve_options.hpp"
#include "runtime/verify/audit.hpp"
#include "runtime/verify/entry_reader.hpp"
#include "runtime/verify/party_numbers.hpp"
#include "runtime/verify/plan_reader.hpp"
#include "support/errors.hpp"

namespace fairc {
namespace {

/// Turns a result into an Allocation, and checks on the way what an Allocation does not hold.
class ResultReader : EntryReader {
 public:
  ResultReader(const Problem& problem, const ResultJson& result, ResultCheck& check)
      : EntryReader(problem, check),
        result_(result),
        link_entries_(entries(result, "link", problem.links, link_ids_)),
        demand_entries_(entries(result, "demand", problem.demands, demand_ids_)) {}

  [[nodiscard]] std::vector<LinkId> failed_links() const {
    std::vector<LinkId> links;
    for (LinkId id = 0; id < link_entries_.size(); ++id) {
      const ResultJson* failed = link_entries_[id] != nullptr ? stated(*link_entries_[id], "failed") : nullptr;
      if (failed != nullptr && *failed == true) links.push_back(id);
    }
    return links;
  }

  /// Its demands and modules, from which all that it leaves out is worked out.
  Allocation read_choices(Status status) {
    Allocation allocation{.status = status};
    compare_name(result_, "unit", problem_.unit, "the result");
    compare_number(result_, "budget", problem_.budget, "the result");
    compare_number(result_, "reserves", problem_.reserves(), "the result");
    for (DemandId id = 0; id < problem_.demands.size(); ++id) allocation.demands.push_back(read_demand(id));
    allocation.links.resize(problem_.links.size());
    for (LinkId id = 0; id < problem_.links.size(); ++id) {
      if (link_entries_[id] != nullptr) allocation.links[id].modules = read_modules(*link_entries_[id], id);
    }
    return allocation;
  }

  /// Puts the figures that it states in the place of those that were worked out.
  void read_figures(Allocation& allocation) {
    for (LinkId id = 0; id < problem_.links.size(); ++id) read_link(id, allocation.links[id]);
    allocation.cost = stated_number(result_, "cost", allocation.cost);
    allocation.utilization = stated_number(result_, "utilization", allocation.utilization);
    read_objectives(allocation);
    allocation.prices = read_prices();
  }

  void check_outcomes(const Goals& goals, const Allocation& allocation) {
    const Audit audit(problem_, allocation, {}, allocation.rates(), check_.tolerance);
    const auto actual = goals.reported_outcomes(audit.rates);
    const auto low = goals.reported_outcomes(audit.rates_at(&Interval::low));
    const auto high = goals.reported_outcomes(audit.rates_at(&Interval::high));
    for (DemandId id = 0; id < actual.size(); ++id) {
      if (demand_entries_[id] == nullptr || !actual[id] || !is_amount(audit.rates[id])) continue;
      const double outcome = stated_number(*demand_entries_[id], "outcome", *actual[id], -kUnlimited);
      if (audit.agrees(outcome, {*low[id], *high[id]})) continue;
      report("outcome-mismatch", fmt::format("demand {} states the outcome {:.9g}, but its rate gives {:.9g}",
                                             problem_.demands[id].name, outcome, *actual[id]));
    }
  }

  void check_availability(const Allocation& allocation) {
    std::vector<double> up(problem_.demands.size());
    std::vector<double> down(problem_.demands.size());
    for (ScenarioId scenario = 0; scenario < allocation.scenarios.size(); ++scenario) {
      const double time = scenario_time(problem_, scenario);
      const std::vector<const DemandAllocation*> demands = demands_in(problem_, allocation, scenario);
      for (DemandId id = 0; id < demands.size(); ++id) {
        if (demands[id] != nullptr) (demands[id]->rate > 0 ? up : down)[id] += time;
      }
      for (const DemandId id : allocation.scenarios[scenario].cut_off) down[id] += time;
    }
    const bool is_timed = has_probabilities(problem_);
    for (DemandId id = 0; id < up.size(); ++id) {
      if (demand_entries_[id] == nullptr || stated(*demand_entries_[id], "availability") == nullptr) continue;
      const double claimed = stated_number(*demand_entries_[id], "availability", NAN);
      const double actual = is_timed ? up[id] / (up[id] + down[id]) : NAN;
      if (std::abs(claimed - actual) <= check_.tolerance * (1 - actual) + kSumRounding) continue;
      report(
          "availability-mismatch",
          fmt::format("demand {} states the availability {:.12g}, but the scenarios give {}", problem_.demands[id].name,
                      claimed, std::isnan(actual) ? "none" : fmt::format("{:.12g}", actual)));
    }
  }

  void check_party_outcomes(const Allocation& allocation) {
    if (!std::ranges::all_of(allocation.demands, is_amount, &DemandAllocation::rate)) return;
    Audit audit(problem_, allocation, check_.tolerance);
    const ResultJson::array_t& objectives = stated_list(result_, "objectives");
    for (std::size_t s = 0; s < std::min(objectives.size(), audit.goals.stages.size()); ++s) {
      const ResultJson* outcomes = stated(objectives[s], "outcomes");
      if (outcomes == nullptr) continue;
      const Goal& goal = audit.goals.stages[s];
      const std::vector<double> low = goal.outcomes(audit.rates_at(&Interval::low));
      const std::vector<double> high = goal.outcomes(audit.rates_at(&Interval::high));
      std::size_t known = 0;
      for (std::size_t i = 0; i < goal.parties.size(); ++i) {
        const std::string& name = commodity_name(problem_, audit.goals, goal.parties[i]);
        if (!outcomes->contains(name)) continue;
        ++known;
        const double outcome = stated_number(*outcomes, name.c_str(), 0, -kUnlimited);
        if (audit.agrees(outcome, {low[i], high[i]})) continue;
        report("outcome-mismatch",
               fmt::format("objective {} states the outcome {:.9g} for {}, but the rates give {:.9g}", s + 1, outcome,
                           name, goal.outcomes(allocation.rates())[i]));
      }
      if (known < outcomes->size())
        report("outcome-mismatch", fmt::format("objective {} states an outcome for a party that it lacks", s + 1));
    }
  }

  /// `rates` are those of the demands of `served`.
  void check_fairness(const Problem& served, std::span<const double> rates) {
    const ResultJson* figures = stated(result_, "fairness");
    if (figures == nullptr || !std::ranges::all_of(rates, is_amount)) return;
    Fairness actual = measure_fairness(served, rates);
    // Where all get nothing the indices are null, and fairc 0.1.0 gave those of equal rates.
    const bool undefined = std::isnan(actual.jain);
    if (undefined) static_cast<Spread&>(actual) = {};
    for (const auto& [key, value, scale] : {std::tuple{"throughput", actual.throughput, actual.throughput},
                                            {"jain", actual.jain, 1.0},
                                            {"gini", actual.gini, 1.0}}) {
      const double claimed = stated_number(*figures, key, value, undefined ? value : NAN);
      if (std::abs(claimed - value) <= 4 * check_.tolerance * scale) continue;
      report("fairness-mismatch",
             fmt::format("the result states the {} {:.9g}, but its rates give {:.9g}", key, claimed, value));
    }
  }

 private:
  void compare_ends(const ResultJson& entry, NodeId from, NodeId to, const std::string& owner) {
    compare_name(entry, "from", problem_.nodes[from].name, owner);
    compare_name(entry, "to", problem_.nodes[to].name, owner);
  }

  DemandAllocation read_demand(DemandId id) {
    if (demand_entries_[id] == nullptr) return {};
    const ResultJson& entry = *demand_entries_[id];
    const Demand& demand = problem_.demands[id];
    const std::string owner = "demand " + demand.name;
    compare_ends(entry, demand.from, demand.to, owner);
    compare_name(entry, "class", demand.traffic_class ? problem_.classes[*demand.traffic_class].name : "", owner);
    compare_name(entry, "group", demand.group ? problem_.groups[*demand.group].name : "", owner);
    compare_number(entry, "connections", static_cast<double>(demand.connections), owner);
    return read_given(entry, id, owner);
  }

  void read_link(LinkId id, LinkAllocation& use) {
    if (link_entries_[id] == nullptr) return;
    const ResultJson& entry = *link_entries_[id];
    const Link& link = problem_.links[id];
    compare_ends(entry, link.from, link.to, "link " + link.name);
    compare_name(entry, "kind", std::string(link_kind_name(link.kind)), "link " + link.name);
    if (!link.failed) compare_number(entry, "capacity", link.stated_capacity(), "link " + link.name);
    use.load = stated_number(entry, "load", use.load);
    use.reverse_load = stated_number(entry, "reverse_load", use.reverse_load);
    use.size = stated_number(entry, "size", use.size);
    use.cost = stated_number(entry, "cost", use.cost);
  }

  static void read_numbers(const ResultJson& entry, StageResult& stage) {
    const ResultJson* outcomes = stated(entry, "outcomes");
    if (outcomes == nullptr) return;
    if (!outcomes->is_object()) throw InputError("\"outcomes\" must map names to numbers");
    std::map<std::string, double> numbers(stage.outcomes.begin(), stage.outcomes.end());
    for (const auto& party : outcomes->items())
      numbers[party.key()] = stated_number(*outcomes, party.key().c_str(), NAN, -kUnlimited);
    stage.outcomes.assign(numbers.begin(), numbers.end());
  }

  void read_objectives(Allocation& allocation) {
    const ResultJson::array_t& list = stated_list(result_, "objectives");
    if (result_.contains("objectives")) allocation.objectives.resize(list.size());
    const ResultJson nothing = ResultJson::object();
    for (std::size_t s = 0; s < std::min(allocation.objectives.size(), problem_.stages.size()); ++s) {
      const ResultJson& entry = s < list.size() ? list[s] : nothing;
      StageResult& stage = allocation.objectives[s];
      const double no_bound = problem_.stages[s].minimizes() ? -kUnlimited : kUnlimited;
      if (problem_.has_scenarios()) read_numbers(entry, stage);
      stage.value = stated_number(entry, "value", stage.value, -kUnlimited);
      stage.bound =
          stated_number(entry, "bound", allocation.status == Status::Optimal ? stage.value : no_bound, no_bound);
    }
  }

  /// Empty unless every policy limit is listed with a price.
  std::vector<double> read_policy_prices() {
    const std::vector<PolicyLimit> limits = policy_limits(problem_);
    std::map<std::pair<std::string_view, std::string_view>, PolicyId> ids;
    for (PolicyId id = 0; id < limits.size(); ++id)
      ids[{policy_kind_name(limits[id].kind), policy_owner(problem_, limits[id])}] = id;
    std::vector<double> prices(limits.size(), NAN);
    for (const ResultJson& entry : stated_list(result_, "limits")) {
      const std::string& kind = as_name(required(entry, "kind"));
      const std::string& name = as_name(required(entry, "name"));
      const auto found = ids.find({kind, name});
      if (found == ids.end()) {
        report("spec-mismatch", fmt::format("the spec has no {} for {}", kind, name));
        continue;
      }
      const PolicyLimit& limit = limits[found->second];
      // A group's bounds may follow the volumes of a scenario.
      if (!problem_.has_scenarios() || limit.is_of_node() || limit.kind == PolicyLimit::Kind::Own)
        compare_number(entry, "bound", limit.bound, policy_phrase(problem_, limit));
      prices[found->second] = stated_number(entry, "price", NAN);
    }
    if (std::ranges::any_of(prices, [](double price) { return std::isnan(price); })) prices.clear();
    return prices;
  }

  std::optional<Prices> read_prices() {
    Prices prices{.budget = stated_number(result_, "budget_price", 0, 0), .policies = read_policy_prices()};
    bool has_tolls = false;
    for (const ResultJson* entry : link_entries_) {
      const auto number = [&](const char* key) { return entry != nullptr ? stated_number(*entry, key, 0, 0) : 0; };
      prices.capacity.insert(prices.capacity.end(), {number("price"), number("reverse_price")});
      prices.tolls.insert(prices.tolls.end(), {number("toll"), number("reverse_toll")});
      has_tolls = has_tolls || (entry != nullptr && stated(*entry, "toll") != nullptr);
    }
    if (!has_tolls) prices.tolls.clear();
    if (const ResultJson* weights = stated(result_, "outcome_weights"); weights != nullptr && weights->is_array()) {
      for (const ResultJson& weight : *weights)
        prices.outcome_weights.push_back(weight.is_number() ? weight.get<double>() : NAN);
    }
    return prices;
  }

  const ResultJson& result_;
  std::vector<const ResultJson*> link_entries_;
  std::vector<const ResultJson*> demand_entries_;
};

Status status_named(std::string_view name) {
  for (const Status status :
       {Status::Optimal, Status::Feasible, Status::Infeasible, Status::Unbounded, Status::NoSolution}) {
    if (status_name(status) == name) return status;
  }
  throw InputError(fmt::format("'{}' is not a status", name));
}

void check_plain(const Problem& problem, ResultReader& reader, Allocation allocation, double gap, ResultCheck& check) {
  const Goals goals = goals_of(problem);
  tally(problem, goals, allocation);
  reader.read_figures(allocation);
  reader.check_outcomes(goals, allocation);
  reader.check_party_outcomes(allocation);
  reader.check_fairness(problem, allocation.rates());
  std::ranges::move(verify(problem, allocation, check.tolerance, gap), std::back_inserter(check.violations));
  check.bound_proved = check.violations.empty() && offers_price_proof(problem, goals, allocation) &&
                       allocation.objectives.front().bound < kUnlimited;
}

/// The top-level outcomes and the fairness of the rates are of the demands that the first scenario serves.
void check_first_scenario(const Problem& problem, ResultReader& reader, const Allocation& allocation) {
  ScenarioProblem first = in_scenario(problem, 0);
  std::erase_if(first.problem.stages, [&](const Stage& stage) { return time_in_stage(problem, stage, 0) == 0; });
  reader.check_outcomes(goals_of(first.problem), allocation);
  Problem served;
  std::vector<double> rates;
  for (DemandId id = 0; id < problem.demands.size(); ++id) {
    if (!first.serves(id)) continue;
    served.demands.push_back(problem.demands[id]);
    rates.push_back(allocation.demands[id].rate);
  }
  reader.check_fairness(served, rates);
}

}  // namespace

ResultCheck check_result(Problem problem, std::string_view json, const ResultCheckOptions& options) {
  ResultCheck check;
  PlanReader plan(problem, check);
  const ResultJson result = parse_result(json, [&plan](const ResultJson& entry) { plan.take_scenario(entry); });
  const std::string& word = as_name(required(result, "status"));
  const Status status = status_named(word);
  if (!Allocation{.status = status}.has_rates()) {
    return {{{"no-allocation", fmt::format("the result is '{}', and has no allocation to check", word)}}};
  }
  check.claims_optimal = status == Status::Optimal;
  check.tolerance = options.tolerance.value_or(
      std::clamp(stated_number(result, "tolerance", 0, 0), kVerifyTolerance, kLoosestStatedTolerance));
  const double gap = options.integer_gap.value_or(stated_number(result, "gap_limit", SolveOptions{}.gap, kUnlimited));
  ResultReader reader(problem, result, check);
  check.failed_links = reader.failed_links();
  for (const LinkId link : check.failed_links) fail_link(problem, link);
  if (!problem.has_scenarios()) {
    required(result, "demands");
    if (plan.has_scenarios())
      check.violations.push_back({"unknown-scenario", "the result has scenarios, the spec none"});
    check_plain(problem, reader, reader.read_choices(status), gap, check);
    return check;
  }
  check.scenarios = scenario_count(problem);
  Allocation allocation = reader.read_choices(status);
  if (!plan.read(result, allocation)) return check;
  reader.read_figures(allocation);
  allocation.prices->period_budgets = plan.period_prices();
  std::ranges::move(verify(problem, allocation, check.tolerance, gap), std::back_inserter(check.violations));
  check_first_scenario(problem, reader, allocation);
  reader.check_availability(allocation);
  return check;
}

}  // namespace fairc
