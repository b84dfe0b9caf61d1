#include "report/result/phrases.hpp"
#include "report/result/plan.hpp"
#include "report/result/policies.hpp"
#include "report/result/summary.hpp"
#include "report/result/upgrades.hpp"
#include "report/writers/escape.hpp"
#include "report/writers/json_writer.hpp"
#include "runtime/verify/party_numbers.hpp"

namespace fairc {
namespace {

constexpr int kResultFormat = 1;

class ResultJson {
 public:
  ResultJson(OutputFile& out, const Result& result)
      : json_(out), result_(result), problem_(result.problem), allocation_(result.allocation) {
    for (const Node& node : problem_.nodes) node_names_.push_back(json_string(node.name));
    for (const Link& link : problem_.links) link_names_.push_back(json_string(link.name));
  }

  void write() {
    json_.begin_object(kLineEach);
    write_summary();
    write_explanation();
    json_.key("demands").begin_array(kLineEach);
    for (DemandId id = 0; allocation_.has_rates() && id < problem_.demands.size(); ++id) write_demand(id);
    json_.end();
    json_.key("links").begin_array(kLineEach);
    for (LinkId id = 0; allocation_.has_rates() && id < problem_.links.size(); ++id) write_link(id);
    json_.end();
    write_policies(json_, result_);
    write_upgrades(json_, result_);
    write_fairness();
    if (problem_.has_scenarios()) write_plan(json_, result_, link_names_);
    json_.end();
  }

 private:
  static constexpr JsonWriter::Layout kLineEach = JsonWriter::Layout::LineEach;

  [[nodiscard]] const Prices* prices() const {
    return result_.findings.upgrades.prices ? &*result_.findings.upgrades.prices : nullptr;
  }

  void write_summary() {
    json_.field("format", kResultFormat);
    json_.field("status", status_name(allocation_.status));
    json_.text_or_null("unit", problem_.unit);
    write_objectives(json_, problem_, result_.findings.goals, allocation_);
    allocation_.has_rates() ? json_.field("cost", allocation_.cost) : json_.key("cost").null();
    allocation_.has_rates() ? json_.field("utilization", allocation_.utilization) : json_.key("utilization").null();
    json_.field("reserves", problem_.reserves());
    json_.field("budget", problem_.budget);
    prices() != nullptr ? json_.field("budget_price", prices()->budget) : json_.key("budget_price").null();
    if (prices() != nullptr && !prices()->outcome_weights.empty())
      json_.field("outcome_weights", prices()->outcome_weights);
    json_.field("method", allocation_.method);
    json_.field("gap_limit", result_.gap_limit);
    if (result_.tolerance) json_.field("tolerance", *result_.tolerance);
    json_.field("notes", report_notes(result_));
  }

  void write_location(const Location& where) {
    const bool known = where.line > 0 && where.file < problem_.files.size();
    known ? json_.field("file", problem_.files[where.file]) : json_.key("file").null();
    known ? json_.field("line", where.line) : json_.key("line").null();
  }

  void write_explanation() {
    if (const std::optional<Conflict>& conflict = result_.findings.conflict) write_conflict(*conflict);
    if (const std::optional<UnboundedExplanation>& unbounded = result_.findings.unbounded) {
      const DemandId demand = allocation_.unlimited->demand;
      json_.key("unbounded").begin_object(kLineEach);
      json_.field("summary", unbounded->summary);
      json_.field("demand", problem_.demands[demand].name);
      write_route(problem_.demands[demand].from, allocation_.unlimited->path);
      write_location(unbounded->where);
      json_.field("remedies", std::vector{unbounded->remedy});
      json_.end();
    }
  }

  void write_conflict(const Conflict& conflict) {
    json_.key("conflict").begin_object(kLineEach);
    json_.field("kind", conflict_kind_name(conflict.kind));
    json_.field("summary", conflict.summary);
    if (problem_.has_scenarios()) json_.field("scenarios", conflict.scenarios);
    json_.field("minimal", conflict.minimal);
    json_.key("members").begin_array(kLineEach);
    for (const ConflictMember& member : conflict.members) {
      json_.begin_object();
      json_.field("kind", member.kind);
      json_.text_or_null("name", member.name);
      json_.field("text", member.text);
      write_location(member.where);
      json_.end();
    }
    json_.end();
    json_.field("remedies", conflict.remedies);
    json_.field("least_budget", conflict.least_budget);
    json_.field("shortfall", conflict.shortfall);
    json_.end();
  }

  void write_route(NodeId source, const Path& path) {
    json_.key("links").begin_array();
    for (const ArcId arc : path) json_.raw(link_names_[link_of(arc)]);
    json_.end();
    json_.key("nodes").begin_array().raw(node_names_[source]);
    for (const ArcId arc : path) json_.raw(node_names_[problem_.head(arc)]);
    json_.end();
  }

  void write_demand(DemandId id) {
    const Demand& demand = problem_.demands[id];
    json_.begin_object();
    json_.field("name", demand.name);
    demand.traffic_class ? json_.field("class", class_name(problem_, demand)) : json_.key("class").null();
    if (demand.group) json_.field("group", group_name(problem_, demand));
    json_.key("from").raw(node_names_[demand.from]);
    json_.key("to").raw(node_names_[demand.to]);
    json_.field("connections", demand.connections);
    json_.field("rate", allocation_.demands[id].rate);
    json_.field("outcome", result_.findings.outcomes[id]);
    json_.key("paths").begin_array();
    for (const PathFlow& route : allocation_.demands[id].paths) {
      json_.begin_object();
      write_route(demand.from, route.path);
      json_.field("flow", route.flow);
      if (problem_.routing.mode == RoutingMode::Single) json_.field("connections", route.connections);
      json_.end();
    }
    json_.end();
    write_hold(json_, result_, result_.findings.holds[id]);
    if (problem_.has_scenarios()) write_survival(json_, result_, id);
    json_.end();
  }

