// Tables as spreadsheets save them, or lined up with spaces. This file cuts one into its tables, which table/ reads.
#include <algorithm>

#include "grammar/import/table/columns.hpp"
#include "grammar/import/table/layout.hpp"
#include "grammar/import/table/lists.hpp"
#include "grammar/import/table/matrix.hpp"
#include "grammar/import/table/sites.hpp"
#include "grammar/import/values/text.hpp"

namespace fairc::importing {
namespace {

/// A further table has its header after an empty row or a title.
std::vector<Table> split_csv_tables(const Table& whole, Tally& titles, Reading& reading) {
  const ImportOptions& options = reading.options;
  const auto has_number = [](const Row& row) {
    return std::ranges::any_of(row.cells, [](const Cell& cell) { return is_digit(cell.content.text[0]); });
  };
  const std::span<const Row> rows = whole.rows;
  std::vector<Table> tables{whole};
  std::size_t first = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const bool after_title = i > first && rows[i - 1].cells.size() == 1;
    if (!(after_title || rows[i].follows_gap) || has_number(rows[i])) continue;
    if (!is_list_header(rows[i], options) && !is_node_header(rows[i], options)) continue;
    // In a list of nodes, a lone name is a title only if it stands apart.
    const bool titled = after_title && (rows[i - 1].follows_gap || is_list_header(*tables.back().header, options));
    tables.back().rows = rows.subspan(first, i - first - (titled ? 1 : 0));
    first = i + 1;
    tables.push_back({&rows[i], rows.subspan(first), whole.separator});
    if (!titled) continue;
    titles.add(rows[i - 1].where());
    tables.back().titles.push_back(whole.remark(rows[i - 1], reading));
  }
  return tables;
}

void read_csv(Reading& reading) {
  const Layout layout = find_layout(reading);
  const std::span<const Row> rows = layout.rows;
  Table whole{&rows[layout.header], rows.subspan(layout.header + 1), layout.separator};
  if (!reading.file.sheet().empty()) whole.titles.push_back({{reading.file.sheet(), reading.whole_file()}, true});
  for (const std::string& note : reading.file.notes())
    reading.records.remarks.push_back(stray_remark({note, reading.whole_file()}));
  Tally titles;
  for (const Row& title : rows.first(layout.header)) {
    titles.add(title.where());
    whole.titles.push_back(whole.remark(title, reading));
  }
  if (layout.is_matrix) {
    if (layout.header > 0 && !whole.header->follows_gap) whole.above = &rows[layout.header - 1];
    read_matrix(whole, reading);
  } else {
    read_lists(split_csv_tables(whole, titles, reading), reading);
  }
  note_remarks(titles, "above a header", reading);
}

bool is_csv(std::string_view text) {
  const bool is_markup = trimmed(text).starts_with('<') && trimmed(text).ends_with('>');
  return !is_markup &&
         (text.find_first_of(kCellSeparators) != std::string_view::npos || text.find(' ') != std::string_view::npos);
}

}  // namespace

extern const Format kCsv{"CSV", is_csv, read_csv, true};

}  // namespace fairc::importing
