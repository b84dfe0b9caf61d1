// What the columns of a list stand for.
#pragma once

#include <cstddef>
#include <vector>

#include "grammar/import/table/rows.hpp"
#include "grammar/import/values/fields.hpp"

namespace fairc::importing {

/// One for each cell of the header.
std::vector<Field> header_fields(const Row& header, RecordKind kind, const ImportOptions& options);

bool has_field_role(const std::vector<Field>& fields, Role role);

/// Whether the row names a column for each end.
bool is_list_header(const Row& row, const ImportOptions& options);

/// Where several columns could be an end, as when `Source` tells where a figure came from, leaves the pair that fits
/// together. `columns` has the cells of each field.
void choose_ends(std::vector<Field>& fields, const std::vector<std::vector<syntax::Name>>& columns, Reading& reading);

/// The columns of a list that are read.
class ReadColumns {
 public:
  /// Settles the fields, which stand in these `columns` of the table, and notes what is guessed and what is ignored.
  ReadColumns(std::vector<Field> fields, const std::vector<std::size_t>& columns, const Table& table, Reading& reading);

  /// Empty if no column has the role.
  [[nodiscard]] syntax::Name cell(const Row& row, Role role) const;
  [[nodiscard]] const Field* field(Role role) const;
  /// The first of these attributes that the row has, roughly and without a unit; else 0.
  [[nodiscard]] double amount(const Row& row, std::initializer_list<Key> keys) const;
  void fill(Record& record, const Row& row);

 private:
  void reject_split_number(const Row& row, std::size_t column) const;

  Reading& reading_;
  DecimalMark mark_;
  std::vector<Field> fields_;
  std::vector<std::size_t> columns_;    ///< Of each field
  std::vector<syntax::Name> cells_;     ///< Of each field, in the current row
  std::size_t usual_width_ = SIZE_MAX;  ///< Only where commas separate
};

}  // namespace fairc::importing
