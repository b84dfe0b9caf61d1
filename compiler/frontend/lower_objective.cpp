#include <algorithm>
#include <array>
#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "compiler/frontend/lowering.hpp"
#include "compiler/frontend/outcome_needs.hpp"
#include "grammar/syntax/tokens.hpp"

namespace fairc {
namespace {

// In the order of Aggregate and of OutcomeKind. The arguments of `achievement` make it AchievementPieces.
constexpr std::array<std::string_view, 5> kAggregateNames{"sum", "min", "worst", "owa", "leximin"};
constexpr std::array<std::string_view, 7> kOutcomeNames{"rate",  "throughput",  "share",  "log",
                                                        "alpha", "achievement", "utility"};

std::span<const syntax::Value> arguments_of(const syntax::Call& call) {
  return call.arguments.empty() ? std::span<const syntax::Value>() : call.arguments[0].items;
}

/// Lowers one `maximize`. Its functions return whether their part was valid.
class StageLowering {
 public:
  StageLowering(const syntax::Stage& written, Lowering& lowering)
      : written_(written), lowering_(lowering), problem_(lowering.problem), diagnostics_(lowering.diagnostics) {}

  std::optional<Stage> run() {
    stage_.where = written_.where;
    const bool aggregate_valid = read_aggregate();
    const bool outcome_valid = read_outcome();
    if (!read_cover()) return std::nullopt;
    if (outcome_valid) check_outcome_needs(stage_, lowering_);
    if (!aggregate_valid || !outcome_valid || !set_order_weights()) return std::nullopt;
    warn_of_unequal_weights();
    stage_.text = fmt::format("maximize {} of {}{}", aggregate_text_, outcome_text_, over_text_);
    return std::move(stage_);
  }

 private:
  bool has_arguments(const syntax::Call& call, std::size_t least, std::size_t most, std::string_view form) {
    const std::size_t count = arguments_of(call).size();
    if (count >= least && count <= most && (count > 0 || call.arguments.empty())) return true;
    const bool has_commas = count > most && most > 0;
    diagnostics_.add(Code::WrongShape, call.arguments.empty() ? call.name.where : call.arguments[0].where,
                     fmt::format("'{}' is written as: {}", call.name.text, form),
                     has_commas ? "a number cannot contain a comma: write 130_000 or 1.5" : "");
    return false;
  }

  bool read_aggregate() {
    const syntax::Call& call = written_.aggregate;
    const auto aggregate = choose<Aggregate>(call.name, "aggregate", kAggregateNames, diagnostics_);
    if (!aggregate) return false;
    stage_.aggregate = *aggregate;
    aggregate_text_ = call.name.text;
    if (aggregate == Aggregate::Owa) return has_arguments(call, 1, SIZE_MAX, "owa(V1, V2, ...)") && read_owa_weights();
    if (aggregate != Aggregate::Worst) return has_arguments(call, 0, 0, call.name.text);
    if (!has_arguments(call, 1, 1, "worst(K)")) return false;
    const auto count =
        lowering_.evaluator.number(arguments_of(call)[0], whole_number(limits::kDemands), "the k of 'worst'");
    worst_count_ = static_cast<std::size_t>(count.value_or(0));
    aggregate_text_ += fmt::format("({})", worst_count_);
    return count.has_value();
  }

  bool read_owa_weights() {
    std::span<const syntax::Value> items = arguments_of(written_.aggregate);
    repeats_last_ = items.size() > 1 && items.back().kind == syntax::Value::Kind::Ellipsis;
    for (const syntax::Value& item : items.first(items.size() - (repeats_last_ ? 1 : 0))) {
      const auto weight = lowering_.evaluator.number(item, {}, "a weight of 'owa'");
      if (!weight) return false;
      if (!owa_weights_.empty() && *weight > owa_weights_.back()) {
        diagnostics_.add(
            Code::WrongOrder, item.where,
            fmt::format("the weights of 'owa' cannot rise, but {} follows {}", *weight, owa_weights_.back()),
            "the first weight is that of the worst outcome");
        return false;
      }
      owa_weights_.push_back(*weight);
    }
    aggregate_text_ += fmt::format("({}{})", fmt::join(owa_weights_, ", "), repeats_last_ ? ", ..." : "");
    if (owa_weights_[0] == 0)
      diagnostics_.add(Code::OutOfRange, items[0].where, "the weights of 'owa' cannot all be 0");
    return owa_weights_[0] > 0;
  }