  void write_link(LinkId id) {
    const Link& link = problem_.links[id];
    const LinkAllocation& use = allocation_.links[id];
    json_.begin_object();
    json_.key("name").raw(link_names_[id]);
    json_.key("from").raw(node_names_[link.from]);
    json_.key("to").raw(node_names_[link.to]);
    json_.field("kind", link_kind_name(link.kind));
    json_.field("load", use.load);
    json_.field("reverse_load", use.reverse_load);
    json_.field("size", use.size);
    if (problem_.has_scenarios()) json_.field("peak_scenario", scenario_name(problem_, use.peak_scenario));
    json_.field("capacity", link.stated_capacity());
    json_.field("available", size_available(link, use));
    json_.field("utilisation", peak_utilisation(problem_, allocation_, id));
    json_.field("modules", use.modules);
    json_.field("cost", use.cost);
    json_.field("price", arc_price(problem_, result_.findings.upgrades.prices, forward_arc(id)));
    if (link.kind == LinkKind::Duplex)
      json_.field("reverse_price", arc_price(problem_, result_.findings.upgrades.prices, reverse_arc(id)));
    if (prices() != nullptr && !prices()->tolls.empty()) {
      json_.field("toll", prices()->tolls[forward_arc(id)]);
      json_.field("reverse_toll", prices()->tolls[reverse_arc(id)]);
    }
    json_.field("bottleneck", is_ever_bottleneck(problem_, allocation_, id));
    if (link.failed) json_.field("failed", true);
    json_.end();
  }

  void write_outcome_fairness(const OutcomeFairness& fairness) {
    const Stage& stage = problem_.stages[fairness.stage];
    json_.begin_object();
    json_.field("objective", fairness.stage + 1);
    json_.field("outcome", outcome_name(stage));
    json_.field("per", party_kind_name(stage.per));
    json_.field("least", fairness.least);
    json_.field("median", fairness.median);
    json_.field("greatest", fairness.greatest);
    json_.field("jain", fairness.jain);
    json_.field("gini", fairness.gini);
    json_.key("worst_off").begin_array();
    for (const auto& [outcome, id] : fairness.worst_off)
      json_.value(commodity_name(problem_, result_.findings.goals, id));
    json_.end();
    json_.end();
  }

  void write_fairness() {
    if (!allocation_.has_rates()) return json_.key("fairness").null();
    const Fairness& fairness = result_.findings.fairness;
    json_.key("fairness").begin_object(kLineEach);
    json_.field("throughput", fairness.throughput);
    json_.field("jain", fairness.jain);
    json_.field("gini", fairness.gini);
    json_.field("unserved", fairness.unserved);
    json_.key("outcomes").begin_array(kLineEach);
    for (const OutcomeFairness& of_stage : result_.findings.outcome_fairness) write_outcome_fairness(of_stage);
    json_.end();
    json_.field("lorenz_rates", fairness.lorenz);
    json_.field("lorenz_outcomes", result_.findings.outcome_lorenz());
    json_.end();
  }

  JsonWriter json_;
  const Result& result_;
  const Problem& problem_;
  const Allocation& allocation_;
  // Quoted once, because paths repeat them millions of times.
  std::vector<std::string> node_names_;
  std::vector<std::string> link_names_;
};

}  // namespace

void write_objectives(JsonWriter& json, const Problem& problem, const Goals& goals, const Allocation& allocation) {
  const PlanGoals plan = problem.has_scenarios() ? plan_goals(problem, allocation) : PlanGoals{};
  const Goals& counted = problem.has_scenarios() ? plan.goals : goals;
  json.key("objectives").begin_array(JsonWriter::Layout::LineEach);
  for (std::size_t s = 0; s < problem.stages.size(); ++s) {
    const bool known = allocation.has_rates() && s < allocation.objectives.size();
    const StageResult unknown{kUnlimited, kUnlimited};
    const StageResult& stage = known ? allocation.objectives[s] : unknown;
    json.begin_object();
    json.field("text", problem.stages[s].text);
    json.field("value", stage.value);
    json.field("bound", stage.bound);
    json.field("gap", known ? counted.stages[s].gap(stage.value, stage.bound) : kUnlimited);
    if (const auto levels = std::ranges::find(allocation.levels, s, &LevelBounds::stage);
        levels != allocation.levels.end()) {
      json.field("levels_proved", levels->proved);
      json.field("level_bounds", levels->bounds);
    }
    json.key("outcomes").begin_object();
    const std::vector<double> outcomes = !known                    ? std::vector<double>()
                                         : problem.has_scenarios() ? plan.numbers[s]
                                                                   : goals.stages[s].outcomes(allocation.rates());
    for (std::size_t i = 0; i < outcomes.size(); ++i)
      json.text_key(commodity_name(problem, counted, counted.stages[s].parties[i])).value(outcomes[i]);
    json.end();
    json.end();
  }
  json.end();
}

void write_json(OutputFile& out, const Result& result) { ResultJson(out, result).write(); }

}  // namespace fairc
