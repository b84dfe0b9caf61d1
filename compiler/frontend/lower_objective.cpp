#include <algorithm>
#include <array>
#include <utility>

#include <fmt/core.h>

#include "compiler/frontend/lowering.hpp"
#include "compiler/frontend/outcome_needs.hpp"
#include "compiler/frontend/scenario_checks.hpp"
#include "compiler/frontend/stage_aggregate.hpp"
#include "grammar/syntax/tokens.hpp"

namespace fairc {
namespace {

// In the order of OutcomeKind. The arguments of `achievement` make it AchievementPieces.
constexpr std::array<std::string_view, 7> kOutcomeNames{"rate",  "throughput",  "share",  "log",
                                                        "alpha", "achievement", "utility"};

/// Lowers one `maximize`. Its functions return whether their part was valid.
class StageLowering {
 public:
  StageLowering(const syntax::Stage& written, Lowering& lowering)
      : written_(written), lowering_(lowering), problem_(lowering.problem), diagnostics_(lowering.diagnostics) {}

  std::optional<Stage> run() {
    stage_.where = written_.where;
    AggregateLowering aggregate(written_.aggregate, stage_, lowering_);
    const bool aggregate_valid = aggregate.read();
    const bool outcome_valid = read_outcome() && read_divisor();
    const bool time_valid = read_time();
    if (!read_party() || !read_cover() || !leave_out_strays()) return std::nullopt;
    const StageParties parties(stage_, lowering_);
    if (outcome_valid) check_outcome_needs(parties, lowering_);
    if (!aggregate_valid || !outcome_valid || !time_valid || !aggregate.fit(parties.size())) return std::nullopt;
    check_weights(parties, written_.aggregate.name, lowering_);
    const std::string per_text =
        stage_.per == PartyKind::Demand ? "" : fmt::format(" per {}", party_kind_name(stage_.per));
    stage_.text =
        fmt::format("maximize {} of {}{}{}{}", aggregate.text(), outcome_text_, per_text, over_text_, time_text_);
    return std::move(stage_);
  }

 private:
  bool read_outcome() {
    const syntax::Call& call = written_.outcome;
    const auto position = choose_word(call.name, "outcome", kOutcomeNames, diagnostics_);
    if (!position) return false;
    stage_.outcome.kind = call.name.text == "utility" ? OutcomeKind::Utility : static_cast<OutcomeKind>(*position);
    outcome_text_ = call.name.text;
    switch (stage_.outcome.kind) {
      case OutcomeKind::Log: return read_log(call);
      case OutcomeKind::Alpha:
        return has_arguments(call, 1, 1, "alpha(A)", diagnostics_) && read_alpha(arguments_of(call)[0]);
      case OutcomeKind::Achievement:
        return call.arguments.empty() ||
               (has_arguments(call, 1, 2, "achievement, achievement(N) or achievement(N, M)", diagnostics_) &&
                read_pieces(arguments_of(call)));
      default: return has_arguments(call, 0, 0, call.name.text, diagnostics_);
    }
  }

  bool read_divisor() {
    if (written_.divisor.text.empty()) return true;
    stage_.outcome.per_weight = stage_.outcome.kind == OutcomeKind::Rate || stage_.outcome.kind == OutcomeKind::Share;
    outcome_text_ += " / weight";
    if (!stage_.outcome.per_weight) {
      diagnostics_.add(Code::WrongShape, written_.divisor.where, "only 'rate' and 'share' can be divided by the weight",
                       "'sum', 'worst(P%)' and 'wowa' count the weights with any outcome");
    }
    return stage_.outcome.per_weight;
  }

  bool read_party() {
    if (written_.party.text.empty()) return true;
    const auto kind = choose<PartyKind>(written_.party, "party", kPartyKindNames, diagnostics_);
    stage_.per = kind.value_or(PartyKind::Demand);
    return kind.has_value();
  }

