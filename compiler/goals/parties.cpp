#include "compiler/goals/parties.hpp"

#include <map>

namespace fairc {
namespace {

std::uint32_t party_id(const Demand& demand, PartyKind kind) {
  switch (kind) {
    case PartyKind::Group: return *demand.group;
    case PartyKind::Class: return *demand.traffic_class;
    case PartyKind::Source: return demand.from;
    default: return demand.to;
  }
}

}  // namespace

double Party::total(std::span<const double> rates) const {
  double sum = 0;
  for (const Member& member : members) sum += member.connections * rates[member.demand];
  return sum;
}

std::vector<Party> parties_of(const Problem& problem, const Stage& stage) {
  std::map<std::uint32_t, std::vector<Party::Member>> members;
  for (const DemandId id : stage.demands) {
    const Demand& demand = problem.demands[id];
    members[party_id(demand, stage.per)].push_back({id, static_cast<double>(demand.connections)});
  }
  std::vector<Party> parties;
  parties.reserve(members.size());
  for (auto& [id, own] : members) parties.push_back({stage.per, id, std::move(own)});
  return parties;
}

std::vector<Party> whole_groups(const Problem& problem) {
  Stage stage{.per = PartyKind::Group};
  for (DemandId id = 0; id < problem.demands.size(); ++id) {
    if (problem.demands[id].group) stage.demands.push_back(id);
  }
  return parties_of(problem, stage);
}

const std::string& party_name(const Problem& problem, const Party& party) {
  if (party.kind == PartyKind::Group) return problem.groups[party.id].name;
  return party.kind == PartyKind::Class ? problem.classes[party.id].name : problem.nodes[party.id].name;
}

Demand as_demand(const Problem& problem, const Party& party) {
  Demand whole{.name = party_name(problem, party), .volume = 0};
  for (const auto& [id, connections] : party.members) {
    const std::optional<double>& own = problem.demands[id].volume;
    whole.volume = whole.volume && own ? std::optional(*whole.volume + connections * *own) : std::nullopt;
  }
  if (party.kind != PartyKind::Group) return whole;
  const Group& group = problem.groups[party.id];
  whole.weight = group.weight;
  whole.reservation = group.reservation;
  whole.aspiration = group.aspiration;
  whole.utility = group.utility;
  whole.where = group.where;
  return whole;
}

}  // namespace fairc
