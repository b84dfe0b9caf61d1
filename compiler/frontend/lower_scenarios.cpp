// Periods, and traffics without their volumes.
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include <fmt/core.h>

#include "compiler/frontend/lowering.hpp"

namespace fairc {
namespace {

/// 30% could be meant as the factor or as the growth, so it is refused.
double factor_in(const PlacedStatement& placed, Key key, Lowering& lowering) {
  const syntax::Attribute* attribute = attribute_in_force(placed, key);
  if (attribute == nullptr || !lowering.evaluator.uses_percent(attribute->value))
    return number_in(placed, key, {.least = Domain::Least::AboveZero}, lowering).value_or(1);
  lowering.diagnostics.add(Code::MisplacedPercent, attribute->value.where,
                           fmt::format("{} cannot be a percentage", key_name(key)),
                           "write a factor: 1.3 for 30% more, or 0.9 for 10% less");
  return 1;
}

/// The demands of imported traffics are absent from any other, so a misspelt name makes a traffic without them.
void warn_of_traffics_beside_imports(const std::vector<std::string>& imported, Lowering& lowering) {
  const std::unordered_set<std::string_view> known(imported.begin(), imported.end());
  std::size_t warnings = 0;
  lowering.spec.for_each<syntax::Traffic>([&](const syntax::Traffic& written, const PlacedStatement& placed) {
    if (known.empty() || known.contains(written.name.text) || attribute_in_force(placed, Key::Volumes) != nullptr ||
        warnings++ > limits::kWarningsShown) {
      return;
    }
    lowering.diagnostics.add(
        Code::AlwaysAbsent, written.name.where,
        fmt::format("no import makes traffic {}, so the demands of the imported traffics are absent from it",
                    in_quotes(written.name.text)),
        Suggestion(written.name.text, imported)
            .hint("import a file as this traffic, with { traffic = NAME, scale = ... }"));
  });
}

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
         .scale = factor_in(placed, Key::Scale, lowering),
         .budget = number_in(placed, Key::Budget, {.may_be_unlimited = true}, lowering).value_or(kUnlimited),
         .price_factor = factor_in(placed, Key::PriceFactor, lowering),
         .where = where});
  });
}

/// A `traffic` statement may also give its scale, its weight and more volumes to one that an import makes.
void declare_traffics(Lowering& lowering) {
  std::vector<TrafficMatrix>& traffics = lowering.problem.traffics;
  const auto declare = [&](const std::string& name, Location where) -> TrafficMatrix& {
    const auto [entry, fresh] = lowering.traffics.try_emplace(name, traffics.size());
    if (fresh) traffics.push_back({.name = name, .where = where});
    return traffics[entry->second];
  };
  std::vector<std::string> made;
  NameTable names("traffic", "", lowering.spec, lowering.diagnostics);
  std::unordered_map<const syntax::Statement*, std::vector<const LoadedFile*>> imported;
  for (const LoadedFile& file : lowering.spec.files) {
    if (!file.traffic.empty()) imported[file.import].push_back(&file);
  }
  for (const PlacedStatement& placed : lowering.spec.statements) {
    const syntax::Statement& statement = *placed.statement;
    if (std::holds_alternative<syntax::Import>(statement.head)) {
      for (const LoadedFile* file : imported[&statement]) {
        for (const syntax::Name& time : file->facts.traffics)
          declare(made.emplace_back(file->traffic_at(time.text)), time.where);
        if (file->facts.traffics.empty()) declare(made.emplace_back(file->traffic), statement.where);
      }
    }
    const auto* written = std::get_if<syntax::Traffic>(&statement.head);
    if (written == nullptr || !names.declare(written->name, 0)) continue;
    TrafficMatrix& traffic = declare(std::string(written->name.text), statement.where);
    traffic.scale = factor_in(placed, Key::Scale, lowering);
    traffic.weight =
        number_in(placed, Key::Weight, {Measure::Fraction, Domain::Least::AboveZero}, lowering).value_or(1);
  }
  if (lowering.spec.complete()) warn_of_traffics_beside_imports(made, lowering);
}

}  // namespace fairc