  bool read_time() {
    const std::string_view word = written_.time.text;
    stage_.when_intact = !written_.intact.text.empty();
    if (word == "at") time_text_ = " at worst";
    if (word == "on") {
      stage_.time = TimeMeasure::OnAverage;
      time_text_ = " on average";
    }
    if (word == "in" && !read_worst_time(written_.time_part[0])) return false;
    if (stage_.when_intact) time_text_ += " when intact";
    return check_time_measure(stage_, written_, lowering_);
  }

  bool read_worst_time(const syntax::Value& value) {
    Evaluator& evaluator = lowering_.evaluator;
    const auto part = evaluator.number(value, {Measure::Fraction, Domain::Least::AboveZero, 1}, "the part of the time");
    if (!part) return false;
    if (*part == 1 && !evaluator.uses_percent(value)) {
      diagnostics_.add(Code::WrongShape, value.where, "a part of 1 is all of the time",
                       "write 'in worst 1%' for a hundredth of it, or 'on average' for all");
      return false;
    }
    // The text is a spec too, and must give the same number.
    const double percent = nearest_decimal(100 * *part);
    stage_.time = TimeMeasure::InWorstPart;
    stage_.worst_time = percent / 100;
    time_text_ = fmt::format(" in worst {}%", percent);
    return true;
  }

  bool read_log(const syntax::Call& call) {
    outcome_text_ = "log(rate)";
    if (arguments_of(call).size() == 1 && arguments_of(call)[0].text == "rate") return true;
    diagnostics_.add(Code::WrongShape, call.name.where, "'log' is written as: log(rate)");
    return false;
  }

  bool read_alpha(const syntax::Value& argument) {
    const auto alpha = lowering_.evaluator.number(argument, {}, "alpha");
    stage_.outcome.alpha = alpha.value_or(0);
    outcome_text_ += fmt::format("({})", stage_.outcome.alpha);
    return alpha.has_value();
  }

  bool read_pieces(std::span<const syntax::Value> arguments) {
    Outcome& outcome = stage_.outcome;
    const auto pieces = lowering_.evaluator.number(arguments[0], whole_number(limits::kPieces), "the number of pieces");
    if (arguments.size() > 1) {
      outcome.penalty = lowering_.evaluator.number(arguments[1], {.least = Domain::Least::AboveZero}, "the penalty M");
    }
    if (!pieces || (arguments.size() > 1 && !outcome.penalty)) return false;
    outcome.kind = OutcomeKind::AchievementPieces;
    outcome.pieces = static_cast<std::uint32_t>(*pieces);
    outcome_text_ += outcome.penalty ? fmt::format("({}, {})", outcome.pieces, *outcome.penalty)
                                     : fmt::format("({})", outcome.pieces);
    return true;
  }

  /// False also where the demands are not all known, for an earlier error.
  bool read_cover() {
    std::vector<bool> covered(problem_.classes.size());
    bool known = true;
    for (const syntax::Name& name : written_.over) {
      const NameTable::Entry* entry = lowering_.classes.resolve(name);
      known = known && entry != nullptr;
      if (entry == nullptr || covered[entry->id]) continue;
      covered[entry->id] = true;
      stage_.over.push_back(entry->id);
      over_text_ += (over_text_.empty() ? " over " : ", ") + syntax::spelled_name(name.text);
    }
    for (DemandId id = 0; id < problem_.demands.size(); ++id) {
      const std::optional<ClassId> traffic_class = problem_.demands[id].traffic_class;
      if (written_.over.empty() || (traffic_class && covered[*traffic_class])) stage_.demands.push_back(id);
      if (!written_.over.empty() && !traffic_class && lowering_.faulty_demands[id]) known = false;
    }
    if (!known || !lowering_.spec.complete() || problem_.demands.empty()) return false;
    if (stage_.demands.empty()) {
      diagnostics_.add(
          Code::NoDemands, written_.over[0].where, "this objective covers no demands",
          fmt::format("put a demand in the class with {{ class = {} }}", syntax::spelled_name(written_.over[0].text)));
    }
    return !stage_.demands.empty() && lowering_.has_room_for(stage_.demands.size(), written_.where);
  }

