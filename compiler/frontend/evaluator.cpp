#include "compiler/frontend/evaluator.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include <fmt/core.h>

#include "compiler/frontend/words.hpp"

namespace fairc {

Evaluator::Evaluator(const LoadedSpec& spec, Diagnostics& diagnostics)
    : spec_(spec),
      diagnostics_(diagnostics),
      parameter_names_("parameter", "declare it with: param NAME = VALUE", spec, diagnostics) {}

std::nullopt_t Evaluator::refuse(Code code, Location where, std::string message, std::string hint) {
  diagnostics_.add(code, where, std::move(message), std::move(hint));
  return std::nullopt;
}

std::string_view Evaluator::Quantity::description() const {
  if (base == Base::Volume) return "a percentage";
  if (rate_power == 0 && time_power == 0) return "a plain number";
  if (rate_power == 1 && time_power == 0) return "a rate";
  if (rate_power == -1 && time_power == 0) return "money per unit of rate";
  return rate_power == 0 && time_power == 1 ? "a delay" : "a product of units";
}

void Evaluator::dress(Quantity& bare, const Quantity& like, Unit unit) const {
  if (like.rate_power == 1) bare.value = convert(bare.value, unit, spec_.unit());
  if (like.rate_power == -1) bare.value = convert(bare.value, spec_.unit(), unit);
  if (std::abs(like.rate_power) > 1) bare.value *= std::pow(convert(1, unit, spec_.unit()), like.rate_power);
  bare.rate_power = like.rate_power;
  bare.time_power = like.time_power;
}

std::optional<Evaluator::Quantity> Evaluator::literal(const syntax::Value& value, Scope scope) {
  if (value.unit == Unit::None) return Quantity{value.number};
  if (value.unit == Unit::Kilometres) return Quantity{.value = value.number, .has_km = true};
  if (value.unit == Unit::Percent) {
    if (scope.percent_is_plain) return Quantity{value.number / 100};
    return Quantity{.rate_power = 1, .part = value.number / 100, .base = Quantity::Base::Volume};
  }
  if (is_time(value.unit)) return Quantity{convert(value.number, value.unit, Unit::Milliseconds), 0, 1};
  if (spec_.unit() != Unit::None) return Quantity{convert(value.number, value.unit, spec_.unit()), 1};
  if (std::exchange(unit_missed_, true) || spec_.may_have_lost("unit")) return std::nullopt;
  return refuse(Code::UnitNotStated, value.where,
                fmt::format("this rate is in {}, but the spec states no unit", unit_name(value.unit)),
                fmt::format("add a line such as 'unit {}', for bare rates, costs and results", unit_name(value.unit)));
}

std::optional<Evaluator::Quantity> Evaluator::named(const syntax::Value& value, Scope scope) {
  if (scope.has_connections && value.text == "connections") {
    return Quantity{.part = 1, .base = Quantity::Base::Connections};
  }
  if (const NameTable::Entry* entry = parameter_names_.find(value.text)) {
    parameters_[entry->id].used = true;
    return scope.percent_is_plain ? parameters_[entry->id].as_fraction : parameters_[entry->id].result;
  }
  if (value.text == "length" && scope.length) return Quantity{*scope.length};
  if ((value.text == "length" || value.text == "km") && !spec_.may_have_lost(value.text)) {
    return refuse(Code::UnknownName, value.where, "unknown parameter " + in_quotes(value.text),
                  "a link's prices, delay and metric may use its length in km, as in: delay = 5 us * length");
  }
  if (value.text == "unlimited") return Quantity{std::numeric_limits<double>::infinity()};
  const bool means_unlimited = value.text == "inf" || value.text == "infinity" ||
                               !Suggestion(value.text, std::array{"unlimited"}).hint().empty();
  if (means_unlimited) {
    return refuse(Code::UnknownName, value.where, "unknown parameter " + in_quotes(value.text),
                  "did you mean 'unlimited'?");
  }
  parameter_names_.report_unknown(name_of(value));
  return std::nullopt;
}

std::optional<Evaluator::Quantity> Evaluator::add(Quantity left, Quantity right, const syntax::Value& term,
                                                  Scope scope) {
  if (left.plain()) dress(left, right, scope.unit);
  if (right.plain()) dress(right, left, scope.unit);
  if (left.rate_power != right.rate_power || left.time_power != right.time_power) {
    return refuse(Code::WrongUnit, term.where,
                  fmt::format("cannot add {} and {}", left.description(), right.description()));
  }
  const double sign = term.operation == '-' ? -1 : 1;
  left.value += sign * right.value;
  left.part += sign * right.part;
  left.base = std::max(left.base, right.base);
  left.has_km = left.has_km || right.has_km;
  return left;
}

std::optional<Evaluator::Quantity> Evaluator::multiply(Quantity left, Quantity right, const syntax::Value& factor) {
  const bool divides = factor.operation == '/';
  if (!divides && right.base != Quantity::Base::None) std::swap(left, right);
  if (right.base == Quantity::Base::Volume || (left.base == Quantity::Base::Volume && !right.plain())) {
    return refuse(Code::MisplacedPercent, factor.where,
                  "a percentage is a part of the demand's volume, and can be scaled only by a plain number",
                  "for a part of another value write a fraction, such as 0.8");
  }
  if (right.base == Quantity::Base::Connections) {
    return refuse(Code::WrongShape, factor.where, "'connections' can be scaled only by a plain number");
  }
  if (divides && right.value == 0) return refuse(Code::DivisionByZero, factor.where, "division by zero");
  left.value = divides ? left.value / right.value : left.value * right.value;
  if (left.base != Quantity::Base::None) left.part = divides ? left.part / right.value : left.part * right.value;
  left.has_km = divides ? left.has_km != right.has_km : left.has_km || right.has_km;
  left.rate_power += divides ? -right.rate_power : right.rate_power;
  left.time_power += divides ? -right.time_power : right.time_power;
  if (std::abs(left.rate_power) + std::abs(left.time_power) <= 8) return left;
  return refuse(Code::WrongUnit, factor.where, "too many units are multiplied together");
}

std::optional<Evaluator::Quantity> Evaluator::chain(const syntax::Value& value, Scope scope) {
  std::optional<Quantity> total = evaluate(value.items.front(), scope);
  for (const syntax::Value& item : std::span(value.items).subspan(1)) {
    const std::optional<Quantity> next = evaluate(item, scope);
    if (!total || !next) {
      total.reset();
      continue;
    }
    const bool finite = std::isfinite(total->value) && std::isfinite(next->value);
    total = value.kind == syntax::Value::Kind::Sum ? add(*total, *next, item, scope) : multiply(*total, *next, item);
    if (total && (std::isnan(total->value) || !std::isfinite(total->part) || (finite && std::isinf(total->value)))) {
      total = refuse(Code::OutOfRange, item.where,
                     finite ? "the result is too large" : "this has no value with 'unlimited'");
    }
  }
  return total;
}

std::optional<Evaluator::Quantity> Evaluator::power(const syntax::Value& value, Scope scope) {
  std::array<double, 2> numbers{};
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const std::optional<Quantity> side = evaluate(value.items[i], scope);
    if (!side) return std::nullopt;
    if (!side->plain() || !std::isfinite(side->value)) {
      return refuse(Code::WrongUnit, value.items[i].where, "'^' takes plain, finite numbers",
                    "keep units and % outside the power, as in: 100 Mbps * 1.3^years");
    }
    numbers[i] = side->value;
  }
  const auto [base, exponent] = numbers;
  if (base == 0 && exponent < 0) return refuse(Code::DivisionByZero, value.items[1].where, "division by zero");
  const double result = std::pow(base, exponent);
  if (std::isfinite(result)) return Quantity{result};
  return refuse(Code::OutOfRange, value.items[1].where,
                std::isnan(result) ? "a negative number has only whole powers" : "the result is too large");
}

