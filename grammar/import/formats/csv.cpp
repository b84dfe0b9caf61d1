// Tables as spreadsheets save them. This file finds the separator and the headers; table/ reads what lies below them.
#include <algorithm>

#include <fmt/core.h>

#include "grammar/import/table/lists.hpp"
#include "grammar/import/table/matrix.hpp"
#include "grammar/import/values/headers.hpp"
#include "grammar/import/values/text.hpp"

namespace fairc::importing {
namespace {

constexpr std::string_view kCsvSeparators = "\t;,|";
constexpr std::size_t kRowsSearchedForHeader = 60;

/// The first rows under one separator.
struct CsvSample {
  char separator = ',';
  std::vector<Row> rows;
};

struct CsvLayout {
  char separator = ',';
  std::size_t header = 0;  ///< Among the rows that are not empty
  bool is_matrix = false;
};

Table table_below(std::span<const Row> rows, std::size_t header, char separator) {
  return {&rows[header], rows.subspan(header + 1), separator};
}

/// A row right below one as wide is in the body of some table. A matrix's header has no words to tell it from that.
bool continues_a_table(std::span<const Row> rows, std::size_t row) {
  return row > 0 && !rows[row].follows_gap && !rows[row - 1].starts_with_hash &&
         rows[row - 1].cells.size() > rows[row].cells.back().column;
}

/// The separator is the one under which a row is a header.
template <class Predicate>
std::optional<CsvLayout> find_csv_header(const std::vector<CsvSample>& samples, bool is_matrix,
                                         const Predicate& is_header) {
  for (std::size_t row = 0; row < kRowsSearchedForHeader; ++row) {
    for (const auto& [separator, rows] : samples) {
      if (row >= rows.size() || (is_matrix && continues_a_table(rows, row))) continue;
      if (is_header(table_below(rows, row, separator))) return CsvLayout{separator, row, is_matrix};
    }
  }
  return {};
}

[[noreturn]] void reject_headerless(const std::vector<CsvSample>& samples, Reading& reading) {
  Location where = reading.whole_file();
  std::size_t widest = 0;
  for (const CsvSample& sample : samples) {
    for (const Row& row : sample.rows) {
      if (row.cells.size() > widest) where = row.where();
      widest = std::max(widest, row.cells.size());
    }
  }
  if (reading.options.as == TableKind::Matrix) {
    reject(Code::BadColumns, where, "this table is not a matrix",
           "a matrix has a corner cell and then the targets in its header, and a source and then volumes in each row");
  }
  reject(
      Code::BadColumns, where, "this table has no header with a source and a target column",
      "add one such as 'from,to,capacity', or write 'columns = [(\"HEADER\", from), (\"HEADER\", to)]' in the import; "
      "a matrix needs a corner cell above its row labels, and may need 'as = matrix'");
}

CsvLayout find_csv_layout(std::string_view text, std::string_view separators, Reading& reading) {
  std::vector<CsvSample> samples;
  for (const char separator : separators)
    samples.push_back({separator, split_rows(text, separator, kRowsSearchedForHeader, reading)});

  const ImportOptions& options = reading.options;
  const auto is_list = [&](const Table& table) { return is_list_header(*table.header, options); };
  const auto is_nodes = [&](const Table& table) { return is_node_header(*table.header, options); };
  const auto matrix = [&](MatrixLikeness least) {
    return find_csv_header(samples, true, [&](const Table& table) { return matrix_likeness(table) >= least; });
  };
  std::optional<CsvLayout> layout;
  if (options.as == TableKind::Matrix) {
    layout = matrix(MatrixLikeness::Clear);
    if (!layout) layout = matrix(MatrixLikeness::Possible);
  } else {
    if (options.as != TableKind::Links && !find_csv_header(samples, false, is_list))
      layout = matrix(MatrixLikeness::Clear);
    if (!layout)
      layout = find_csv_header(samples, false, [&](const Table& table) { return is_list(table) || is_nodes(table); });
  }
  if (!layout) reject_headerless(samples, reading);
  return *layout;
}

/// A title is never read as a unit, since it may say anything, so a unit in it is pointed out.
void note_csv_titles(const std::vector<const Row*>& titles, Reading& reading) {
  if (titles.empty()) return;
  reading.diagnostics.add(Code::Ignored, titles.front()->where(),
                          fmt::format("skipped {} above a header", counted(titles.size(), "row")));
  if (reading.options.unit) return;
  for (const Row* title : titles) {
    for (const Cell& cell : title->cells) {
      const auto unit = mentioned_rate_unit(cell.content.text);
      if (!unit || unit == reading.options.spec_unit) continue;
      reading.diagnostics.add(
          Code::DoubtfulData, cell.content.where,
          fmt::format("this title mentions {}, but only headers and cells give units", unit_name(*unit)),
          fmt::format("add 'unit = {}' to the import if the table's bare rates are in it", unit_name(*unit)));
    }
  }
}

/// A further table has its header after an empty row or a title. The titles join `titles`.
std::vector<Table> split_csv_tables(std::span<const Row> rows, char separator, std::vector<const Row*>& titles,
                                    const ImportOptions& options) {
  const auto has_number = [](const Row& row) {
    return std::ranges::any_of(row.cells, [](const Cell& cell) { return is_digit(cell.content.text[0]); });
  };
  std::vector<Table> tables;
  std::size_t header = 0;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const bool after_title = i - 1 > header && rows[i - 1].cells.size() == 1;
    if (!(after_title || rows[i].follows_gap) || has_number(rows[i])) continue;
    if (!is_list_header(rows[i], options) && !is_node_header(rows[i], options)) continue;
    // In a list of nodes, a lone name is a title only if it stands apart.
    const bool titled = after_title && (rows[i - 1].follows_gap || is_list_header(rows[header], options));
    if (titled) titles.push_back(&rows[i - 1]);
    tables.push_back(table_below(rows.first(titled ? i - 1 : i), header, separator));
    header = i;
  }
  tables.push_back(table_below(rows, header, separator));
  return tables;
}

void read_csv(Reading& reading) {
  std::string_view text = reading.text();
  std::string_view separators = kCsvSeparators;
  // Excel's hint, as in "sep=;".
  if (lower_case(text.substr(0, 4)) == "sep=" && text.size() > 4 &&
      kCsvSeparators.find(text[4]) != std::string_view::npos) {
    separators = text.substr(4, 1);
    take_line(text);
  }
  const CsvLayout layout = find_csv_layout(text, separators, reading);
  const std::vector<Row> rows = split_rows(text, layout.separator, SIZE_MAX, reading);
  std::vector<const Row*> titles;
  titles.reserve(layout.header);
  for (std::size_t i = 0; i < layout.header; ++i) titles.push_back(&rows[i]);
  if (layout.is_matrix) {
    read_matrix(table_below(rows, layout.header, layout.separator), reading);
  } else {
    read_lists(split_csv_tables(std::span(rows).subspan(layout.header), layout.separator, titles, reading.options),
               reading);
  }
  note_csv_titles(titles, reading);
}

bool is_csv(std::string_view text) {
  const bool is_markup = trimmed(text).starts_with('<') && trimmed(text).ends_with('>');
  return !is_markup && text.find_first_of(kCsvSeparators) != std::string_view::npos;
}

}  // namespace

extern const Format kCsv{"CSV", is_csv, read_csv, true};

}  // namespace fairc::importing
