#include "grammar/import/table/layout.hpp"

#include <algorithm>

#include "grammar/import/table/columns.hpp"
#include "grammar/import/table/matrix.hpp"
#include "grammar/import/table/missing_labels.hpp"
#include "grammar/import/table/sites.hpp"
#include "grammar/import/values/text.hpp"

namespace fairc::importing {
namespace {

constexpr std::size_t kRowsSearchedForHeader = 60;

/// A row right below one as wide is in the body of some table. A matrix's header has no words to tell it from that.
bool continues_a_table(std::span<const Row> rows, std::size_t row) {
  return row > 0 && !rows[row].follows_gap && !rows[row - 1].starts_with_hash &&
         rows[row - 1].cells.size() > rows[row].cells.back().column;
}

/// Nodes called "Site A" and "Site B" make a matrix's header look like a list's.
bool labels_its_rows(const Table& table, const ImportOptions& options) {
  return std::ranges::any_of(header_fields(*table.header, RecordKind::Link, options), [&](const Field& field) {
    return (field.meaning.role == Role::From || field.meaning.role == Role::To) &&
           matrix_likeness(table) == MatrixLikeness::Clear && std::ranges::any_of(table.rows, [&](const Row& row) {
             return row.cells.front().content.text == field.header.text;
           });
  });
}

/// Tries separators of one sort: marks such as the comma, or spaces.
class LayoutFinder {
 public:
  LayoutFinder(std::string_view text, std::string_view separators, Reading& reading)
      : text_(text), reading_(reading), options_(reading.options) {
    for (const char separator : separators)
      samples_.push_back({split_rows(text, separator, kRowsSearchedForHeader, reading), 0, separator});
  }

  std::optional<Layout> find() {
    const auto is_list = [&](const Table& table) {
      return is_list_header(*table.header, options_) && !labels_its_rows(table, options_);
    };
    const auto is_nodes = [&](const Table& table) {
      return is_node_header(*table.header, options_) &&
             (table.rows.empty() || !is_list_header(table.rows.front(), options_));
    };
    const auto list_or_nodes = [&] {
      return find_header(false, [&](const Table& table) { return is_list(table) || is_nodes(table); });
    };
    const auto matrix = [&](MatrixLikeness least) {
      return find_header(true, [&](const Table& table) { return matrix_likeness(table) >= least; });
    };
    const bool wants_matrix = options_.as == TableKind::Matrix;
    std::optional<Layout> layout;
    if (!wants_matrix && find_header(false, is_list)) return in_full(*list_or_nodes());
    if (auto completed = complete(true)) return completed;
    layout = matrix(MatrixLikeness::Clear);
    if (!layout) layout = wants_matrix ? matrix(MatrixLikeness::Possible) : list_or_nodes();
    return layout ? in_full(*layout) : complete(false);
  }

  /// The row with the most cells.
  [[nodiscard]] Location likely_header() const {
    Location where = reading_.whole_file();
    std::size_t widest = 0;
    for (const Layout& sample : samples_) {
      for (const Row& row : sample.rows) {
        if (row.cells.size() > widest) where = row.where();
        widest = std::max(widest, row.cells.size());
      }
    }
    return where;
  }

 private:
  /// The separator is the one under which a row is a header. The layout has no rows yet.
  template <class Predicate>
  [[nodiscard]] std::optional<Layout> find_header(bool is_matrix, const Predicate& is_header) const {
    for (std::size_t row = 0; row < kRowsSearchedForHeader; ++row) {
      for (const Layout& sample : samples_) {
        const std::span rows = sample.rows;
        if (row >= rows.size()) continue;
        const Table table{&rows[row], rows.subspan(row + 1), sample.separator};
        if (table.is_spaced() ? !lines_up(table, is_matrix) : is_matrix && continues_a_table(rows, row)) continue;
        if (is_header(table)) return Layout{{}, row, sample.separator, is_matrix};
      }
    }
    return {};
  }

  /// Any sentence has words, so between spaces a header must have about as many as most rows below it.
  static bool lines_up(const Table& table, bool is_matrix) {
    const std::size_t width = table.header->width;
    std::size_t fitting = 0;
    std::size_t others = 0;
    for (Row row : table.rows) {
      if (row.starts_with_hash) continue;
      join_units(row, width);
      const bool is_numbered = !is_matrix && row.width == width + 1 && plain_number(row.at(0).text);
      ++(row.width == width || is_numbered ? fitting : others);
    }
    return fitting > 0 && fitting >= others && (table.separator == kAnySpace || others == 0);
  }

  [[nodiscard]] Layout in_full(Layout layout) const {
    layout.rows = split_rows(text_, layout.separator, SIZE_MAX, reading_);
    if (layout.separator == kAnySpace) {
      for (std::size_t i = layout.header + 1; i < layout.rows.size(); ++i)
        join_units(layout.rows[i], layout.rows[layout.header].width);
    }
    // Between commas, a cell too many is as likely a part of a number.
    if (!layout.is_matrix && layout.separator != ',') make_room_for_row_numbers(layout.rows, layout.header);
    return layout;
  }

  [[nodiscard]] std::optional<Layout> complete(bool is_matrix) const {
    for (const Layout& sample : samples_) {
      if (std::ranges::none_of(sample.rows, [](const Row& row) { return row.width > 1; })) continue;
      std::vector<Row> rows = split_rows(text_, sample.separator, SIZE_MAX, reading_);
      const bool is_spaced = Table{.separator = sample.separator}.is_spaced();
      const auto header = is_matrix ? complete_matrix(rows, reading_) : complete_list(rows, is_spaced, reading_);
      if (header) return Layout{std::move(rows), *header, sample.separator, is_matrix};
    }
    return {};
  }

  std::string_view text_;
  Reading& reading_;
  const ImportOptions& options_;
  std::vector<Layout> samples_;  ///< The first rows under each separator
};

}  // namespace

Layout find_layout(Reading& reading) {
  std::string_view text = reading.text();
  std::string_view separators = reading.file.sheet().empty() ? kCellSeparators : ",";
  // Excel's hint, as in "sep=;".
  if (lower_case(text.substr(0, 4)) == "sep=" && text.size() > 4 &&
      kCellSeparators.find(text[4]) != std::string_view::npos) {
    separators = text.substr(4, 1);
    take_line(text);
  }
  LayoutFinder marked(text, separators, reading);
  if (auto layout = marked.find()) return *std::move(layout);
  if (separators == kCellSeparators) {
    if (auto layout = LayoutFinder(text, std::string{kWideSpace, kAnySpace}, reading).find()) return *std::move(layout);
    if (text.find_first_of(kCellSeparators) == std::string_view::npos && !reading.options.as &&
        !is_digit(trimmed(text).back()))
      reject_unknown_format(reading);
  }
  if (reading.options.as == TableKind::Matrix) {
    reject(Code::BadColumns, marked.likely_header(), "this table is not a matrix",
           "a matrix is a square of numbers, or has labels: the targets in its header, and a source at the start of "
           "each row");
  }
  reject(
      Code::BadColumns, marked.likely_header(), "this table has no header with a source and a target column",
      "add one such as 'from,to,capacity', or write 'columns = [(\"HEADER\", from), (\"HEADER\", to)]' in the import; "
      "a list without a header needs 'as = links' or 'as = demands', and a matrix without labels 'as = matrix'");
}

}  // namespace fairc::importing
