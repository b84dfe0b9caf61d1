// Finds how a text separates its cells, and which row is the header.
#pragma once

#include <cstddef>
#include <vector>

#include "grammar/import/table/rows.hpp"

namespace fairc::importing {

inline constexpr std::string_view kCellSeparators = "\t;,|";

struct Layout {
  std::vector<Row> rows;
  std::size_t header = 0;
  char separator = ',';
  bool is_matrix = false;
};

/// Of the file's text; a DataError if it has no table.
Layout find_layout(Reading& reading);

}  // namespace fairc::importing
