#include "grammar/import/values/fields.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include <fmt/core.h>

#include "grammar/import/values/risks.hpp"
#include "grammar/import/values/text.hpp"
#include "grammar/import/values/vocabulary.hpp"

namespace fairc::importing {
namespace {

bool tells_direction(Role role) { return role >= Role::LinkDirection && role <= Role::TwoWayFlag; }

bool same_meaning(const Meaning& a, const Meaning& b) {
  return (a.role == b.role && a.key == b.key) || (tells_direction(a.role) && tells_direction(b.role));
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

double kilometres_in(const syntax::Name& unit) {
  const std::string word = lower_case(unit.text);
  if (is_one_of(word, "km kilometres kilometers")) return 1;
  if (is_one_of(word, "m metres meters")) return 1e-3;
  if (is_one_of(word, "mi mile miles")) return 1.609344;
  reject(Code::UnknownUnit, unit.where, fmt::format("{} is not a unit of length", in_quotes(unit.text)),
         "write km, m or miles");
}

void read_header_unit(Field& field, Reading& reading) {
  const std::string_view qualifier = field.meaning.qualifier;
  const Measure measure = measure_of(field.meaning.key);
  if (qualifier.empty() || measure == Measure::Word) return;
  const Qualifier said = read_qualifier(qualifier);
  if (measure == Measure::Length) {
    field.unit_multiple = kilometres_in({qualifier.substr(qualifier.starts_with("in ") ? 3 : 0), field.header.where});
  } else if (measure == Measure::Money || measure == Measure::MoneyPerRate) {
    read_money_header(field, said, reading);
  } else if (measure == Measure::Time || measure == Measure::Fraction ||
             (measure == Measure::Rate && (!reading.options.unit || looks_like_unit(qualifier)))) {
    // Above a column, a lone k or M is as likely a scale.
    if (is_one_of(lower_case(qualifier), "k m")) refuse_scale(field.header, said);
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

syntax::Direction direction_in_cell(const syntax::Name& cell) {
  if (const auto word = direction_in(cell.text)) return word->direction;
  reject(Code::MalformedData, cell.where, fmt::format("{} is not a direction", in_quotes(cell.text)),
         "write oneway, duplex or shared, or give 'direction' in the import");
}

void warn_of_second_currency(std::string_view sign, Location where, Reading& reading) {
  if (sign.empty()) return;
  const std::string_view code = sign == "$" ? "USD" : sign == "\u20AC" ? "EUR" : sign == "\u00A3" ? "GBP" : sign;
  if (reading.currency.empty()) reading.currency = code;
  if (code == reading.currency) return;
  reading.diagnostics.add(
      Code::DoubtfulData, where,
      fmt::format("this is in {} and an earlier cell in {}, but both are read as they stand", code, reading.currency),
      "convert them to one currency");
}

/// A sum of money has no three decimals, and a price that starts with a pound or dollar sign has a decimal point.
double money_in(const SpeltNumber& spelt, const syntax::Name& cell, std::string_view sign, const Field& field,
                const DecimalMark& mark) {
  if (mark.is_stated() || !spelt.with_point || !spelt.with_comma) return mark.value(spelt, cell);
  const bool is_sum = field.meaning.is(Key::Setup) && read_qualifier(field.meaning.qualifier).scale.empty();
  if (is_sum && (!sign.empty() || !mark.settled(spelt))) return std::max(*spelt.with_point, *spelt.with_comma);
  const bool is_english = is_one_of(sign, "$ \u00A3") && cell.text.starts_with(sign);
  return is_english && !mark.settled(spelt) ? *spelt.with_point : mark.value(spelt, cell);
}

/// "10 Gbps", "10G", or a bundle such as "4x10G". `number` is the first in the cell.
syntax::Value value_with_suffix(double number, std::string_view suffix, const Field& field, const syntax::Name& cell,
                                Unit outer_unit, const DecimalMark& mark, Reading& reading) {
  const Key key = field.meaning.key;
  for (const std::string_view times : {"x", "X", "*", "\u00D7"}) {
    if (!suffix.starts_with(times) || (key != Key::Capacity && key != Key::Installed)) continue;
    const SpeltNumber each = read_spelt_number(trimmed(suffix.substr(times.size())));
    if (!each.with_point && !each.with_comma) break;
    number = nearest_decimal(number * mark.value(each, cell));
    if (each.suffix.empty()) return syntax::number_value(number, cell.where, outer_unit);
    suffix = each.suffix;
    break;
  }
  const Unit unit = field_unit(field, {suffix, cell.where});
  if (line_speed_unit(suffix)) reading.line_speeds.add(cell.where);
  if (lower_case(suffix) == "k" && outer_unit != Unit::Bps) {
    reject(Code::AmbiguousData, cell.where,
           fmt::format("{} could be in kbps, or count thousands", in_quotes(cell.text)),
           "write kbps, or the number in full");
  }
  return syntax::number_value(number, cell.where, unit);
}

/// From a column of units that is the field's own, or else from one for all rates.
Unit unit_in_row(const Field& field, std::span<const Field> fields, std::span<const syntax::Name> cells) {
  const bool holds_rate = measure_of(field.meaning.key) == Measure::Rate;
  const syntax::Name* found = nullptr;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const Meaning& meaning = fields[i].meaning;
    if (meaning.role != Role::Unit || is_missing_value(cells[i].text)) continue;
    if (meaning.key == field.meaning.key) return field_unit(field, cells[i]);
    if (meaning.key == Key::At && holds_rate && (meaning.claim != Claim::Guess || field.unit == Unit::None))
      found = &cells[i];
  }
  return found == nullptr ? Unit::None : field_unit({.meaning = {Role::Attribute, Key::Capacity}}, *found);
}

}  // namespace

Measure measure_of(Key key) {
  switch (key) {
    case Key::Capacity:
    case Key::Installed:
    case Key::Volume:
    case Key::Minimum:
    case Key::FailureMinimum:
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
    case Key::Probability:
    case Key::FailureUtilization:
    case Key::MaxUtilization: return Measure::Fraction;
    case Key::Length: return Measure::Length;
    case Key::Risks:
    case Key::Group:
    case Key::Class: return Measure::Word;
    default: return Measure::None;
  }
}

bool holds_words(const Field& field) {
  return field.meaning.role == Role::Attribute && measure_of(field.meaning.key) == Measure::Word;
}

void settle_fields(std::span<Field> fields, Reading& reading) {
  std::vector<Field*> claimants;
  for (Field& field : fields) {
    Meaning& meaning = field.meaning;
    const bool unwanted = (meaning.role == Role::Attribute && reading.options.ignored.contains(meaning.key)) ||
                          (tells_direction(meaning.role) && reading.options.direction);
    if (unwanted && meaning.role == Role::Attribute) reading.facts.left_out.insert(meaning.key);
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
    } else if ((*rival)->meaning.claim == Claim::Guess && field->meaning.claim == Claim::Guess) {
      field->meaning.role = Role::Ignored;
      if (!reading.is_first_mention(field->header.text)) continue;
      reading.diagnostics.add(Code::DoubtfulData, field->header.where,
                              fmt::format("{} is read, and {}, which may mean the same, is not",
                                          in_quotes((*rival)->header.text), in_quotes(field->header.text)),
                              "choose with 'columns = [(\"HEADER\", ignore)]' in the import");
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

void refuse_bytes(const syntax::Name& unit) {
  reject(Code::ByteUnit, unit.where, fmt::format("{} counts bytes, and rates are in bits", in_quotes(unit.text)),
         "multiply the numbers by 8 and write Mbps or the like; if bits are meant, change only the unit");
}

Unit field_unit(const Field& field, const syntax::Name& text) {
  const Key key = field.meaning.key;
  const Measure measure = measure_of(key);
  if (measure == Measure::Rate) {
    if (const auto unit = spelt_rate_unit(text.text)) return *unit;
    if (text.text == "%" && is_demand_key(key) && key != Key::Volume) return Unit::Percent;
    if (const auto unit = line_speed_unit(text.text)) return *unit;
    if (is_byte_rate(text.text) || is_one_of(text.text, "kB KB MB GB TB")) refuse_bytes(text);
  }
  if (measure == Measure::Fraction && text.text == "%") return Unit::Percent;
  if (measure == Measure::Time) {
    if (const auto unit = spelt_time_unit(text.text)) return *unit;
  }
  reject(Code::UnknownUnit, text.where, fmt::format("{} is not a unit of {}", in_quotes(text.text), key_name(key)),
         measure == Measure::Rate   ? "write bps, kbps, Mbps, Gbps or Tbps"
         : measure == Measure::Time ? "write us, ms or s"
                                    : "write the number alone");
}

syntax::Value field_value(const Field& field, const syntax::Name& cell, Unit row_unit, const DecimalMark& mark,
                          Reading& reading) {
  const Measure measure = measure_of(field.meaning.key);
  if (field.meaning.is(Key::Risks)) return risks_in(cell, field.header.text, reading);
  if (measure == Measure::Word) return syntax::name_value(cell.text, cell.where);
  const bool is_money = measure == Measure::Money || measure == Measure::MoneyPerRate;
  if (is_infinite_value(cell.text)) {
    constexpr std::array kLimits{Key::Capacity, Key::Maximum, Key::MaxHops, Key::MaxDelay};
    if (std::ranges::count(kLimits, field.meaning.key) > 0) return syntax::name_value("unlimited", cell.where);
    reject(Code::OutOfRange, cell.where,
           fmt::format("{} cannot be infinite, but is {}", key_name(field.meaning.key), in_quotes(cell.text)),
           "leave it empty if there is no value, or remove the record");
  }
  std::string_view text = cell.text;
  const std::string_view sign = is_money ? take_currency(text) : "";
  warn_of_second_currency(sign, cell.where, reading);
  const SpeltNumber spelt = read_spelt_number(text);
  const bool is_date = spelt.suffix.size() > 1 && (spelt.suffix[0] == '-' || spelt.suffix[0] == '/');
  if ((!spelt.with_point && !spelt.with_comma) || is_date) {
    reject(Code::MalformedData, cell.where,
           fmt::format("expected a number for {}, found {}", in_quotes(field.header.text), in_quotes(cell.text)),
           text.starts_with('=') ? "this formula has no stored value; open the file in a spreadsheet and save it"
                                 : "leave it empty if there is no value");
  }
  // A count has no decimals.
  if (field.meaning.is(Key::Connections) && spelt.suffix.empty() && !mark.is_stated() && !mark.settled(spelt))
    return syntax::number_value(std::max(*spelt.with_point, *spelt.with_comma), cell.where);
  const double number = is_money ? money_in(spelt, cell, sign, field, mark) : mark.value(spelt, cell);
  if (measure == Measure::Length) {
    const double unit = spelt.suffix.empty() ? field.unit_multiple : kilometres_in({spelt.suffix, cell.where});
    return syntax::number_value(nearest_decimal(number * unit), cell.where);
  }
  const Unit outer_unit = row_unit != Unit::None && field.unit != Unit::Percent ? row_unit : field.unit;
  if (!spelt.suffix.empty()) return value_with_suffix(number, spelt.suffix, field, cell, outer_unit, mark, reading);
  if (measure != Measure::MoneyPerRate) return syntax::number_value(number, cell.where, outer_unit);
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
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const Field& field = fields[i];
    const syntax::Name& cell = cells[i];
    const Role role = field.meaning.role;
    // "--" is the sign of a shared link, and "NA" or "none" could be the name of a class or a group.
    const bool is_word =
        (role == Role::LinkDirection && cell.text == "--") ||
        (holds_words(field) && !field.meaning.is(Key::Risks) && !is_one_of(cell.text, "NA NaN nan <NA> #N/A"));
    if (cell.text.empty() || (role >= Role::LinkDirection && !is_word && is_missing_value(cell.text))) {
      if (!cell.text.empty()) reading.missing.add(cell.where);
      if (field.unmarked && tells_direction(role)) record.direction = field.unmarked;
      continue;
    }
    switch (role) {
      case Role::From: record.from = cell; break;
      case Role::To: record.to = cell; break;
      case Role::Name: record.name = cell; break;
      case Role::LinkDirection: record.direction = direction_in_cell(cell); break;
      case Role::OneWayFlag:
      case Role::TwoWayFlag:
        record.direction =
            truth_in(cell.text) == (role == Role::OneWayFlag) ? syntax::Direction::OneWay : syntax::Direction::Duplex;
        break;
      case Role::Attribute:
        record.set(field.meaning.key, field_value(field, cell, unit_in_row(field, fields, cells), mark, reading));
        break;
      default: break;
    }
  }
}

void note_guessed_field(const Field& field, std::string_view noun, Reading& reading) {
  const auto& [role, key, claim, qualifier] = field.meaning;
  if (claim < Claim::Loose || role < Role::Unit) return;
  const std::string what = role == Role::Attribute ? std::string(key_name(key))
                           : role != Role::Unit
                               ? "each link's direction"
                               : fmt::format("the unit of {}", key == Key::At ? "rates" : key_name(key));
  reading.diagnostics.add(Code::Assumed, field.header.where,
                          fmt::format("read the {} {} as {}", noun, in_quotes(field.header.text), what));
}

}  // namespace fairc::importing
