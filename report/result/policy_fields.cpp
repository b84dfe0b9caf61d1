#include "report/result/policies.hpp"

namespace fairc {

void write_policy_name(JsonWriter& json, const Problem& problem, const PolicyLimit& limit) {
  json.field("kind", policy_kind_name(limit.kind));
  json.field("name", policy_owner(problem, limit));
}

void write_hold(JsonWriter& json, const Result& result, const Hold& hold) {
  const Problem& problem = result.problem;
  json.key("held_by").begin_array();
  for (const HoldReason reason : hold.reasons) json.value(reason_name(reason));
  json.end();
  json.key("holding_links").begin_array();
  for (const LinkId link : hold.links) json.value(problem.links[link].name);
  json.end();
  if (hold.policies.empty() && hold.closed_nodes.empty()) return;
  json.key("holding_limits").begin_array();
  for (const PolicyId id : hold.policies) {
    write_policy_name(json.begin_object(), problem, result.findings.policies[id]);
    json.end();
  }
  for (const NodeId node : hold.closed_nodes) {
    json.begin_object().field("kind", "transit");
    json.field("name", problem.nodes[node].name);
    json.end();
  }
  json.end();
}

void write_policies(JsonWriter& json, const Result& result) {
  const Findings& findings = result.findings;
  json.key("parties").begin_array(JsonWriter::Layout::LineEach);
  for (const PartyResult& party : findings.parties) {
    if (party.party.kind == PartyKind::Demand) continue;
    json.begin_object().field("objective", party.stage ? std::optional(*party.stage + 1) : std::nullopt);
    json.field("kind", party_kind_name(party.party.kind));
    json.field("name", party_name(result.problem, party.party));
    json.field("demands", party.party.members.size());
    json.field("weight", party.weight);
    json.field("volume", party.volume);
    json.field("rate", party.rate);
    json.field("outcome", party.outcome);
    write_hold(json, result, party.hold);
    json.end();
  }
  json.end();
  json.key("limits").begin_array(JsonWriter::Layout::LineEach);
  for (PolicyId id = 0; id < findings.policies.size(); ++id) {
    const PolicyState& state = findings.policies[id];
    write_policy_name(json.begin_object(), result.problem, state);
    json.field("bound", state.bound);
    json.field("use", state.use);
    json.field("reached", state.binding);
    json.field("price", findings.policy_price(id));
    if (state.scenario) json.field("scenario", scenario_name(result.problem, *state.scenario));
    json.end();
  }
  json.end();
}

}  // namespace fairc