  bool read_outcome() {
    const syntax::Call& call = written_.outcome;
    const auto position = choose_word(call.name, "outcome", kOutcomeNames, diagnostics_);
    if (!position) return false;
    stage_.outcome.kind = call.name.text == "utility" ? OutcomeKind::Utility : static_cast<OutcomeKind>(*position);
    outcome_text_ = call.name.text;
    switch (stage_.outcome.kind) {
      case OutcomeKind::Log: return read_log(call);
      case OutcomeKind::Alpha: return has_arguments(call, 1, 1, "alpha(A)") && read_alpha(arguments_of(call)[0]);
      case OutcomeKind::Achievement:
        return call.arguments.empty() ||
               (has_arguments(call, 1, 2, "achievement, achievement(N) or achievement(N, M)") &&
                read_pieces(arguments_of(call)));
      default: return has_arguments(call, 0, 0, call.name.text);
    }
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

  bool set_order_weights() {
    const std::size_t count = stage_.demands.size();
    const auto refuse = [&](const std::string& given, std::string hint) {
      diagnostics_.add(Code::WrongWeightCount, written_.aggregate.name.where,
                       fmt::format("{}, but the objective covers {} demand{}", given, count, count == 1 ? "" : "s"),
                       std::move(hint));
      return false;
    };
    std::vector<double>& weights = stage_.order_weights;
    switch (stage_.aggregate) {
      case Aggregate::WorstPart:
      case Aggregate::Wowa:
      case Aggregate::Sum: return true;
      case Aggregate::Min:
      case Aggregate::Leximin: weights = {1}; break;
      case Aggregate::Worst:
        if (worst_count_ > count) return refuse(fmt::format("'worst' takes the mean of {}", worst_count_), "");
        weights.assign(worst_count_, 1);
        break;
      case Aggregate::Owa:
        if (owa_weights_.size() > count || (owa_weights_.size() < count && !repeats_last_)) {
          return refuse(fmt::format("'owa' has {} weight{}", owa_weights_.size(), owa_weights_.size() == 1 ? "" : "s"),
                        "give one for each demand; a final '...' repeats the last");
        }
        weights = owa_weights_;
        weights.resize(count, owa_weights_.back());
        std::erase(weights, 0.0);
    }
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (double& weight : weights) weight /= total;
    return true;
  }

  void warn_of_unequal_weights() {
    const auto weight = [&](DemandId id) { return problem_.demands[id].weight; };
    if (stage_.aggregate == Aggregate::Sum) return;
    if (std::ranges::adjacent_find(stage_.demands, std::not_equal_to(), weight) == stage_.demands.end()) return;
    diagnostics_.add(
        Code::WeightsIgnored, written_.aggregate.name.where,
        fmt::format("'{}' ignores the demands' unequal weights", written_.aggregate.name.text),
        "only 'sum' counts them; the outcomes 'share' and 'achievement' favour demands under any aggregate");
  }

  const syntax::Stage& written_;
  Lowering& lowering_;
  const Problem& problem_;
  Diagnostics& diagnostics_;
  Stage stage_;
  std::string aggregate_text_;
  std::string outcome_text_;
  std::string over_text_;
  std::size_t worst_count_ = 0;
  std::vector<double> owa_weights_;
  bool repeats_last_ = false;
};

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
    if (written.minimizes_cost) {
      lowering.problem.stages.push_back({.text = "minimize cost", .minimizes_cost = true, .where = written.where});
    } else if (std::optional<Stage> stage = StageLowering(written, lowering).run()) {
      lowering.problem.stages.push_back(*std::move(stage));
    }
    if (lowering.diagnostics.full() || lowering.list_entries > limits::kListEntries) return;
  }
}

}  // namespace fairc