std::optional<Evaluator::Quantity> Evaluator::evaluate(const syntax::Value& value, Scope scope) {
  using Kind = syntax::Value::Kind;
  switch (value.kind) {
    case Kind::Number: return literal(value, scope);
    case Kind::Name: return named(value, scope);
    case Kind::Sum:
    case Kind::Product: return chain(value, scope);
    case Kind::Power: return power(value, scope);
    case Kind::Measured:
      return refuse(Code::BadLimit, value.where, fmt::format("expected a number, found {}", in_quotes(value.text)),
                    "a limit adds up multiples of quantities on the left of '<=', and has a number on the right");
    case Kind::Signed: {
      const std::optional<Quantity> operand = evaluate(value.items[0], scope);
      return operand ? add({}, *operand, value.items[0], scope) : std::nullopt;
    }
    case Kind::Tuple:
      if (value.items.size() == 1) return evaluate(value.items[0], scope);
      if (value.items.empty()) return refuse(Code::WrongShape, value.where, "expected a number, found empty brackets");
      return refuse(Code::CommaInNumber, value.where, "expected one number, found several with a comma between",
                    "group thousands as in 130_000, and write decimals with a point, as in 1.5");
    case Kind::List: return refuse(Code::WrongShape, value.where, "expected a number, found a list");
    case Kind::Ellipsis: break;
  }
  return refuse(Code::WrongShape, value.where, "'...' can only follow the last weight of 'owa'");
}

