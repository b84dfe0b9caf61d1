// The user's own limits, as sums of multiples of quantities.
#include <algorithm>

#include <fmt/core.h>

#include "compiler/frontend/lowering.hpp"

namespace fairc {
namespace {

bool has_quantity(const syntax::Value& value) {
  return value.kind == syntax::Value::Kind::Measured || std::ranges::any_of(value.items, has_quantity);
}

/// Multiplies out the left side of a limit. Its functions return whether their part was valid.
class LimitReader {
 public:
  LimitReader(Limit& limit, Lowering& lowering) : limit_(limit), lowering_(lowering) {}

  bool add(const syntax::Value& value, double factor) {
    using Kind = syntax::Value::Kind;
    if (value.operation == '-') {
      return refuse(value, "a limit cannot subtract", "factors are not negative; move a number to the right of '<='");
    }
    if (!has_quantity(value)) {
      return refuse(value, "expected load, size, throughput or cost of a name",
                    "write terms such as 2 * load(LINK) on the left of '<=', and a number on the right");
    }
    if (value.kind == Kind::Measured) return add_term(value, factor);
    if (value.kind == Kind::Product) return add_product(value, factor);
    if (value.kind != Kind::Sum && value.kind != Kind::Signed &&
        (value.kind != Kind::Tuple || value.items.size() > 1)) {
      return refuse_as_nonlinear(value);
    }
    return std::ranges::all_of(value.items, [&](const syntax::Value& item) { return add(item, factor); });
  }

 private:
  bool refuse(const syntax::Value& value, std::string message, std::string hint) {
    lowering_.diagnostics.add(Code::BadLimit, value.where, std::move(message), std::move(hint));
    return false;
  }

  bool refuse_as_nonlinear(const syntax::Value& value) {
    return refuse(value, "a limit can only add quantities and multiply them by numbers",
                  "write terms such as 2 * load(LINK), with '+' between them");
  }

  /// A node or a group has bounds of its own, and is no term.
  bool refuse_other_kind(const syntax::Name& name, const syntax::Value& measured) {
    const bool is_group = lowering_.groups.find(name.text) != nullptr;
    if (!is_group && lowering_.nodes.find(name.text) == nullptr) return true;
    return refuse(measured,
                  fmt::format("{} is a {}, and a limit measures links and demands", in_quotes(name.text),
                              is_group ? "group" : "node"),
                  is_group ? "write: group NAME { maximum = VALUE }"
                           : "write: node NAME { capacity = VALUE }, or 'max_sent' or 'max_received'");
  }

  bool add_product(const syntax::Value& product, double factor) {
    const syntax::Value* scaled = nullptr;
    for (const syntax::Value& item : product.items) {
      if (has_quantity(item)) {
        if (scaled != nullptr || item.operation == '/') return refuse_as_nonlinear(item);
        scaled = &item;
        continue;
      }
      const auto number = lowering_.evaluator.number(item, {Measure::Fraction}, "a factor");
      if (!number) return false;
      if (item.operation == '/' && *number == 0) {
        lowering_.diagnostics.add(Code::DivisionByZero, item.where, "division by zero");
        return false;
      }
      factor = item.operation == '/' ? factor / *number : factor * *number;
      if (!lowering_.evaluator.check(factor, {}, "a factor", item.where)) return false;
    }
    return add(*scaled, factor);
  }

  bool add_term(const syntax::Value& measured, double factor) {
    using Quantity = Limit::Term::Quantity;
    const auto quantity = choose<Quantity>(name_of(measured), "quantity", kQuantityNames, lowering_.diagnostics);
    if (!quantity) return false;
    if (!limit_.terms.empty() && limit_.is_of_money() != (quantity == Quantity::Cost)) {
      return refuse(measured, "a limit cannot add money and rates",
                    "write one limit for the costs and one for the rest");
    }
    const NameTable& names = quantity == Quantity::Throughput ? lowering_.demands : lowering_.links;
    const syntax::Name name = name_of(measured.items[0]);
    if (names.find(name.text) == nullptr && lowering_.spec.complete() && !refuse_other_kind(name, measured))
      return false;
    const NameTable::Entry* entry = names.resolve(name);
    if (entry == nullptr || !lowering_.has_room_for(entry->count, measured.where)) return false;
    for (std::uint32_t i = 0; i < entry->count; ++i) limit_.terms.push_back({*quantity, entry->id + i, factor});
    return true;
  }

  Limit& limit_;
  Lowering& lowering_;
};

}  // namespace

void lower_limits(Lowering& lowering) {
  NameTable names("limit", "", lowering.spec, lowering.diagnostics);
  lowering.spec.for_each<syntax::Limit>([&](const syntax::Limit& written, const PlacedStatement& placed) {
    if (lowering.diagnostics.full()) return;
    names.declare(written.name, 0);
    Limit limit{.name = std::string(written.name.text), .where = placed.statement->where};
    if (!LimitReader(limit, lowering).add(written.sides[0], 1)) return;
    const Domain domain{.measure = limit.is_of_money() ? Measure::Plain : Measure::Rate, .may_be_unlimited = true};
    const auto bound = lowering.evaluator.amount(written.sides[1], domain, "the limit", placed.file->unit);
    // Only a `*` that made no demands leaves a limit without terms.
    if (!bound || limit.terms.empty()) return;
    limit.bound = bound->fixed;
    lowering.problem.limits.push_back(std::move(limit));
  });
}

}  // namespace fairc