  /// Takes out the demands that belong to no party.
  bool leave_out_strays() {
    if (stage_.per != PartyKind::Group && stage_.per != PartyKind::Class) return true;
    const auto is_stray = [&](DemandId id) {
      return stage_.per == PartyKind::Group ? !problem_.demands[id].group : !problem_.demands[id].traffic_class;
    };
    const auto may_be_misread = [&](DemandId id) { return is_stray(id) && lowering_.faulty_demands[id]; };
    if (std::ranges::any_of(stage_.demands, may_be_misread)) return false;
    const auto first = std::ranges::find_if(stage_.demands, is_stray);
    if (first == stage_.demands.end()) return true;
    const Demand& stray = problem_.demands[*first];
    const std::size_t count = std::erase_if(stage_.demands, is_stray);
    const std::string_view noun = party_kind_name(stage_.per);
    const std::string hint = fmt::format("put a demand in a {0} with {{ {0} = NAME }}", noun);
    if (stage_.demands.empty()) {
      diagnostics_.add(Code::NoDemands, written_.party.where,
                       fmt::format("none of this objective's demands has a {}", noun), hint);
      return false;
    }
    diagnostics_.add({Code::NoParty,
                      written_.party.where,
                      fmt::format("demand {} has no {}, so this objective leaves it out{}", in_quotes(stray.name), noun,
                                  count > 1 ? fmt::format(" ({} demands in all)", count) : ""),
                      hint,
                      {{stray.where, "the demand is stated here"}}});
    return true;
  }

  const syntax::Stage& written_;
  Lowering& lowering_;
  const Problem& problem_;
  Diagnostics& diagnostics_;
  Stage stage_;
  std::string outcome_text_;
  std::string over_text_;
  std::string time_text_;
};

/// The first stage may pass the capacities, so that it can say by how much they fall short.
void lift_capacities(Problem& problem) {
  for (Link& link : problem.links) {
    if (link.has_utilization()) link.lifted_capacity = std::exchange(link.capacity, kUnlimited);
  }
}

Stage utilization_stage(Location where, Lowering& lowering) {
  if (std::ranges::none_of(lowering.problem.links, &Link::has_utilization) && !lowering.diagnostics.has_errors()) {
    lowering.diagnostics.add(Code::NoEffect, where,
                             "no link has a finite, positive capacity, so without --design the utilization is 0",
                             "utilization is a link's load over its 'capacity'");
  }
  return {.text = "minimize utilization", .minimizes_utilization = true, .where = where};
}

}  // namespace

void lower_objective(Lowering& lowering, const syntax::Statement* statement, bool required) {
  const bool all_known = lowering.spec.complete() && !lowering.diagnostics.has_errors();
  if (statement == nullptr) {
    if (!all_known) return;
    const std::vector<syntax::Statement>& written = lowering.spec.files.front().tree.statements;
    const Location end = written.empty() ? Location{0, 1, 1} : written.back().where;
    lowering.diagnostics.add(required ? Code::NoObjective : Code::NothingToSolve, end,
                             "the spec ends without an objective",
                             "add a line such as 'maximize leximin of rate' or 'minimize cost'");
    return;
  }
  if (all_known && lowering.problem.demands.empty()) {
    lowering.diagnostics.add(required ? Code::NoDemands : Code::NothingToSolve, statement->where,
                             "the spec has no demands",
                             "add a line such as 'demand A -> B', or 'demand * -> *' for every pair");
  }
  for (const syntax::Stage& written : std::get<syntax::Objective>(statement->head).stages) {
    if (written.aim == syntax::Stage::Aim::Utilization) {
      if (lowering.problem.stages.empty()) lift_capacities(lowering.problem);
      lowering.problem.stages.push_back(utilization_stage(written.where, lowering));
    } else if (written.aim == syntax::Stage::Aim::Cost) {
      lowering.problem.stages.push_back({.text = "minimize cost", .minimizes_cost = true, .where = written.where});
    } else if (std::optional<Stage> stage = StageLowering(written, lowering).run()) {
      lowering.problem.stages.push_back(*std::move(stage));
    }
    if (lowering.diagnostics.full() || lowering.list_entries > limits::kListEntries) return;
  }
}

}  // namespace fairc
