// The checks that need a whole stage or the whole Problem.
#include "compiler/frontend/outcome_needs.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "compiler/problem/goals.hpp"
#include "compiler/routing/route_catalog.hpp"

namespace fairc {
namespace {

struct StageAudit {
  const Stage& stage;
  const Lowering& lowering;

  /// Reports "demand D FAULT" for the first demand for which `holds` is false. Returns whether there is none.
  template <class Test>
  bool require(Test holds, std::string_view fault, std::string hint, Code code = Code::MissingAttribute) const {
    const auto fails = [&](DemandId id) {
      return !lowering.faulty_demands[id] && !holds(lowering.problem.demands[id]);
    };
    const auto first = std::ranges::find_if(stage.demands, fails);
    if (first == stage.demands.end()) return true;
    const Demand& demand = lowering.problem.demands[*first];
    const auto count = std::ranges::count_if(stage.demands, fails);
    lowering.diagnostics.add({code,
                              demand.where,
                              fmt::format("demand {} {}{}", in_quotes(demand.name), fault,
                                          count > 1 ? fmt::format(" ({} demands in all)", count) : ""),
                              std::move(hint),
                              {{stage.where, "for this objective"}}});
    return false;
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
                       "set the rates at which its achievement is 0 and 1, on the demand or its class") &&
         audit.require(has_delay_levels,
                       "has a delay_weight, so it needs a positive volume, a delay_reservation and a delay_aspiration",
                       "set them on the demand or its class");
}

void check_chord_needs(const StageAudit& audit) {
  const std::optional<double> penalty = audit.stage.outcome.penalty;
  if (!penalty) {
    audit.require([](const Demand& demand) { return demand.minimum > 0; },
                  "needs a positive minimum for 'achievement(n)'",
                  "set one, or write achievement(n, M) for the value -M at the minimum");
    return;
  }
  const auto rises = [&](const Demand& demand) {
    return demand.minimum >= *demand.reservation || -*penalty <= achievement_curve(demand).value(*demand.reservation);
  };
  audit.require(rises, "has an achievement below -M at its reservation, so its broken line would fall",
                "choose a larger M", Code::WrongOrder);
}

void check_achievement_tops(const Lowering& lowering) {
  const Problem& problem = lowering.problem;
  std::vector<double> tops;
  for (const Stage& stage : problem.stages) {
    if (stage.minimizes_cost || stage.outcome.kind != OutcomeKind::AchievementPieces) continue;
    if (tops.empty()) tops = achievement_tops(problem);
    const auto has_top = [&](const Demand& demand) { return tops[&demand - problem.demands.data()] < kUnlimited; };
    StageAudit{stage, lowering}.require(has_top, "has no top for the broken line of 'achievement(n)'",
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
    const bool limited = demand.max_hops || demand.max_delay < kUnlimited;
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

void check_outcome_needs(const Stage& stage, Lowering& lowering) {
  const StageAudit audit{stage, lowering};
  switch (stage.outcome.kind) {
    case OutcomeKind::Share:
      audit.require(has_positive_volume, "needs a positive volume for 'share'",
                    "set 'volume' on the demand or its class");
      break;
    case OutcomeKind::Utility:
      audit.require([](const Demand& demand) { return !demand.utility.empty(); }, "has no utility",
                    "set utility = [(RATE, VALUE), ...] on the demand or its class");
      break;
    case OutcomeKind::Achievement: check_achievement_needs(audit); break;
    case OutcomeKind::AchievementPieces:
      if (check_achievement_needs(audit)) check_chord_needs(audit);
      lowering.has_room_for(stage.demands.size() * stage.outcome.pieces, stage.where);
      break;
    default: break;
  }
}

void check_routes(const Lowering& lowering) {
  warn_of_cut_off_demands(lowering);
  check_achievement_tops(lowering);
}

}  // namespace fairc
