#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "grammar/import/table/rows.hpp"
#include "grammar/import/values/fields.hpp"

namespace fairc::importing {

/// The columns that say which traffic a demand's row is part of. Several, such as a date and an hour, do so together.
class TimeColumns {
 public:
  TimeColumns() = default;
  /// Takes its own out of a list's fields, their positions in the table, and their cells.
  TimeColumns(std::vector<Field>& fields, std::vector<std::size_t>& columns,
              std::vector<std::vector<syntax::Name>>& cells);

  /// Gives the record its `traffic`, and adds a new one to the file's facts.
  void fill(Record& record, const Row& row, Reading& reading);
  void note(Reading& reading) const;

 private:
  std::vector<syntax::Name> headers_;
  std::vector<std::size_t> columns_;
  std::unordered_map<std::string, std::string_view> kept_;
};

}  // namespace fairc::importing
