#include "grammar/import/table/rows.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "grammar/import/values/text.hpp"

namespace fairc::importing {
namespace {

class RowSplitter {
 public:
  RowSplitter(std::string_view text, char separator, Reading& reading)
      : rest_(text), separator_(separator), reading_(reading) {}

  [[nodiscard]] bool done() const { return rest_.empty(); }

  Row next_row() {
    Row row;
    skip_padding(rest_);
    row.starts_with_hash = rest_.starts_with('#');
    for (bool more = true; more; ++row.width) {
      skip_padding(rest_);
      const std::string_view start = rest_;
      if (const std::string_view text = trimmed(next_cell(row)); !text.empty()) {
        row.cells.push_back({row.width, {text, reading_.at(start)}});
      }
      more = rest_.starts_with(separator_);
      rest_.remove_prefix(rest_.empty() ? 0 : 1);
    }
    return row;
  }

 private:
  void skip_padding(std::string_view& text) const {
    while (!text.empty() && text[0] != separator_ && (text[0] == ' ' || text[0] == '\t')) text.remove_prefix(1);
  }

  [[nodiscard]] bool ends_cell(char c) const { return c == separator_ || c == '\n'; }

  std::string_view next_cell(Row& row) {
    if (rest_.starts_with('"')) {
      if (const auto text = quoted_cell()) return *text;
      if (!row.bad_quote) row.bad_quote = reading_.at(rest_);
    }
    const std::string_view text(rest_.begin(), std::ranges::find_if(rest_, [&](char c) { return ends_cell(c); }));
    rest_.remove_prefix(text.size());
    return text;
  }

  /// Nothing, and nothing consumed, unless a closing quote ends the cell.
  std::optional<std::string_view> quoted_cell() {
    std::size_t close = rest_.find('"', 1);
    while (close != std::string_view::npos && rest_.substr(close + 1).starts_with('"'))
      close = rest_.find('"', close + 2);
    if (close == std::string_view::npos) return {};
    std::string_view after = rest_.substr(close + 1);
    skip_padding(after);
    if (!after.empty() && !ends_cell(after[0])) return {};
    const std::string_view inside = std::exchange(rest_, after).substr(1, close - 1);
    if (inside.find('"') == std::string_view::npos) return inside;
    std::string text;
    for (std::size_t i = 0; i < inside.size(); i += inside[i] == '"' ? 2 : 1) text += inside[i];
    return reading_.keep(std::move(text));
  }

  std::string_view rest_;
  char separator_;
  Reading& reading_;
};

void check_row_shape(const Row& row, const Table& table) {
  if (row.bad_quote) {
    reject(Code::MalformedData, *row.bad_quote, "no closing quote ends this cell",
           "a quote inside quotes is written twice");
  }
  if (row.starts_with_hash) {
    reject(Code::AmbiguousData, row.where(), "this row starts with '#', and could be a comment or data",
           "put a space after '#' for a comment, or put the cell in double quotes");
  }
  const std::size_t last = table.header->cells.back().column;
  const auto beyond = std::ranges::find_if(row.cells, [&](const Cell& cell) { return cell.column > last; });
  if (beyond != row.cells.end()) {
    reject(
        Code::MalformedData, beyond->content.where,
        fmt::format("this row has {}, but the header has {}", counted(row.cells.back().column + 1, "cell"), last + 1),
        table.separator == ',' ? "a comma in a number or a name splits its cell, unless the cell is in double quotes"
                               : "give every column a header");
  }
}

/// A quote at the start of one cell and another at the end of a later one make a single cell of all between them.
void warn_of_swallowed_rows(const Row& row, const Table& table, Diagnostics& diagnostics) {
  for (const auto& [column, cell] : row.cells) {
    if (cell.text.find('\n') == std::string_view::npos) continue;
    if (std::cmp_less(std::ranges::count(cell.text, table.separator), table.header->cells.back().column)) continue;
    const auto lines = static_cast<std::size_t>(std::ranges::count(cell.text, '\n'));
    diagnostics.add(
        Code::DoubtfulData, cell.where,
        fmt::format("this quoted cell takes in {} that could be rows of the table", counted(lines, "more line")),
        "if they are, remove the stray quote");
  }
}

}  // namespace

syntax::Name Row::at(std::size_t column) const {
  const auto found = std::ranges::lower_bound(cells, column, {}, &Cell::column);
  return found != cells.end() && found->column == column ? found->content : syntax::Name{{}, where()};
}

std::vector<Row> split_rows(std::string_view text, char separator, std::size_t limit, Reading& reading) {
  std::vector<Row> rows;
  bool gap = false;
  for (RowSplitter splitter(text, separator, reading); !splitter.done() && rows.size() < limit;) {
    Row row = splitter.next_row();
    row.follows_gap = std::exchange(gap, row.cells.empty());
    if (!gap) rows.push_back(std::move(row));
  }
  return rows;
}

bool is_total_label(std::string_view text) {
  return is_one_of(squashed(text), "total totals grandtotal subtotal sum summe gesamt");
}

void read_table_rows(const Table& table, Reading& reading, const std::function<void(const Row&)>& read) {
  Tally comments;
  for (const Row& row : table.rows) {
    const std::string_view first = row.cells.front().content.text;
    if (row.starts_with_hash && (row.cells.size() == 1 || first.starts_with("# ") || first.starts_with("##"))) {
      comments.add(row.where());
      continue;
    }
    try {
      check_row_shape(row, table);
      warn_of_swallowed_rows(row, table, reading.diagnostics);
      read(row);
    } catch (const DataError& error) {
      if (reading.diagnostics.full()) throw;
      reading.diagnostics.add(error.diagnostic);
    }
  }
  if (comments.count > 0) {
    reading.diagnostics.add(Code::Ignored, comments.first,
                            fmt::format("skipped {}", counted(comments.count, "comment row")));
  }
}

}  // namespace fairc::importing
