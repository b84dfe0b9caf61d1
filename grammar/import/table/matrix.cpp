#include "grammar/import/table/matrix.hpp"

#include <algorithm>
#include <unordered_set>

#include <fmt/core.h>

#include "grammar/import/values/fields.hpp"
#include "grammar/import/values/text.hpp"

namespace fairc::importing {
namespace {

bool is_matrix_dash(std::string_view text) { return is_one_of(text, "- -- \u2013 \u2014"); }

/// What people write on the diagonal.
bool is_matrix_cross(std::string_view text) { return is_one_of(lower_case(text), "x * / \\ n/a na nan \u00D7"); }

bool starts_as_number(std::string_view text) {
  const SpeltNumber number = read_spelt_number(text);
  return number.with_point || number.with_comma;
}

/// The column of the rows' labels.
std::size_t matrix_label_column(const Table& table) { return table.rows.front().cells.front().column; }

class MatrixReader {
 public:
  MatrixReader(const Table& table, Reading& reading)
      : table_(table), reading_(reading), labels_(matrix_label_column(table)), mark_(table.has_decimal_points()) {}

  void read() {
    read_header();
    for (const Row& row : table_.rows) {
      for (const Cell& cell : row.cells) {
        if (cell.column != labels_ && !row.starts_with_hash) mark_.learn_from(cell.content.text);
      }
    }
    read_table_rows(table_, reading_, [&](const Row& row) { read_row(row); });
    if (totals_.count > 0) {
      reading_.diagnostics.add(Code::Dropped, totals_.first,
                               fmt::format("skipped {} of totals", counted(totals_.count, "line")));
    }
    reading_.diagnostics.add(
        Code::Assumed, table_.rows.front().where(),
        fmt::format("read a traffic matrix with {} in its rows", counted(sources_.size(), "source")));
  }

 private:
  void read_header() {
    const syntax::Name corner = table_.header->at(labels_);
    const std::string_view qualifier = header_meaning(corner.text, RecordKind::Demand, reading_.options).qualifier;
    if (!reading_.options.unit) refuse_scale(corner, read_qualifier(qualifier));
    if (looks_like_unit(qualifier)) {
      volume_.unit = reading_.rate_unit(field_unit(volume_, {qualifier, corner.where}), corner.where);
    } else if (const auto unit = mentioned_rate_unit(corner.text)) {
      volume_.unit = reading_.rate_unit(*unit, corner.where);
    }
    if (is_one_of(squashed(corner.text), "tofrom dstsrc destsrc targetsource destinationsource")) {
      reading_.diagnostics.add(Code::DoubtfulData, corner.where,
                               "this corner may mean that the rows are targets, but they are read as sources",
                               "if so, transpose the table");
    }
    std::unordered_set<std::string_view> targets;
    for (const auto& [column, label] : table_.header->cells) {
      if (column == labels_) continue;
      if (!targets.insert(label.text).second) reject_repeat(label, "column");
      if (is_total_label(label.text)) {
        totals_.add(label.where);
        total_columns_.insert(column);
      }
    }
  }

  void read_row(const Row& row) {
    const syntax::Name from = row.at(labels_);
    if (from.text.empty()) reject(Code::MalformedData, row.where(), "this row of the matrix has no label");
    if (is_total_label(from.text)) return totals_.add(from.where);
    if (!sources_.insert(from.text).second) reject_repeat(from, "row");
    if (row.width < table_.header->cells.back().column + 1) {
      reading_.diagnostics.add(Code::DoubtfulData, from.where,
                               "this row is shorter than the header, so its last columns count as empty");
    }
    for (const auto& [column, cell] : row.cells) {
      if (column == labels_ || is_matrix_dash(cell.text) || total_columns_.contains(column)) continue;
      volume_.header = table_.header->at(column);
      if (volume_.header.text.empty())
        reject(Code::MalformedData, cell.where, "this column of the matrix has no label");
      if (volume_.header.text == from.text && is_matrix_cross(cell.text)) continue;
      Record demand{.where = cell.where, .from = from, .to = volume_.header};
      demand.set(Key::Volume, field_value(volume_, cell, Unit::None, mark_, reading_));
      reading_.records.demands.push_back(std::move(demand));
    }
  }

  [[noreturn]] static void reject_repeat(const syntax::Name& label, std::string_view line) {
    reject(Code::MalformedData, label.where,
           fmt::format("the matrix has a second {} for {}", line, in_quotes(label.text)));
  }

  const Table& table_;
  Reading& reading_;
  std::size_t labels_;
  DecimalMark mark_;
  Field volume_{.meaning = {Role::Attribute, Key::Volume}};
  std::unordered_set<std::string_view> sources_;
  std::unordered_set<std::size_t> total_columns_;
  Tally totals_;
};

}  // namespace

MatrixLikeness matrix_likeness(const Table& table) {
  if (table.rows.empty()) return MatrixLikeness::None;
  const Row& header = *table.header;
  const Row& first = table.rows.front();
  const std::size_t labels = matrix_label_column(table);
  if (header.cells.front().column < labels || header.cells.back().column == labels) return MatrixLikeness::None;

  std::unordered_set<std::string_view> targets;
  for (const Cell& cell : header.cells) {
    if (cell.column > labels) targets.insert(cell.content.text);
  }
  const auto is_target = [&](const Row& row) { return targets.contains(row.at(labels).text); };
  const bool shares_labels = std::ranges::any_of(table.rows, is_target);
  const std::string_view source = first.at(labels).text;
  const std::string_view corner = header.at(labels).text;
  if (corner.empty() && shares_labels) return MatrixLikeness::Clear;

  const bool has_volumes = std::ranges::all_of(first.cells, [&](const Cell& cell) {
    const std::string_view text = cell.content.text;
    return cell.column == labels || starts_as_number(text) || is_matrix_dash(text) ||
           (header.at(cell.column).text == source && is_matrix_cross(text));
  });
  if (!has_volumes || (first.cells.size() == 1 && !shares_labels)) return MatrixLikeness::None;
  // Numbers throughout may as well be a list or a matrix without any labels.
  if (starts_as_number(corner)) {
    const bool square = targets.size() + 1 == header.cells.size() && std::ranges::all_of(table.rows, is_target);
    return square ? MatrixLikeness::Possible : MatrixLikeness::None;
  }
  const bool named_axes =
      (corner.empty() && !starts_as_number(source)) || corner.find_first_of("/\\") != std::string_view::npos;
  return shares_labels || named_axes ? MatrixLikeness::Clear : MatrixLikeness::Possible;
}

void read_matrix(const Table& table, Reading& reading) {
  if (const auto& columns = reading.options.columns; !columns.empty()) {
    reject(Code::BadImportOption, columns.front().header.where,
           "'columns' does not apply to a matrix, whose columns are nodes");
  }
  MatrixReader(table, reading).read();
}

}  // namespace fairc::importing
