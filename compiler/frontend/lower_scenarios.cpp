// Periods, and traffics without their volumes.
#include "compiler/frontend/lowering.hpp"

namespace fairc {
namespace {

constexpr Domain kPositiveFactor{Measure::Fraction, Domain::Least::AboveZero};

}  // namespace

void lower_periods(Lowering& lowering) {
  std::vector<Period>& periods = lowering.problem.periods;
  NameTable names("period", "", lowering.spec, lowering.diagnostics);
  lowering.spec.for_each<syntax::Period>([&](const syntax::Period& written, const PlacedStatement& placed) {
    const Location where = placed.statement->where;
    if (lowering.diagnostics.full() || !names.declare(written.name, 0)) return;
    if (!periods.empty() && periods.front().where.file != where.file) {
      lowering.diagnostics.add({Code::ScatteredPeriods,
                                where,
                                "this period is in another file than the first",
                                "write all periods in one file, in their order in time",
                                {{periods.front().where, "the first period is stated here"}}});
    }
    periods.push_back(
        {.name = std::string(written.name.text),
         .scale = number_in(placed, Key::Scale, kPositiveFactor, lowering).value_or(1),
         .budget = number_in(placed, Key::Budget, {.may_be_unlimited = true}, lowering).value_or(kUnlimited),
         .price_factor = number_in(placed, Key::PriceFactor, kPositiveFactor, lowering).value_or(1),
         .where = where});
  });
}

void declare_traffics(Lowering& lowering) {
  std::vector<TrafficMatrix>& traffics = lowering.problem.traffics;
  lowering.spec.for_each<syntax::Traffic>([&](const syntax::Traffic& written, const PlacedStatement& placed) {
    if (!lowering.traffics.declare(written.name, traffics.size())) return;
    traffics.push_back({.name = std::string(written.name.text),
                        .scale = number_in(placed, Key::Scale, kPositiveFactor, lowering).value_or(1),
                        .weight = number_in(placed, Key::Weight, kPositiveFactor, lowering).value_or(1),
                        .where = placed.statement->where});
  });
}

}  // namespace fairc
