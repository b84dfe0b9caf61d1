// Separated text as rows of cells.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "grammar/import/reading.hpp"
#include "grammar/import/values/numbers.hpp"

namespace fairc::importing {

/// As separators: any run of spaces and tabs, and any but a single space.
inline constexpr char kAnySpace = ' ';
inline constexpr char kWideSpace = '\v';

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
  bool is_made_up = false;  ///< A header that the file lacks
  std::optional<Location> bad_quote;

  [[nodiscard]] Location where() const { return cells.front().content.where; }
  /// Empty if there is nothing in that column.
  [[nodiscard]] syntax::Name at(std::size_t column) const;
};

/// The first `limit` rows of `text`, which is a view of the file.
std::vector<Row> split_rows(std::string_view text, char separator, std::size_t limit, Reading& reading);

/// Makes one cell of "10" and "Gbps" where spaces part them, if the row is wider than `width`.
void join_units(Row& row, std::size_t width);

/// The rows below one header.
struct Table {
  const Row* header = nullptr;
  std::span<const Row> rows;
  char separator = ',';
  std::vector<Remark> titles;
  const Row* above = nullptr;  ///< The row right above the header
  bool takes_notes = false;    ///< Whether a row may have cells beyond the header

  [[nodiscard]] bool is_spaced() const { return separator == kAnySpace || separator == kWideSpace; }
  [[nodiscard]] DecimalMark decimal_mark(const Reading& reading) const;
  /// A title or a note, with its cells joined.
  Remark remark(const Row& row, Reading& reading) const;
};

void learn_decimal_mark(DecimalMark& mark, std::string_view cell, Reading& reading);
/// For finding totals: without its unit, and 0 if it is no number. An ambiguous mark counts as one of thousands.
double rough_number(std::string_view cell, const DecimalMark& mark);

/// `line` is "row" or "line".
void note_totals(const Tally& totals, std::string_view line, Reading& reading);
/// `which` is "above a header" or the like.
void note_remarks(const Tally& rows, std::string_view which, Reading& reading);

/// Between spaces, nothing tells which cell is the empty one.
[[noreturn]] void reject_short_row(const Row& row, const Table& table);

/// Calls `read` for each row that is no comment. A faulty row is reported, and does not stop the others.
void read_table_rows(const Table& table, Reading& reading, const std::function<void(const Row&)>& read);

}  // namespace fairc::importing
