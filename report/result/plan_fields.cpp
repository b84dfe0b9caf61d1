#include "report/result/plan.hpp"
#include "report/result/policies.hpp"
#include "report/writers/escape.hpp"

namespace fairc {
namespace {

class PlanJson {
 public:
  PlanJson(JsonWriter& json, const Result& result, std::span<const std::string> link_names)
      : json_(json), result_(result), problem_(result.problem), link_names_(link_names) {
    demand_names_.reserve(problem_.demands.size());
    for (const Demand& demand : problem_.demands) demand_names_.push_back(json_string(demand.name));
  }

  void write() {
    const bool has_rates = result_.allocation.has_rates();
    write_protection();
    json_.key("periods").begin_array(kLineEach);
    for (std::size_t period = 0; has_rates && period < period_count(problem_); ++period) write_period(period);
    json_.end();
    json_.key("scenarios").begin_array(kLineEach);
    for (ScenarioId id = 0; has_rates && id < scenario_count(problem_); ++id) write_scenario(id);
    json_.end();
  }

 private:
  static constexpr JsonWriter::Layout kLineEach = JsonWriter::Layout::LineEach;

  template <typename Named>
  void write_name(std::string_view key, const std::vector<Named>& things, std::optional<std::size_t> position) {
    position && !things.empty() ? json_.field(key, things[*position].name) : json_.key(key).null();
  }

  void write_links(const Path& path) {
    json_.key("links").begin_array();
    for (const ArcId arc : path) json_.raw(link_names_[link_of(arc)]);
    json_.end();
  }

  void write_protection() {
    const PlanFindings* plan = result_.findings.plan.get();
    if (plan == nullptr || !plan->unprotected) return json_.key("protection").null();
    json_.key("protection").begin_object();
    json_.field("unprotected_cost", plan->unprotected->cost);
    json_.field("extra_cost", result_.allocation.cost - plan->unprotected->cost);
    json_.field("unprotected_values", plan->unprotected->values);
    json_.end();
  }

  void write_period(std::size_t position) {
    const PeriodAllocation& period = result_.allocation.periods[position];
    json_.begin_object(kLineEach);
    write_name("name", problem_.periods, position);
    json_.field("cost", period.cost);
    json_.field("budget", problem_.periods.empty() ? kUnlimited : problem_.periods[position].budget);
    json_.field("budget_price", result_.findings.period_price(position));
    json_.key("links").begin_array(kLineEach);
    for (LinkId id = 0; id < period.links.size(); ++id) {
      const PeriodLink& link = period.links[id];
      json_.begin_object().key("name").raw(link_names_[id]);
      json_.field("size", link.size);
      json_.field("bought", link.bought);
      json_.field("modules", link.modules);
      json_.field("setup", link.setup);
      json_.field("cost", link.cost);
      json_.end();
    }
    json_.end();
    json_.key("reserved").begin_array(kLineEach);
    for (const Reservation& held : period.reserved) {
      json_.begin_object().key("demand").raw(demand_names_[held.demand]);
      write_links(held.path);
      json_.field("flow", held.flow);
      if (is_single_) json_.field("connections", held.connections);
      if (is_single_) json_.field("pair", held.pair);
      json_.end();
    }
    json_.end();
    json_.end();
  }

  void write_scenario(ScenarioId id) {
    const Scenario place = scenario_at(problem_, id);
    const ScenarioAllocation& scenario = result_.allocation.scenarios[id];
    const ScenarioSummary& summary = result_.findings.plan->scenarios[id];
    json_.begin_object(kLineEach).field("name", scenario_name(problem_, id));
    write_name("period", problem_.periods, place.period);
    write_name("traffic", problem_.traffics, place.traffic);
    write_name("failure", problem_.outages, place.outage);
    json_.key("failed_links").begin_array();
    if (place.outage) {
      for (const LinkId link : problem_.outages[*place.outage].links) json_.raw(link_names_[link]);
    }
    json_.end();
    json_.key("cut_off").begin_array();
    for (const DemandId demand : scenario.cut_off) json_.raw(demand_names_[demand]);
    json_.end();
    json_.field("time", summary.time);
    json_.field("throughput", summary.throughput);
    json_.field("utilization", summary.utilization);
    json_.key("demands").begin_array(kLineEach);
    for (const auto& [demand, given] : scenario.demands) write_demand(demand, given);
    json_.end();
    json_.end();
  }

  void write_demand(DemandId id, const DemandAllocation& given) {
    json_.begin_object().key("name").raw(demand_names_[id]);
    json_.field("rate", given.rate);
    json_.key("paths").begin_array();
    for (const PathFlow& route : given.paths) {
      json_.begin_object();
      write_links(route.path);
      json_.field("flow", route.flow);
      if (is_single_) json_.field("connections", route.connections);
      json_.end();
    }
    json_.end();
    json_.end();
  }

  JsonWriter& json_;
  const Result& result_;
  const Problem& problem_;
  std::span<const std::string> link_names_;
  std::vector<std::string> demand_names_;
  bool is_single_ = problem_.routing.mode == RoutingMode::Single;
};

}  // namespace

void write_survival(JsonWriter& json, const Result& result, DemandId id) {
  const PlanFindings& plan = *result.findings.plan;
  const DemandSurvival& demand = plan.demands[id];
  json.field("availability", demand.availability);
  json.field("scenarios_present", demand.present);
  json.field("scenarios_up", demand.up);
  json.key("cut_off_by").begin_array();
  for (const std::size_t outage : demand.cut_off_by) json.value(result.problem.outages[outage].name);
  json.end();
  json.field("least_rate", demand.least_rate);
  if (!demand.worst) return json.key("worst_case").null();
  json.key("worst_case").begin_object();
  json.field("scenario", scenario_name(result.problem, demand.worst->scenario));
  json.field("rate", demand.worst->rate);
  json.field("share", demand.worst->share);
  write_hold(json, result, plan.worst_holds[id]);
  json.end();
}

void write_plan(JsonWriter& json, const Result& result, std::span<const std::string> link_names) {
  PlanJson(json, result, link_names).write();
}

}  // namespace fairc
