// From the columns of a table, or the fields of a graph's edge, to a record.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "grammar/import/reading.hpp"
#include "grammar/import/values/headers.hpp"
#include "grammar/import/values/numbers.hpp"
#include "grammar/import/values/qualifier.hpp"

namespace fairc::importing {

/// What an attribute holds. None is for those that no single cell can hold.
enum class Measure : std::uint8_t { None, Rate, Time, Money, MoneyPerRate, Plain, Fraction, Length, Word };

Measure measure_of(Key key);

struct Field {
  syntax::Name header;
  Meaning meaning;
  Unit unit = Unit::None;    ///< That of its header; for a cost, the rate that it is per
  double unit_multiple = 1;  ///< The 10 of a cost per 10 Gbps; for a length, its header's unit in km
  /// For a flag that is true wherever it is set: the direction of the links that lack it
  std::optional<syntax::Direction> unmarked;
};

/// Whether it is a class, a group or a list of risks.
bool holds_words(const Field& field);

/// Leaves one field for each meaning, and reads the units in their headers. The others, and those of ignored
/// attributes, get Role::Ignored. Two equally firm claims are a DataError, and two guesses a warning.
void settle_fields(std::span<Field> fields, Reading& reading);

/// A DataError if the header says "thousands", "100 Mbps" or the like.
void refuse_scale(const syntax::Name& header, const Qualifier& said);

/// A DataError for a unit such as "MB/s".
[[noreturn]] void refuse_bytes(const syntax::Name& unit);

/// The unit that `text` names for the field, in its header or in a cell; a DataError if it names none that fits.
Unit field_unit(const Field& field, const syntax::Name& text);

/// The value of an attribute's cell, which is neither empty nor missing. `row_unit` is from a column of units, or None.
syntax::Value field_value(const Field& field, const syntax::Name& cell, Unit row_unit, const DecimalMark& mark,
                          Reading& reading);

/// Adds what the cells say to the record. Each field has a cell, which may be empty.
void fill_record(Record& record, std::span<const Field> fields, std::span<const syntax::Name> cells,
                 const DecimalMark& mark, Reading& reading);

/// Says what a field is read as, unless its header plainly does. `noun` is "column" or "field".
void note_guessed_field(const Field& field, std::string_view noun, Reading& reading);

}  // namespace fairc::importing
