// Separated text as rows of cells.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "grammar/import/reading.hpp"

namespace fairc::importing {

struct Cell {
  std::size_t column = 0;  ///< From 0
  syntax::Name content;    ///< Trimmed, without its quotes, and not empty
};

/// A row with something in it.
struct Row {
  std::vector<Cell> cells;
  std::size_t width = 0;  ///< Empty cells included
  bool follows_gap = false;
  bool starts_with_hash = false;
  std::optional<Location> bad_quote;

  [[nodiscard]] Location where() const { return cells.front().content.where; }
  /// Empty if there is nothing in that column.
  [[nodiscard]] syntax::Name at(std::size_t column) const;
};

/// The first `limit` rows of `text`, which is a view of the file.
std::vector<Row> split_rows(std::string_view text, char separator, std::size_t limit, Reading& reading);

/// The rows below one header.
struct Table {
  const Row* header = nullptr;
  std::span<const Row> rows;
  char separator = ',';

  /// Only where commas separate is a point surely a decimal point: spreadsheets that group digits with points save
  /// semicolons or tabs.
  [[nodiscard]] bool has_decimal_points() const { return separator == ','; }
};

/// "Total", "Sum" and the like.
bool is_total_label(std::string_view text);

/// Calls `read` for each row that is no comment. A faulty row is reported, and does not stop the others.
void read_table_rows(const Table& table, Reading& reading, const std::function<void(const Row&)>& read);

}  // namespace fairc::importing
