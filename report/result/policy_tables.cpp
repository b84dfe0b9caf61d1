#include <algorithm>

#include <fmt/core.h>

#include "report/result/phrases.hpp"
#include "report/result/plan.hpp"
#include "report/result/policies.hpp"
#include "report/result/tables.hpp"
#include "report/writers/numbers.hpp"
#include "runtime/verify/party_numbers.hpp"

namespace fairc {
namespace {

const std::string& name_of_party(const Problem& problem, const PartyResult& party) {
  return party_name(problem, party.party.kind, party.party.id);
}

std::string party_hold_text(const Result& result, const PartyResult& party) {
  Hold hold = party.hold;
  const bool capped = party.party.members.size() > 1 && std::erase(hold.reasons, HoldReason::Maximum) > 0;
  const std::string rest = describe(result.problem, result.findings.policies, hold);
  if (!capped) return rest == "its maximum" && party.party.kind != PartyKind::Demand ? "its demand's maximum" : rest;
  return rest.empty() ? "its demands' maximums" : "a demand's maximum and " + rest;
}

PartyTable table_of_parties(const Result& result, std::vector<const PartyResult*> parties, std::size_t most_in_order) {
  const Problem& problem = result.problem;
  const std::optional<std::size_t> position = parties.front()->stage;
  const Stage* stage = position ? &problem.stages[*position] : nullptr;
  const OutcomeKind kind = stage != nullptr ? plain_kind(stage->outcome) : OutcomeKind::Rate;
  const bool shown_anyway = kind == OutcomeKind::Rate || kind == OutcomeKind::Throughput || kind == OutcomeKind::Share;
  const bool outcomes = stage != nullptr && (stage->outcome.per_weight || !shown_anyway || problem.has_scenarios());
  const bool sets = parties.front()->party.kind != PartyKind::Demand;
  const bool weights = std::ranges::any_of(parties, [](const PartyResult* party) { return party->weight != 1; });
  PartyTable made{stage == nullptr             ? "Groups"
                  : problem.stages.size() == 1 ? "Parties"
                                               : fmt::format("Parties of objective {}", *position + 1),
                  {.columns = {{std::string(party_kind_name(parties.front()->party.kind))},
                               {"demands", true},
                               {"weight", true},
                               {"total rate" + in_first_scenario(result), true},
                               {"of volume", true},
                               {outcomes ? outcome_name(*stage) + time_phrase(problem, *stage) : "", true},
                               {"held back by"}}}};
  if (parties.size() > most_in_order)
    std::ranges::stable_sort(parties, {},
                             [](const PartyResult* party) { return party->outcome.value_or(party->rate); });
  for (const PartyResult* party : parties) {
    made.table.rows.push_back(
        {name_of_party(problem, *party), sets ? format_number(party->party.members.size()) : "",
         weights ? format_number(party->weight) : "", sets ? format_rate(party->rate, problem.unit) : "",
         sets && party->volume > 0.0 ? format_percent(party->rate / *party->volume) : "",
         outcomes ? outcome_text(problem, kind, *party->outcome) : "", sets ? party_hold_text(result, *party) : ""});
  }
  if (problem.has_scenarios()) {  // The party's number comes before what describes one scenario
    const auto bring_forward = [](auto& cells) {
      std::rotate(cells.begin() + 3, cells.begin() + 5, cells.begin() + 6);
    };
    made.table.columns.back().title = "held back there by";
    bring_forward(made.table.columns);
    std::ranges::for_each(made.table.rows, bring_forward);
  }
  made.table.drop_empty_columns();
  return made;
}

}  // namespace

std::vector<PartyTable> party_tables(const Result& result, std::size_t most_in_order) {
  std::vector<PartyTable> tables;
  const std::vector<PartyResult>& all = result.findings.parties;
  std::vector<const PartyResult*> of_stage;
  for (std::size_t i = 0; i < all.size(); ++i) {
    of_stage.push_back(&all[i]);
    if (i + 1 == all.size() || all[i + 1].stage != all[i].stage)
      tables.push_back(table_of_parties(result, std::exchange(of_stage, {}), most_in_order));
  }
  return tables;
}

Table limit_table(const Result& result) {
  const Problem& problem = result.problem;
  const std::vector<PolicyState>& states = result.findings.policies;
  std::vector<PolicyId> order = all_ids(states.size());
  std::ranges::stable_partition(order, [&](PolicyId id) { return states[id].binding; });
  Table table{
      .columns = {{"limit"}, {"bound", true}, {"comes to", true}, {"of bound", true}, {"state"}, {"tightest in"}}};
  for (const PolicyId id : order) {
    const PolicyState& state = states[id];
    const auto amount = [&](double value) {
      return state.is_of_money(problem) ? format_number(value) : format_rate(value, problem.unit);
    };
    table.rows.push_back({policy_phrase(problem, state), amount(state.bound), amount(state.use),
                          state.bound > 0 ? format_percent(state.use / state.bound) : "",
                          state.binding ? "reached" : "",
                          state.scenario ? scenario_name(problem, *state.scenario) : ""});
  }
  table.drop_empty_columns();
  return table;
}

void write_party_rows(CsvWriter& csv, const Result& result) {
  csv.header({"objective", "kind", "name", "demands", "weight", "rate", "outcome", "volume", "held_by", "unit"});
  for (const PartyResult& party : result.findings.parties) {
    csv.number(party.stage ? std::optional<double>(*party.stage + 1) : std::nullopt);
    csv.text(party_kind_name(party.party.kind)).text(name_of_party(result.problem, party));
    csv.number(party.party.members.size()).number(party.weight).number(party.rate).number(party.outcome);
    csv.number(party.volume).text(party_hold_text(result, party)).text(result.problem.unit).end_row();
  }
}

void write_limit_rows(CsvWriter& csv, const Result& result) {
  const Problem& problem = result.problem;
  csv.header({"kind", "name", "bound", "use", "state", "price", "unit"}, problem.has_scenarios(), {"scenario"});
  for (PolicyId id = 0; id < result.findings.policies.size(); ++id) {
    const PolicyState& state = result.findings.policies[id];
    csv.text(policy_kind_name(state.kind)).text(policy_owner(problem, state)).number(state.bound).number(state.use);
    csv.text(state.binding ? "reached" : "").number(result.findings.policy_price(id));
    csv.text(state.is_of_money(problem) ? "" : problem.unit);
    if (problem.has_scenarios()) csv.text(state.scenario ? scenario_name(problem, *state.scenario) : "");
    csv.end_row();
  }
}

}  // namespace fairc
