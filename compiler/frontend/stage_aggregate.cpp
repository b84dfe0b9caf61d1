#include "compiler/frontend/stage_aggregate.hpp"

#include <array>
#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace fairc {

std::span<const syntax::Value> arguments_of(const syntax::Call& call) {
  return call.arguments.empty() ? std::span<const syntax::Value>() : call.arguments[0].items;
}

bool has_arguments(const syntax::Call& call, std::size_t least, std::size_t most, std::string_view form,
                   Diagnostics& diagnostics) {
  const std::size_t count = arguments_of(call).size();
  if (count >= least && count <= most && (count > 0 || call.arguments.empty())) return true;
  const bool has_commas = count > most && most > 0;
  diagnostics.add(Code::WrongShape, call.arguments.empty() ? call.name.where : call.arguments[0].where,
                  fmt::format("'{}' is written as: {}", call.name.text, form),
                  has_commas ? "a number cannot contain a comma: write 130_000 or 1.5" : "");
  return false;
}

bool AggregateLowering::read() {
  // In the order of Aggregate. A percentage makes `worst` WorstPart.
  constexpr std::array<std::string_view, 6> kNames{"sum", "min", "worst", "owa", "leximin", "wowa"};
  const auto aggregate = choose<Aggregate>(call_.name, "aggregate", kNames, diagnostics_);
  if (!aggregate) return false;
  stage_.aggregate = call_.name.text == "wowa" ? Aggregate::Wowa : *aggregate;
  text_ = call_.name.text;
  switch (stage_.aggregate) {
    case Aggregate::Owa:
      return has_arguments(call_, 1, SIZE_MAX, "owa(V1, V2, ...) or owa(linear)", diagnostics_) && read_weights();
    case Aggregate::Wowa: return has_arguments(call_, 1, SIZE_MAX, "wowa(V1, V2, ...)", diagnostics_) && read_weights();
    case Aggregate::Worst: return has_arguments(call_, 1, 1, "worst(K) or worst(P%)", diagnostics_) && read_worst();
    default: return has_arguments(call_, 0, 0, call_.name.text, diagnostics_);
  }
}

bool AggregateLowering::read_worst() {
  const syntax::Value& argument = arguments_of(call_)[0];
  Evaluator& evaluator = lowering_.evaluator;
  if (evaluator.uses_percent(argument)) {
    const auto part =
        evaluator.number(argument, {Measure::Fraction, Domain::Least::AboveZero, 1}, "the part of 'worst'");
    if (!part) return false;
    // The text is a spec too, and must give the same number.
    const double percent = nearest_decimal(100 * *part);
    stage_.aggregate = Aggregate::WorstPart;
    stage_.worst_part = percent / 100;
    text_ += fmt::format("({}%)", percent);
    return true;
  }
  const auto count = evaluator.number(argument, whole_number(limits::kDemands), "the k of 'worst'");
  worst_count_ = static_cast<std::size_t>(count.value_or(0));
  text_ += fmt::format("({})", worst_count_);
  return count.has_value();
}

bool AggregateLowering::read_weights() {
  const std::span<const syntax::Value> items = arguments_of(call_);
  const bool is_owa = stage_.aggregate == Aggregate::Owa;
  is_linear_ = is_owa && items.size() == 1 && lowering_.evaluator.is_word(items[0], "linear");
  if (is_linear_) {
    text_ += "(linear)";
    return true;
  }
  const std::string name = in_quotes(call_.name.text);
  repeats_last_ = is_owa && items.size() > 1 && items.back().kind == syntax::Value::Kind::Ellipsis;
  for (const syntax::Value& item : items.first(items.size() - (repeats_last_ ? 1 : 0))) {
    const auto weight = lowering_.evaluator.number(item, {Measure::Fraction}, "a weight of " + name);
    if (!weight) return false;
    if (!weights_.empty() && *weight > weights_.back()) {
      diagnostics_.add(Code::WrongOrder, item.where,
                       fmt::format("the weights of {} cannot rise, but {} follows {}", name, *weight, weights_.back()),
                       "the first weight is that of the worst outcome");
      return false;
    }
    weights_.push_back(*weight);
  }
  text_ += fmt::format("({}{})", fmt::join(weights_, ", "), repeats_last_ ? ", ..." : "");
  if (weights_[0] == 0)
    diagnostics_.add(Code::OutOfRange, items[0].where, fmt::format("the weights of {} cannot all be 0", name));
  return weights_[0] > 0;
}

bool AggregateLowering::fit(std::size_t parties) {
  const std::string_view noun = party_kind_name(stage_.per);
  const auto refuse = [&](const std::string& given, std::string hint) {
    const char* plural = stage_.per == PartyKind::Class ? "es" : "s";
    diagnostics_.add(
        Code::WrongWeightCount, call_.name.where,
        fmt::format("{}, but the objective covers {} {}{}", given, parties, noun, parties == 1 ? "" : plural),
        std::move(hint));
    return false;
  };
  std::vector<double>& weights = stage_.order_weights;
  switch (stage_.aggregate) {
    case Aggregate::WorstPart:
    case Aggregate::Sum: return true;
    case Aggregate::Min:
    case Aggregate::Leximin: weights = {1}; break;
    case Aggregate::Wowa: weights = weights_; break;
    case Aggregate::Worst:
      if (worst_count_ > parties) {
        return refuse(fmt::format("'worst' takes the mean of {}", worst_count_),
                      "a part of them all is written as in: worst(25%)");
      }
      weights.assign(worst_count_, 1);
      break;
    case Aggregate::Owa:
      for (std::size_t rank = 0; is_linear_ && rank < parties; ++rank)
        weights_.push_back(static_cast<double>(parties - rank));
      if (weights_.size() > parties || (weights_.size() < parties && !repeats_last_)) {
        return refuse(
            fmt::format("'owa' has {} weight{}", weights_.size(), weights_.size() == 1 ? "" : "s"),
            fmt::format("give one for each {}; a final '...' repeats the last, and 'wowa' takes any number", noun));
      }
      weights = weights_;
      weights.resize(parties, weights_.back());
      std::erase(weights, 0.0);
  }
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= total;
  return true;
}

}  // namespace fairc
