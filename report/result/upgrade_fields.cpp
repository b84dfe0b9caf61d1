#include "report/result/policies.hpp"
#include "report/result/upgrades.hpp"
#include "runtime/saturation.hpp"

namespace fairc {
namespace {

void write_named_links(JsonWriter& json, const Problem& problem, std::string_view key,
                       const std::vector<LinkId>& links) {
  json.key(key).begin_array();
  for (const LinkId link : links) json.value(problem.links[link].name);
  json.end();
}

void write_spec_limit(JsonWriter& json, const Result& result, const SpecLimit& limit) {
  if (limit.link) json.field("link", result.problem.links[*limit.link].name);
  if (limit.policy) write_policy_name(json, result.problem, result.findings.policies[*limit.policy]);
}

void write_worth(JsonWriter& json, const Result& result, const Worth& worth) {
  const Problem& problem = result.problem;
  write_spec_limit(json.begin_object(), result, worth);
  json.field("price", worth.price);
  json.field("uniqueness", uniqueness_name(worth.uniqueness));
  json.field("gain", worth.gain);
  json.field("loss", worth.loss);
  if (!worth.in_series.empty()) {
    write_named_links(json, problem, "in_series", worth.in_series);
    json.field("joint_price", worth.joint_price);
  }
  if (!worth.tied_with.empty()) {
    write_named_links(json, problem, "tied_with", worth.tied_with);
    json.field("tied_gain", worth.tied_gain);
  }
  if (!worth.stage_gains.empty()) json.field("stage_gains", worth.stage_gains);
  if (worth.level_gain) {
    json.key("level_gain").begin_object();
    json.field("objective", worth.level_gain->stage + 1);
    json.field("rank", worth.level_gain->rank + 1);
    json.field("gain", worth.level_gain->gain);
    json.end();
  }
  json.end();
}

void write_next_step(JsonWriter& json, const Result& result, const NextStep& step) {
  const Problem& problem = result.problem;
  write_spec_limit(json.begin_object(), result, step);
  json.field(step.link ? "capacity" : step.policy ? "bound" : "budget", step.limit);
  json.field("verdict", verdict_name(step.verdict));
  if (step.verdict == StepVerdict::Helps) {
    json.field("objective", step.change.stage + 1);
    json.field("rank", step.change.rank + 1);
    json.field("before", step.change.before);
    json.field("after", step.change.after);
    json.field("values", step.values);
    json.field("optimal", step.optimal);
    if (step.is_budget()) json.field("least", step.least);
    json.key("purchases").begin_array();
    for (LinkId id = 0; id < step.links.size(); ++id) {
      const LinkAllocation& use = step.links[id];
      const LinkAllocation& now = result.allocation.links[id];
      if (use.modules == now.modules && reaches(use.cost, now.cost) && reaches(now.cost, use.cost)) continue;
      json.begin_object().field("link", problem.links[id].name);
      json.field("size", use.size);
      json.field("modules", use.modules);
      json.field("cost", use.cost);
      json.end();
    }
    json.end();
  }
  json.end();
}

}  // namespace

void write_upgrades(JsonWriter& json, const Result& result) {
  const Upgrades& upgrades = result.findings.upgrades;
  json.key("upgrades").begin_array(JsonWriter::Layout::LineEach);
  for (const Worth& worth : upgrades.links) write_worth(json, result, worth);
  json.end();
  json.key("limit_upgrades").begin_array(JsonWriter::Layout::LineEach);
  for (const Worth& worth : upgrades.policies) write_worth(json, result, worth);
  json.end();
  json.key("budget_worth");
  upgrades.budget ? write_worth(json, result, *upgrades.budget) : json.null();
  if (!result.findings.next_steps) return json.key("next_steps").null();
  json.key("next_steps").begin_array(JsonWriter::Layout::LineEach);
  for (const NextStep& step : *result.findings.next_steps) write_next_step(json, result, step);
  json.end();
}

}  // namespace fairc
