// Groups. A name is enough to make one, and the Problem keeps those that have demands.
#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "compiler/frontend/demand_settings.hpp"
#include "compiler/frontend/group_volumes.hpp"
#include "compiler/frontend/lowering.hpp"

namespace fairc {
namespace {

/// What a group's `%` and `connections` refer to.
struct GroupTotals {
  GroupId mention = 0;  ///< Its id in Lowering::groups
  std::int64_t connections = 0;
  std::optional<double> volume = 0;
  bool has_faulty_demand = false;
};

/// Numbers the groups that have demands in the order of their first demands.
std::vector<GroupTotals> number_groups(Lowering& lowering, std::vector<std::optional<GroupId>>& ids) {
  std::vector<GroupTotals> groups;
  for (DemandId id = 0; id < lowering.problem.demands.size(); ++id) {
    Demand& demand = lowering.problem.demands[id];
    if (!demand.group) continue;
    std::optional<GroupId>& own = ids[*demand.group];
    if (!own) {
      own = static_cast<GroupId>(groups.size());
      groups.push_back({*demand.group});
    }
    demand.group = own;
    GroupTotals& totals = groups[*own];
    totals.connections += demand.connections;
    totals.volume = totals.volume && demand.volume
                        ? std::optional(*totals.volume + static_cast<double>(demand.connections) * *demand.volume)
                        : std::nullopt;
    totals.has_faulty_demand = totals.has_faulty_demand || lowering.faulty_demands[id];
  }
  return groups;
}

void warn_of_empty_group(const syntax::Name& name, bool suggests, Lowering& lowering) {
  Suggestion suggestion(name.text);
  for (std::size_t i = 0; suggests && i < lowering.problem.groups.size(); ++i)
    suggestion.consider(lowering.problem.groups[i].name);
  lowering.diagnostics.add(Code::NoEffect, name.where,
                           fmt::format("group {} has no demands, so it has no effect", in_quotes(name.text)),
                           suggestion.hint("put a demand in it with { group = NAME }"));
}

}  // namespace

GroupId group_named(const syntax::Name& name, Lowering& lowering) {
  if (const NameTable::Entry* entry = lowering.groups.find(name.text)) return entry->id;
  const auto id = static_cast<GroupId>(lowering.problem.groups.size());
  lowering.groups.declare(name, id);
  lowering.problem.groups.push_back({.name = std::string(name.text), .where = name.where});
  return id;
}

void lower_groups(Lowering& lowering) {
  std::vector<Group>& groups = lowering.problem.groups;
  Amendments amendments;
  lowering.spec.for_each<syntax::Group>([&](const syntax::Group& written, const PlacedStatement& placed) {
    if (!written.name.text.empty()) {
      const GroupId id = group_named(written.name, lowering);
      groups[id].where = placed.statement->where;
    }
    amendments.add(written.name, placed, lowering.groups, lowering);
  });
  if (groups.empty()) return;

  std::vector<Group> mentioned = std::exchange(groups, {});
  std::vector<std::optional<GroupId>> ids(mentioned.size());
  const std::vector<GroupTotals> all_totals = number_groups(lowering, ids);
  for (const GroupTotals& totals : all_totals) {
    Group& group = groups.emplace_back(std::move(mentioned[totals.mention]));
    const bool valid =
        !totals.has_faulty_demand &&
        apply_group_settings(amendments.of(totals.mention), totals.connections, totals.volume, group, lowering);
    lowering.faulty_groups.push_back(!valid);
  }

  if (!lowering.spec.complete() || lowering.diagnostics.has_errors()) return;
  const std::vector<std::vector<ScenarioVolume>> extremes = extreme_group_volumes(lowering.problem);
  for (GroupId id = 0; id < groups.size(); ++id) {
    const auto holds_at = [&](ScenarioVolume at) {
      return check_group_at(amendments.of(all_totals[id].mention), groups[id], at, lowering);
    };
    lowering.faulty_groups[id] = !std::ranges::all_of(extremes[id], holds_at);
  }

  std::size_t warnings = 0;
  lowering.spec.for_each<syntax::Group>([&](const syntax::Group& written, const PlacedStatement& /*placed*/) {
    if (written.name.text.empty() || ids[lowering.groups.find(written.name.text)->id]) return;
    warn_of_empty_group(written.name, warnings++ < limits::kWarningsShown, lowering);
  });
}

}  // namespace fairc
