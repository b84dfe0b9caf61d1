// The checks that need a whole stage or the whole Problem.
#include "compiler/frontend/outcome_needs.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/core.h>

#include "compiler/goals/goals.hpp"
#include "compiler/routing/route_catalog.hpp"

namespace fairc {
namespace {

struct StageAudit {
  const StageParties& parties;
  const Lowering& lowering;
  const Stage& stage = parties.stage();

  /// Where a party's attributes are set.
  [[nodiscard]] std::string_view owner() const {
    return stage.per == PartyKind::Demand ? "the demand or its class" : "the group";
  }

  /// Reports "demand D FAULT" for the first party for which `holds` is false. Returns whether there is none.
  template <class Test>
  bool require(Test holds, std::string_view fault, std::string hint, Code code = Code::MissingAttribute) const {
    const Demand* first = nullptr;
    std::size_t count = 0;
    for (std::size_t i = 0; i < parties.size(); ++i) {
      if (!parties.is_faulty(i) && !holds(parties[i]) && ++count == 1) first = &parties[i];
    }
    if (first == nullptr) return true;
    const std::string_view noun = party_kind_name(stage.per);
    const char* plural = stage.per == PartyKind::Class ? "es" : "s";
    lowering.diagnostics.add({code,
                              first->where,
                              fmt::format("{} {} {}{}", noun, in_quotes(first->name), fault,
                                          count > 1 ? fmt::format(" ({} {}{} in all)", count, noun, plural) : ""),
                              std::move(hint),
                              {{stage.where, "for this objective"}}});
    return false;
  }

