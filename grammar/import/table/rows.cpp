#include "grammar/import/table/rows.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "grammar/import/values/headers.hpp"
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
    if (is_spaced()) return spaced_row(std::move(row));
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
  [[nodiscard]] bool is_spaced() const { return separator_ == kAnySpace || separator_ == kWideSpace; }

  /// A header may be written as a comment, and a word in brackets belongs to the cell before it.
  Row spaced_row(Row row) {
    while (rest_.starts_with('#')) rest_.remove_prefix(1);
    for (skip_padding(rest_); !done() && rest_[0] != '\n'; skip_padding(rest_)) {
      const std::string_view start = rest_;
      const std::string_view text = trimmed(next_cell(row));
      if (text.empty()) {
        ++row.width;
      } else if ((start[0] == '(' || start[0] == '[') && !row.cells.empty()) {
        std::string_view& last = row.cells.back().content.text;
        last = last.size() > kLongestJoin ? last : reading_.keep(fmt::format("{} {}", last, text));
      } else {
        row.cells.push_back({row.width++, {text, reading_.at(start)}});
      }
    }
    rest_.remove_prefix(rest_.empty() ? 0 : 1);
    return row;
  }

  void skip_padding(std::string_view& text) const {
    while (!text.empty() && (is_spaced() || text[0] != separator_) && (text[0] == ' ' || text[0] == '\t'))
      text.remove_prefix(1);
  }

  [[nodiscard]] bool ends_cell(std::string_view text) const {
    if (text.empty() || text[0] == '\n') return true;
    if (separator_ == kWideSpace) return text[0] == '\t' || (text[0] == ' ' && (text.size() == 1 || is_blank(text[1])));
    return text[0] == separator_ || (separator_ == kAnySpace && text[0] == '\t');
  }

  std::string_view next_cell(Row& row) {
    if (rest_.starts_with('"')) {
      if (const auto text = quoted_cell()) return *text;
      if (!row.bad_quote) row.bad_quote = reading_.at(rest_);
    }
    std::size_t size = 0;
    while (!ends_cell(rest_.substr(size))) ++size;
    const std::string_view text = rest_.substr(0, size);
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
    if (!is_spaced()) skip_padding(after);
    if (!ends_cell(after)) return {};
    const std::string_view inside = std::exchange(rest_, after).substr(1, close - 1);
    if (inside.find('"') == std::string_view::npos) return inside;
    std::string text;
    for (std::size_t i = 0; i < inside.size(); i += inside[i] == '"' ? 2 : 1) text += inside[i];
    return reading_.keep(std::move(text));
  }

  static constexpr std::size_t kLongestJoin = 4096;

  std::string_view rest_;
  char separator_;
  Reading& reading_;
};

/// A line of dashes, as below the header of a table in plain text.
bool is_rule(const Row& row) {
  return !row.cells.empty() && std::ranges::all_of(row.cells, [](const Cell& cell) {
    return cell.content.text.size() > 2 && cell.content.text.find_first_not_of("-=:+") == std::string_view::npos;
  });
}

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
  if (beyond != row.cells.end() && !table.takes_notes) {
    reject(
        Code::MalformedData, beyond->content.where,
        fmt::format("this row has {}, but the header has {}", counted(row.cells.back().column + 1, "cell"), last + 1),
        table.separator == ',' ? "a comma in a number or a name splits its cell, unless the cell is in double quotes"
        : table.is_spaced()    ? "put a name with spaces in double quotes"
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
    if (is_rule(row)) continue;
    row.follows_gap = std::exchange(gap, row.cells.empty());
    if (!gap) rows.push_back(std::move(row));
  }
  return rows;
}

void join_units(Row& row, std::size_t width) {
  if (row.width <= width || row.width != row.cells.size()) return;
  std::vector<Cell> cells;
  for (const Cell& cell : row.cells) {
    const std::string_view text = cell.content.text;
    std::string_view* last = cells.empty() ? nullptr : &cells.back().content.text;
    // Both must be views of the same line, which a cell that was in quotes may not be.
    if (last != nullptr && last->data() + last->size() + 1 == text.data() && is_digit(last->back()) &&
        looks_like_unit(text)) {
      *last = {last->data(), last->size() + 1 + text.size()};
    } else {
      cells.push_back({cells.size(), cell.content});
    }
  }
  row.width = cells.size();
  row.cells = std::move(cells);
}

DecimalMark Table::decimal_mark(const Reading& reading) const {
  using enum DecimalMark::Source;
  // Spreadsheets that group digits with points save semicolons or tabs, and never commas or spaces.
  const bool has_points = separator == ',' || is_spaced();
  return DecimalMark(!reading.file.sheet().empty() ? Workbook
                     : has_points                  ? CommaTable
                                                   : OtherTable,
                     reading.options.decimal);
}

Remark Table::remark(const Row& row, Reading& reading) const {
  std::string text;
  for (const Cell& cell : row.cells) {
    if (!text.empty()) text += is_spaced() || is_digit(text.back()) ? " " : ", ";
    text += cell.content.text;
  }
  return {{reading.keep(std::move(text)), row.where()}};
}

void learn_decimal_mark(DecimalMark& mark, std::string_view cell, Reading& reading) {
  mark.learn_from(cell);
  reading.facts.has_decimals = reading.facts.has_decimals || cell.find_first_of(".,") != std::string_view::npos;
}

double rough_number(std::string_view cell, const DecimalMark& mark) {
  take_currency(cell);
  const SpeltNumber number = read_spelt_number(cell);
  return mark.settled(number).value_or(std::max(number.with_point.value_or(0), number.with_comma.value_or(0)));
}

void note_totals(const Tally& totals, std::string_view line, Reading& reading) {
  if (totals.count == 0) return;
  reading.diagnostics.add(Code::Dropped, totals.first,
                          fmt::format("skipped {} of totals", counted(totals.count, line)));
}

void note_remarks(const Tally& rows, std::string_view which, Reading& reading) {
  if (rows.count == 0) return;
  reading.diagnostics.add(Code::Ignored, rows.first, fmt::format("skipped {} {}", counted(rows.count, "row"), which));
}

void reject_short_row(const Row& row, const Table& table) {
  reject(Code::MalformedData, row.where(),
         fmt::format("this row has {}, but the header has {}", counted(row.width, "cell"), table.header->width),
         "between spaces, write - for a cell without a value");
}

void read_table_rows(const Table& table, Reading& reading, const std::function<void(const Row&)>& read) {
  Tally comments;
  for (const Row& row : table.rows) {
    const std::string_view first = row.cells.front().content.text;
    if (row.starts_with_hash &&
        (table.is_spaced() || row.cells.size() == 1 || first.starts_with("# ") || first.starts_with("##"))) {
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
