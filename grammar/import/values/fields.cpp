#include "grammar/import/values/fields.hpp"

#include <algorithm>
#include <vector>

#include <fmt/core.h>

#include "grammar/import/values/text.hpp"

namespace fairc::importing {
namespace {

bool same_meaning(const Meaning& a, const Meaning& b) {
  return a.role == b.role && (a.role != Role::Attribute || a.key == b.key);
}

/// Money has no unit in a spec, so a scale is right if all other sums share it.
void read_money_header(Field& field, const Qualifier& said, Reading& reading) {
  const auto& [header, where] = field.header;
  const std::string_view key = key_name(field.meaning.key);
  const bool per_rate = measure_of(field.meaning.key) == Measure::MoneyPerRate;
  const std::string_view divisor = per_rate || said.rate == Unit::None ? said.divisor : unit_name(said.rate);
  if (!divisor.empty() && (per_rate || lower_case(divisor) != "link")) {
    reject(Code::UnknownUnit, where,
           fmt::format("{} is per {}, but {} is per {}", in_quotes(header), in_quotes(divisor), key,
                       per_rate ? "unit of rate" : "link"),
           fmt::format("convert the column and write a header such as '{} (EUR{})', or leave it out with "
                       "'ignore = [{}]' in the import",
                       key, per_rate ? "/Gbps" : "", key));
  }
  field.unit = said.rate;
  field.unit_multiple = said.rate_multiple;
  if (!said.scale.empty() && reading.is_first_mention(header)) {
    reading.diagnostics.add(Code::DoubtfulData, where,
                            fmt::format("the numbers of {} are read as they stand, not multiplied by {}",
                                        in_quotes(header), in_quotes(said.scale)),
                            "the budget and every other cost must be on the same scale");
  }
}

void read_header_unit(Field& field, Reading& reading) {
  const std::string_view qualifier = field.meaning.qualifier;
  const Measure measure = measure_of(field.meaning.key);
  if (qualifier.empty() || measure == Measure::Word) return;
  const Qualifier said = read_qualifier(qualifier);
  if (measure == Measure::Money || measure == Measure::MoneyPerRate) {
    read_money_header(field, said, reading);
  } else if (measure == Measure::Time ||
             (measure == Measure::Rate && (!reading.options.unit || looks_like_unit(qualifier)))) {
    field.unit = field_unit(field, {qualifier, field.header.where});
  } else if (measure == Measure::Plain) {
    refuse_scale(field.header, said);
  } else if (reading.is_first_mention(field.header.text)) {
    reading.diagnostics.add(Code::Assumed, field.header.where,
                            fmt::format("the import's unit {} overrides the header's {}",
                                        unit_name(*reading.options.unit), in_quotes(qualifier)));
  }
  if (is_rate(field.unit)) field.unit = reading.rate_unit(field.unit, field.header.where);
}

std::string_view without_currency(std::string_view text) {
  for (const std::string_view sign : {"$", "\u20AC", "\u00A3"}) {
    if (text.starts_with(sign)) return trimmed(text.substr(sign.size()));
    if (text.ends_with(sign)) return trimmed(text.substr(0, text.size() - sign.size()));
  }
  return text;
}

syntax::Direction direction_in_cell(const syntax::Name& cell) {
  const std::string word = squashed(cell.text);
  if (cell.text == "->" || is_one_of(word, "oneway directed unidirectional")) return syntax::Direction::OneWay;
  if (cell.text == "<->" || is_one_of(word, "duplex fullduplex bidirectional both")) return syntax::Direction::Duplex;
  if (cell.text == "--" || is_one_of(word, "shared halfduplex")) return syntax::Direction::Shared;
  reject(Code::MalformedData, cell.where, fmt::format("{} is not a direction", in_quotes(cell.text)),
         "write oneway, duplex or shared, or give 'direction' in the import");
}

}  // namespace

Measure measure_of(Key key) {
  switch (key) {
    case Key::Capacity:
    case Key::Installed:
    case Key::Volume:
    case Key::Minimum:
    case Key::Maximum:
    case Key::Reservation:
    case Key::Aspiration: return Measure::Rate;
    case Key::Delay:
    case Key::MaxDelay: return Measure::Time;
    case Key::Setup: return Measure::Money;
    case Key::Cost:
    case Key::UsageCost: return Measure::MoneyPerRate;
    case Key::Metric:
    case Key::Connections:
    case Key::DelayWeight:
    case Key::DelayReservation:
    case Key::DelayAspiration:
    case Key::Weight:
    case Key::MaxHops: return Measure::Plain;
    case Key::Class: return Measure::Word;
    default: return Measure::None;
  }
}

void settle_fields(std::span<Field> fields, Reading& reading) {
  std::vector<Field*> claimants;
  for (Field& field : fields) {
    Meaning& meaning = field.meaning;
    const bool unwanted = (meaning.role == Role::Attribute && reading.options.ignored.contains(meaning.key)) ||
                          (meaning.role == Role::LinkDirection && reading.options.direction);
    if (unwanted) meaning.role = Role::Ignored;
    if (meaning.role != Role::Ignored) claimants.push_back(&field);
  }
  std::ranges::sort(claimants, {}, [](const Field* field) { return std::pair(field->meaning.claim, field); });
  std::vector<Field*> read;
  for (Field* field : claimants) {
    const auto rival =
        std::ranges::find_if(read, [&](const Field* other) { return same_meaning(other->meaning, field->meaning); });
    if (rival == read.end()) {
      read.push_back(field);
    } else if ((*rival)->meaning.claim == field->meaning.claim) {
      reject(Code::AmbiguousData, field->header.where,
             fmt::format("{} and {} mean the same, so it is unclear which to read", in_quotes((*rival)->header.text),
                         in_quotes(field->header.text)),
             "rename one, or leave it out with 'columns = [(\"HEADER\", ignore)]' in the import");
    } else {
      field->meaning.role = Role::Ignored;
    }
  }
  for (Field* field : read) {
    if (field->meaning.role == Role::Attribute) read_header_unit(*field, reading);
  }
}

void refuse_scale(const syntax::Name& header, const Qualifier& said) {
  if (said.scale.empty() && said.rate_multiple == 1) return;
  reject(Code::UnknownUnit, header.where,
         fmt::format("{} scales its numbers, which fairc does not do", in_quotes(header.text)),
         "write the numbers in full, and take the scale out of the header");
}

Unit field_unit(const Field& field, const syntax::Name& text) {
  const Key key = field.meaning.key;
  const Measure measure = measure_of(key);
  if (measure == Measure::Rate) {
    if (const auto unit = spelt_rate_unit(text.text)) return *unit;
    if (text.text == "%" && is_demand_key(key) && key != Key::Volume) return Unit::Percent;
    if (is_byte_rate(text.text)) {
      reject(Code::ByteUnit, text.where, fmt::format("{} counts bytes, and rates are in bits", in_quotes(text.text)),
             "multiply the numbers by 8 and write Mbps or the like; if bits are meant, change only the unit");
    }
  }
  if (measure == Measure::Time) {
    if (const auto unit = parse_time_unit(lower_case(text.text))) return *unit;
  }
  reject(Code::UnknownUnit, text.where, fmt::format("{} is not a unit of {}", in_quotes(text.text), key_name(key)),
         measure == Measure::Rate   ? "write bps, kbps, Mbps, Gbps or Tbps"
         : measure == Measure::Time ? "write us, ms or s"
                                    : "write the number alone");
}

syntax::Value field_value(const Field& field, const syntax::Name& cell, Unit row_unit, const DecimalMark& mark,
                          Reading& reading) {
  const Measure measure = measure_of(field.meaning.key);
  if (measure == Measure::Word) return syntax::name_value(cell.text, cell.where);
  const bool is_money = measure == Measure::Money || measure == Measure::MoneyPerRate;
  const SpeltNumber spelt = read_spelt_number(is_money ? without_currency(cell.text) : cell.text);
  if (!spelt.with_point && !spelt.with_comma) {
    if (is_one_of(lower_case(cell.text), "unlimited inf infinity")) return syntax::name_value("unlimited", cell.where);
    reject(Code::MalformedData, cell.where,
           fmt::format("expected a number for {}, found {}", in_quotes(field.header.text), in_quotes(cell.text)),
           "leave it empty if there is no value");
  }
  const double number = mark.value(spelt, cell);
  if (!spelt.suffix.empty())
    return syntax::number_value(number, cell.where, field_unit(field, {spelt.suffix, cell.where}));
  if (measure != Measure::MoneyPerRate) {
    const bool by_row = measure == Measure::Rate && row_unit != Unit::None && field.unit != Unit::Percent;
    return syntax::number_value(number, cell.where, by_row ? row_unit : field.unit);
  }
  if (field.unit == Unit::None) reading.bare_costs.add(cell.where);
  const Unit file_unit = reading.options.unit.value_or(reading.options.spec_unit);
  if (field.unit != Unit::None && file_unit == Unit::None) {
    reject(Code::UnitNotStated, field.header.where, "this cost is per a unit of rate, but the spec states no unit",
           fmt::format("add 'unit {}' to the spec", unit_name(field.unit)));
  }
  return syntax::number_value(convert(number / field.unit_multiple, file_unit, field.unit), cell.where);
}

void fill_record(Record& record, std::span<const Field> fields, std::span<const syntax::Name> cells,
                 const DecimalMark& mark, Reading& reading) {
  Unit row_unit = Unit::None;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (fields[i].meaning.role != Role::RateUnit || cells[i].text.empty()) continue;
    row_unit = field_unit({.meaning = {Role::Attribute, Key::Capacity}}, cells[i]);
  }
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const syntax::Name& cell = cells[i];
    if (cell.text.empty()) continue;
    switch (const Field& field = fields[i]; field.meaning.role) {
      case Role::From: record.from = cell; break;
      case Role::To: record.to = cell; break;
      case Role::Name: record.name = cell; break;
      case Role::LinkDirection: record.direction = direction_in_cell(cell); break;
      case Role::Attribute: record.set(field.meaning.key, field_value(field, cell, row_unit, mark, reading)); break;
      default: break;
    }
  }
}

}  // namespace fairc::importing