std::optional<Amount> Evaluator::amount(const syntax::Value& value, const Domain& domain, std::string_view what,
                                        Unit unit, std::optional<double> length) {
  const Measure measure = domain.measure;
  std::optional<Quantity> found =
      evaluate(value, {unit, measure == Measure::Weight, measure == Measure::Fraction, length});
  if (!found) return std::nullopt;
  if (found->has_km && measure != Measure::Length && !length) {
    return refuse(Code::WrongUnit, value.where, fmt::format("{} cannot be in km", what),
                  "give the link a 'length', and write a multiple of that, as in: delay = 5 us * length");
  }
  if (found->base == Quantity::Base::Volume && measure != Measure::DemandRate) {
    return refuse(Code::MisplacedPercent, value.where, fmt::format("{} cannot be a percentage", what),
                  "'%' is a part of a demand's volume, in its minimums, maximum, reservation, aspiration and utility");
  }
  const bool is_a_rate = measure == Measure::Rate || measure == Measure::DemandRate;
  const Quantity wanted{0, is_a_rate ? 1 : measure == Measure::PerRate ? -1 : 0, measure == Measure::Delay ? 1 : 0};
  if (found->plain()) dress(*found, wanted, unit);
  if (found->rate_power != wanted.rate_power || found->time_power != wanted.time_power) {
    return refuse(Code::WrongUnit, value.where,
                  fmt::format("{} must be {}, but this is {}", what, wanted.description(), found->description()));
  }
  if (found->base != Quantity::Base::None) return Amount{found->value, found->part};
  if (measure == Measure::Fraction && found->value > domain.most && domain.most == 1) {
    return refuse(Code::OutOfRange, value.where,
                  fmt::format("{} can be at most 100%, but is {}%", what, nearest_decimal(100 * found->value)),
                  "write a percentage such as 80%, or a fraction such as 0.8");
  }
  if (!check(found->value, domain, what, value.where)) return std::nullopt;
  return Amount{found->value + 0.0};  // Adding zero turns -0 into 0
}

std::optional<double> Evaluator::number(const syntax::Value& value, const Domain& domain, std::string_view what) {
  const std::optional<Amount> found = amount(value, domain, what, spec_.unit());
  return found ? std::optional(found->fixed) : std::nullopt;
}

bool Evaluator::is_word(const syntax::Value& value, std::string_view word) const {
  return value.kind == syntax::Value::Kind::Name && value.text == word && parameter_names_.find(word) == nullptr;
}

bool Evaluator::uses_length(const syntax::Value& value) const {
  return is_word(value, "length") ||
         std::ranges::any_of(value.items, [&](const auto& item) { return uses_length(item); });
}

bool Evaluator::uses_percent(const syntax::Value& value) const {
  if (value.kind == syntax::Value::Kind::Name) {
    const NameTable::Entry* entry = parameter_names_.find(value.text);
    return entry != nullptr && parameters_[entry->id].result &&
           parameters_[entry->id].result->base == Quantity::Base::Volume;
  }
  return value.unit == Unit::Percent ||
         std::ranges::any_of(value.items, [&](const auto& item) { return uses_percent(item); });
}

bool Evaluator::check(double number, const Domain& domain, std::string_view what, Location where) {
  const auto refuse_unless = [&](bool holds, Code code, const char* rule, double limit = 0) {
    if (holds) return true;
    const std::string shown =
        std::isinf(number) ? (number > 0 ? "unlimited" : "-unlimited") : fmt::format("{}", number);
    refuse(code, where, fmt::format("{} {}, but is {}", what, fmt::format(fmt::runtime(rule), limit), shown));
    return false;
  };
  if (domain.may_be_unlimited && number == std::numeric_limits<double>::infinity()) return true;
  const bool any = domain.least == Domain::Least::Any;
  return refuse_unless(domain.least != Domain::Least::AboveZero || number > 0, Code::OutOfRange, "must be positive") &&
         refuse_unless(any || number >= 0, Code::OutOfRange, "cannot be negative") &&
         refuse_unless(std::isfinite(number), Code::OutOfRange, "must be finite") &&
         refuse_unless(!domain.whole || number == std::floor(number), Code::NotWhole, "must be a whole number") &&
         refuse_unless(number <= domain.most, Code::OutOfRange, "can be at most {}", domain.most) &&
         refuse_unless(number >= -domain.most, Code::OutOfRange, "must be at least {}", -domain.most) &&
         refuse_unless(any || number == 0 || number >= limits::kSmallestNumber, Code::OutOfRange,
                       "cannot lie between 0 and {}", limits::kSmallestNumber);
}

}  // namespace fairc
