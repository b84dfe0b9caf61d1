// Tables for people, which the text report and the page both show.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fairc {

struct TableColumn {
  std::string title;
  bool numeric = false;  ///< Aligned to the right, and in a page sorted by value
};

/// Cells are plain text; whoever shows them escapes them. Every row has a cell for each column.
struct Table {
  std::vector<TableColumn> columns;
  std::vector<std::vector<std::string>> rows;

  /// Takes out the columns that have nothing in any row.
  void drop_empty_columns();
};

/// A labelled line of a summary.
struct Fact {
  std::string label;
  std::string text;
};

/// Lines in aligned columns, under the titles if there are any.
std::string text_table(const Table& table, std::string_view indent = "  ");
/// A blank line, the heading and the table; nothing if it has no rows.
std::string text_section(std::string_view heading, const Table& table);
std::string text_facts(const std::vector<Fact>& facts);

/// The parts with `separator` between them.
std::string joined(const std::vector<std::string>& parts, std::string_view separator);

}  // namespace fairc