  /// Whether it holds of a demand at both ends of the range of its volume.
  template <class Test>
  bool at_any_volume(const Demand& demand, Test holds) const {
    if (lowering.volume_ranges.empty()) return holds(demand);
    const VolumeRange& range = lowering.volume_ranges[&demand - lowering.problem.demands.data()];
    return std::ranges::all_of(std::array{range.least, range.most}, [&](const std::optional<ScenarioVolume>& end) {
      Demand moved = demand;
      if (end) set_volume(moved, end->volume);
      return holds(moved);
    });
  }
};

bool has_positive_volume(const Demand& demand) { return demand.volume > 0.0; }

bool check_achievement_needs(const StageAudit& audit) {
  const auto has_levels = [](const Demand& demand) { return demand.reservation && demand.aspiration; };
  const auto has_delay_levels = [](const Demand& demand) {
    return demand.delay_weight == 0 ||
           (has_positive_volume(demand) && demand.delay_reservation && demand.delay_aspiration);
  };
  return audit.require(has_levels, "needs both a reservation and an aspiration for 'achievement'",
                       fmt::format("set the rates at which its achievement is 0 and 1, on {}", audit.owner())) &&
         audit.require(has_delay_levels,
                       "has a delay_weight, so it needs a positive volume, a delay_reservation and a delay_aspiration",
                       "set them on the demand or its class");
}

void check_chord_needs(const StageAudit& audit) {
  const std::optional<double> penalty = audit.stage.outcome.penalty;
  const bool fails = !audit.lowering.problem.outages.empty() && !audit.stage.when_intact;
  const auto start = [&](const Demand& demand) {
    return fails ? std::min(demand.minimum, demand.failure_minimum.value_or(kUnlimited)) : demand.minimum;
  };
  const auto always = [&](auto holds) {
    return [&audit, holds](const Demand& demand) { return audit.at_any_volume(demand, holds); };
  };
  if (!penalty) {
    const std::string hint = "set one, or write achievement(n, M) for the value -M at the minimum";
    if (audit.require(always([](const Demand& demand) { return demand.minimum > 0; }),
                      "needs a positive minimum for 'achievement(n)'", hint)) {
      audit.require(always([&](const Demand& demand) { return start(demand) > 0; }),
                    "needs a positive failure_minimum for 'achievement(n)'", hint);
    }
    return;
  }
  const auto rises = [&](const Demand& demand) {
    return start(demand) >= *demand.reservation || -*penalty <= achievement_curve(demand).value(*demand.reservation);
  };
  audit.require(always(rises), "has an achievement below -M at its reservation, so its broken line would fall",
                "choose a larger M", Code::WrongOrder);
}

bool suits_parties(const Stage& stage, Diagnostics& diagnostics) {
  const OutcomeKind kind = stage.outcome.kind;
  if (stage.per == PartyKind::Demand) return true;
  if (kind == OutcomeKind::AchievementPieces) {
    diagnostics.add(Code::UnfitOutcome, stage.where, "'achievement(n)' cannot go with 'per'",
                    "write 'achievement', or give each group a 'utility'");
    return false;
  }
  if (stage.per == PartyKind::Group || (kind != OutcomeKind::Achievement && kind != OutcomeKind::Utility)) return true;
  diagnostics.add(
      Code::UnfitOutcome, stage.where,
      fmt::format("a {} has no {}", party_kind_name(stage.per),
                  kind == OutcomeKind::Utility ? "utility of its own" : "levels of its own for 'achievement'"),
      "put the demands in groups, which have them, and write 'per group'");
  return false;
}

void check_achievement_tops(const Lowering& lowering) {
  const Problem& problem = lowering.problem;
  std::vector<double> tops;
  for (const Stage& stage : problem.stages) {
    if (stage.minimizes() || stage.outcome.kind != OutcomeKind::AchievementPieces) continue;
    if (tops.empty()) tops = achievement_tops(problem);
    const auto has_top = [&](const Demand& demand) { return tops[&demand - problem.demands.data()] < kUnlimited; };
    const StageParties parties(stage, lowering);
    StageAudit{parties, lowering}.require(has_top, "has no top for the broken line of 'achievement(n)'",
                                          "give it a maximum, or give the spec a budget and each of its paths a cost",
                                          Code::NoTop);
  }
}

void warn_of_cut_off_demands(const Lowering& lowering) {
  // Whether a demand has a path does not depend on the mode, and under `split` no routes need working out.
  Problem& problem = lowering.problem;
  const Routing routing = std::exchange(problem.routing, {});
  std::vector<DemandId> cut_off;
  {
    const RouteCatalog catalog(problem);
    for (DemandId id = 0; id < problem.demands.size(); ++id) {
      if (catalog.freedom(id) == Freedom::None) cut_off.push_back(id);
    }
  }
  problem.routing = routing;

  constexpr std::size_t kNamed = 5;
  for (std::size_t i = 0; i < std::min(cut_off.size(), kNamed); ++i) {
    const Demand& demand = problem.demands[cut_off[i]];
    const bool limited =
        demand.max_hops || demand.max_delay < kUnlimited || !std::ranges::all_of(problem.nodes, &Node::transit);
    const bool sums_up = i + 1 == kNamed && cut_off.size() > kNamed;
    lowering.diagnostics.add(Code::NoPath, demand.where,
                             fmt::format("demand {} has no {}path from {} to {}, so {}{}", in_quotes(demand.name),
                                         limited ? "admissible " : "", in_quotes(problem.nodes[demand.from].name),
                                         in_quotes(problem.nodes[demand.to].name),
                                         demand.minimum > 0 ? "its minimum cannot be met" : "its rate is 0",
                                         sums_up ? fmt::format(" ({} demands in all)", cut_off.size()) : ""));
  }
}

}  // namespace

StageParties::StageParties(const Stage& stage, const Lowering& lowering) : stage_(stage), lowering_(lowering) {
  if (stage.per == PartyKind::Demand) return;
  const auto is_reported = [&](const Party::Member& member) { return lowering.faulty_demands[member.demand]; };
  for (const Party& party : parties_of(lowering.problem, stage)) {
    const bool is_group = party.kind == PartyKind::Group;
    sets_.push_back(as_demand(lowering.problem, party));
    if (!is_group) sets_.back().where = lowering.problem.demands[party.members.front().demand].where;
    faulty_sets_.push_back(std::ranges::any_of(party.members, is_reported) ||
                           (is_group && lowering.faulty_groups[party.id]));
  }
}

void check_outcome_needs(const StageParties& parties, Lowering& lowering) {
  const StageAudit audit{parties, lowering};
  const Stage& stage = parties.stage();
  if (!suits_parties(stage, lowering.diagnostics)) return;
  switch (stage.outcome.kind) {
    case OutcomeKind::Share:
      audit.require(has_positive_volume, "needs a positive volume for 'share'",
                    stage.per == PartyKind::Demand
                        ? (lowering.problem.traffics.empty()
                               ? "set 'volume' on the demand or its class"
                               : "set 'volume' on the demand or its class, or list it in every traffic")
                        : "set 'volume' on each of its demands");
      break;
    case OutcomeKind::Utility:
      audit.require([](const Demand& demand) { return !demand.utility.empty(); }, "has no utility",
                    fmt::format("set utility = [(RATE, VALUE), ...] on {}", audit.owner()));
      break;
    case OutcomeKind::Achievement: check_achievement_needs(audit); break;
    case OutcomeKind::AchievementPieces:
      if (check_achievement_needs(audit)) check_chord_needs(audit);
      lowering.has_room_for(stage.demands.size() * stage.outcome.pieces, stage.where);
      break;
    default: break;
  }
}

void check_weights(const StageParties& parties, const syntax::Name& aggregate, Lowering& lowering) {
  const Stage& stage = parties.stage();
  const StageAudit audit{parties, lowering};
  if (stage.outcome.per_weight) {
    audit.require([](const Demand& demand) { return demand.weight > 0; }, "needs a positive weight for '/ weight'",
                  fmt::format("set one on {}", audit.owner()), Code::OutOfRange);
    return;
  }
  if (stage.aggregate == Aggregate::Sum) return;
  bool all_equal = true;
  for (std::size_t i = 1; all_equal && i < parties.size(); ++i) all_equal = parties[i].weight == parties[0].weight;
  const std::string_view noun = party_kind_name(stage.per);
  if (stage.aggregate == Aggregate::WorstPart || stage.aggregate == Aggregate::Wowa) {
    if (!all_equal || parties[0].weight > 0) return;
    lowering.diagnostics.add(Code::OutOfRange, aggregate.where,
                             fmt::format("'{}' needs a {} of positive weight", aggregate.text, noun),
                             fmt::format("set a weight on {}", audit.owner()));
  } else if (!all_equal) {
    lowering.diagnostics.add(
        Code::WeightsIgnored, aggregate.where,
        fmt::format("'{}' ignores the {}s' unequal weights", aggregate.text, noun),
        "'sum', 'worst(P%)' and 'wowa' count them, and so do 'rate / weight' and 'share / weight'");
  }
}

void check_routes(const Lowering& lowering) {
  warn_of_cut_off_demands(lowering);
  check_achievement_tops(lowering);
}

}  // namespace fairc
