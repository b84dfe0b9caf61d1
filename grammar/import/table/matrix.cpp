#include "grammar/import/table/matrix.hpp"

#include <algorithm>
#include <map>
#include <unordered_set>

#include <fmt/core.h>

#include "grammar/import/statements/remarks.hpp"
#include "grammar/import/table/axes.hpp"
#include "grammar/import/table/totals.hpp"
#include "grammar/import/values/fields.hpp"
#include "grammar/import/values/text.hpp"
#include "grammar/import/values/vocabulary.hpp"

namespace fairc::importing {
namespace {

using LabelSet = std::unordered_set<std::string_view>;

/// What people write on the diagonal.
bool is_matrix_cross(std::string_view text) { return is_one_of(lower_case(text), "x * / \\ \u00D7"); }

bool starts_as_number(std::string_view text) {
  const SpeltNumber number = read_spelt_number(text);
  return number.with_point || number.with_comma;
}

LabelSet labels_after(std::size_t column, const Row& header) {
  LabelSet labels;
  for (const Cell& cell : header.cells) {
    if (cell.column > column) labels.insert(cell.content.text);
  }
  return labels;
}

/// The column of the rows' labels. A region or a row number may stand before it.
std::size_t matrix_label_column(const Table& table) {
  const std::size_t first = table.rows.front().cells.front().column;
  const auto shared = [&](std::size_t column) {
    const LabelSet targets = labels_after(column, *table.header);
    return std::ranges::count_if(table.rows, [&](const Row& row) { return targets.contains(row.at(column).text); });
  };
  const bool next_has_names = !is_matrix_entry(table.rows.front().at(first + 1).text);
  return next_has_names && shared(first) == 0 && shared(first + 1) > 1 ? first + 1 : first;
}

class MatrixReader {
 public:
  MatrixReader(const Table& table, Reading& reading)
      : table_(table),
        reading_(reading),
        labels_(matrix_label_column(table)),
        targets_(labels_after(labels_, *table.header)),
        nodes_(std::vector(targets_.begin(), targets_.end()), reading),
        mark_(table.decimal_mark(reading)),
        remarks_(table.titles) {}

  void read() {
    sort_rows();
    sort_columns();
    find_totals();
    read_corner();
    Table body = table_;
    body.takes_notes = true;
    read_table_rows(body, reading_, [&](const Row& row) {
      if (!skipped_rows_.contains(&row)) read_row(row);
    });
    note_totals(totals_, "line", reading_);
    note_remarks(notes_, "of notes in the matrix", reading_);
    reading_.report_ignored("column");
    const bool of_links = quantity_.meaning.key != Key::Volume;
    reading_.diagnostics.add(
        Code::Assumed, table_.rows.front().where(),
        fmt::format("read a {} matrix with {} in its rows", of_links ? key_name(quantity_.meaning.key) : "traffic",
                    counted(read_rows_.size(), transposed_ ? "target" : "source")));
    of_links ? finish_links() : finish_demands();
  }

 private:
  enum class Use : std::uint8_t { Entries, Notes, Units, Total };

  struct Column {
    std::size_t entries = 0;
    std::size_t units = 0;
    std::size_t texts = 0;
    Use use = Use::Entries;
  };

  /// A row without numbers is a note, unless it is a node's.
  void sort_rows() {
    for (const Row& row : table_.rows) {
      if (row.starts_with_hash) continue;
      const std::string_view label = row.at(labels_).text;
      const bool has_numbers = std::ranges::any_of(
          row.cells, [&](const Cell& cell) { return cell.column > labels_ && starts_as_number(cell.content.text); });
      if (has_numbers || targets_.contains(label) || nodes_.has(label) || row.bad_quote) {
        rows_.push_back(&row);
        sources_.insert(label);
        continue;
      }
      skipped_rows_.insert(&row);
      notes_.add(row.where());
      remarks_.push_back(table_.remark(row, reading_));
    }
  }

  void sort_columns() {
    LabelSet seen;
    for (const auto& [index, label] : table_.header->cells) {
      if (index != labels_) columns_[index];
    }
    for (const Row* row : rows_) {
      for (const auto& [index, cell] : row->cells) {
        if (index == labels_ || is_missing_value(cell.text)) continue;
        Column& column = columns_[index];
        ++(is_matrix_entry(cell.text) ? column.entries : looks_like_unit(cell.text) ? column.units : column.texts);
      }
    }
    for (auto& [index, column] : columns_) {
      const syntax::Name label = table_.header->at(index);
      const bool is_node = !label.text.empty() && (sources_.contains(label.text) || nodes_.has(label.text));
      if (index < labels_ || (!is_node && column.texts + column.units >= std::max<std::size_t>(column.entries, 1))) {
        column.use = column.units > 0 && column.texts + column.entries == 0 ? Use::Units : Use::Notes;
        if (column.use == Use::Notes)
          reading_.ignore(label.text.empty() ? fmt::format("column {}", index + 1) : std::string(label.text),
                          label.where);
      } else if (!label.text.empty() && !seen.insert(label.text).second && !hints_at_total(label.text)) {
        reject_repeat(label, "column");
      }
    }
  }

  void find_totals() {
    std::map<std::size_t, std::size_t> positions;
    std::vector<syntax::Name> column_labels;
    for (const auto& [index, column] : columns_) {
      if (column.use != Use::Entries) continue;
      positions[index] = column_labels.size();
      column_labels.push_back(table_.header->at(index));
    }
    for (const Row* row : rows_) {
      for (const auto& [index, cell] : row->cells) {
        if (positions.contains(index)) learn_decimal_mark(mark_, cell.text, reading_);
      }
    }
    std::vector<syntax::Name> row_labels;
    std::vector<LineSum> row_sums(rows_.size());
    std::vector<LineSum> column_sums(positions.size());
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      row_labels.push_back(rows_[i]->at(labels_));
      for (const auto& [index, cell] : rows_[i]->cells) {
        // The grand total is often left out, so the lines of totals do not count where they cross.
        if (!positions.contains(index)) continue;
        const double number = rough_number(cell.text, mark_);
        const std::size_t position = positions[index];
        if (!is_off_network(column_labels[position].text)) row_sums[i].add(position, number);
        if (!is_off_network(row_labels[i].text)) column_sums[position].add(i, number);
      }
    }
    const std::vector<bool> total_rows = find_line_totals(row_labels, row_sums, targets_, nodes_, reading_);
    const std::vector<bool> total_columns = find_line_totals(column_labels, column_sums, sources_, nodes_, reading_);
    for (const auto& [index, position] : positions) {
      if (!total_columns[position]) continue;
      columns_[index].use = Use::Total;
      totals_.add(column_labels[position].where);
    }
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (!total_rows[i]) continue;
      skipped_rows_.insert(rows_[i]);
      totals_.add(rows_[i]->where());
    }
    for (const auto& [index, column] : columns_) {
      if (column.use == Use::Entries && !table_.header->at(index).text.empty()) width_ = index + 1;
      if (column.use == Use::Units) unit_column_ = index;
    }
  }

  bool is_off_network(std::string_view label) {
    const auto [entry, fresh] = off_network_.try_emplace(label);
    if (fresh)
      entry->second = label.empty() || nodes_.rules_out(label) || (hints_at_total(label) && !nodes_.has(label));
    return entry->second;
  }

  void read_corner() {
    const syntax::Name corner = table_.header->at(labels_);
    std::vector axes{corner};
    // pandas names the columns in the corner, and the rows right below it.
    if (const Row& first = table_.rows.front(); skipped_rows_.contains(&first) && first.cells.size() == 1)
      axes.push_back(first.cells.front().content);
    // Spreadsheets name the rows in a merged cell beside their labels, and the columns in one above theirs.
    for (const Row* row : rows_) {
      if (labels_ > 0) axes.push_back(row->at(labels_ - 1));
    }
    const Cell* heading = table_.above == nullptr ? nullptr : &table_.above->cells.back();
    const bool is_over_columns = heading != nullptr && heading->column > labels_;
    transposed_ = rows_are_targets(axes, is_over_columns ? heading->content : syntax::Name{}, remarks_, reading_);
    quantity_.meaning.key = matrix_quantity(corner, remarks_, reading_);

    const std::string_view qualifier = header_meaning(corner.text, RecordKind::Demand, reading_.options).qualifier;
    if (measure_of(quantity_.meaning.key) != Measure::Rate) {
      quantity_ = {corner, header_meaning(corner.text, RecordKind::Link, {})};
      settle_fields({&quantity_, 1}, reading_);
      return;
    }
    if (!reading_.options.unit) refuse_scale(corner, read_qualifier(qualifier));
    if (looks_like_unit(qualifier) || qualifier == "G") {
      quantity_.unit = reading_.rate_unit(field_unit(quantity_, {qualifier, corner.where}), corner.where);
    } else {
      remarks_.push_back({corner, true});
    }
  }

  void read_row(const Row& row) {
    const syntax::Name label = row.at(labels_);
    if (label.text.empty()) reject(Code::MalformedData, row.where(), "this row of the matrix has no label");
    if (!read_rows_.insert(label.text).second) reject_repeat(label, "row");
    if (row.width < width_ && table_.is_spaced()) reject_short_row(row, table_);
    if (row.width < width_ && reading_.file.sheet().empty()) {
      reading_.diagnostics.add(Code::DoubtfulData, label.where,
                               "this row is shorter than the header, so its last columns count as empty");
    }
    const syntax::Name unit = unit_column_ ? row.at(*unit_column_) : syntax::Name{};
    const Unit row_unit = is_missing_value(unit.text) ? Unit::None : field_unit(quantity_, unit);
    for (const auto& [index, cell] : row.cells) {
      if (index == labels_ || is_missing_value(cell.text)) continue;
      const Use use = columns_.at(index).use;
      if (use == Use::Notes && index >= width_ && plain_number(cell.text)) {
        reading_.diagnostics.add(Code::DoubtfulData, cell.where, "this number stands among notes, and is not read",
                                 "check that the cells of its row are in their columns");
      }
      if (use == Use::Notes) remarks_.push_back(stray_remark(cell));
      if (use != Use::Entries) continue;
      quantity_.header = table_.header->at(index);
      if (quantity_.header.text.empty()) {
        reject(Code::MalformedData, cell.where, "this column of the matrix has no label",
               "a separator in a number or a name splits its cell, unless the cell is in double quotes");
      }
      if (quantity_.header.text == label.text && is_matrix_cross(cell.text)) continue;
      Record record{.where = cell.where, .from = label, .to = quantity_.header};
      if (transposed_) std::swap(record.from, record.to);
      record.set(quantity_.meaning.key, field_value(quantity_, cell, row_unit, mark_, reading_));
      records_.push_back(std::move(record));
    }
  }

  static const syntax::Value& entry_of(const Record& record) { return record.attributes.front().value; }
  static bool is_zero(const Record& record) {
    return entry_of(record).kind == syntax::Value::Kind::Number && entry_of(record).number == 0;
  }

  [[nodiscard]] std::map<std::pair<std::string_view, std::string_view>, const Record*> entries_by_ends() const {
    std::map<std::pair<std::string_view, std::string_view>, const Record*> entries;
    for (const Record& record : records_) {
      if (!is_zero(record) && record.from.text != record.to.text) entries[{record.from.text, record.to.text}] = &record;
    }
    return entries;
  }

  void finish_demands() {
    const auto entries = entries_by_ends();
    const std::size_t size = read_rows_.size();
    const bool is_triangle =
        size > 2 && entries.size() == size * (size - 1) / 2 && std::ranges::none_of(entries, [&](const auto& entry) {
          return entries.contains({entry.first.second, entry.first.first}) || !read_rows_.contains(entry.first.second);
        });
    if (is_triangle) {
      reading_.diagnostics.add(Code::Assumed, table_.header->where(),
                               "half of the matrix is empty, so each pair has a demand one way only",
                               "fill in the other half if the traffic goes both ways");
    }
    apply_remarks(remarks_, {}, records_, reading_);
    reading_.records.demands = std::move(records_);
  }

  /// 0 means that there is no link. A symmetric matrix gives a two-way link for each pair.
  void finish_links() {
    std::erase_if(records_, [](const Record& link) { return is_zero(link) || link.from.text == link.to.text; });
    const auto entries = entries_by_ends();
    const auto mirror_of = [&](const Record& link) {
      const auto found = entries.find({link.to.text, link.from.text});
      return found == entries.end() ? nullptr : found->second;
    };
    const bool is_symmetric = std::ranges::all_of(records_, [&](const Record& link) {
      const Record* mirror = mirror_of(link);
      return mirror != nullptr && entry_of(*mirror).number == entry_of(link).number &&
             entry_of(*mirror).unit == entry_of(link).unit;
    });
    const bool is_adjacency = std::ranges::all_of(
        records_, [](const Record& link) { return entry_of(link).number == 1 && entry_of(link).unit == Unit::None; });
    const bool halves = is_symmetric && reading_.options.direction != syntax::Direction::OneWay;
    if (halves) reading_.records.direction = syntax::Direction::Duplex;
    if (!halves && std::ranges::any_of(records_, mirror_of)) reading_.records.direction = syntax::Direction::OneWay;
    std::vector<Record>& links = reading_.records.links;
    for (const Record& link : records_) {
      if (!halves || &link < mirror_of(link)) links.push_back(link);
    }
    if (links.empty()) return;
    if (reading_.records.direction && !reading_.options.direction) {
      reading_.diagnostics.add(
          Code::Assumed, links.front().where,
          fmt::format("read {} as {}, since the matrix is {}symmetric", counted(links.size(), "link"),
                      halves ? "duplex" : "oneway", halves ? "" : "not "));
    }
    const auto unlimited =
        std::ranges::find(links, syntax::Value::Kind::Name, [](const Record& link) { return entry_of(link).kind; });
    if (unlimited != links.end()) {
      reading_.diagnostics.add(Code::DoubtfulData, unlimited->where,
                               "an infinite entry is read as a link with no limit", "write 0 where there is no link");
    }
    if (is_adjacency && reading_.options.defaults.contains(quantity_.meaning.key)) {
      for (Record& link : links) link.attributes.clear();
    } else if (is_adjacency) {
      reading_.diagnostics.add(
          Code::DoubtfulData, links.front().where,
          fmt::format("every entry is 1, which is read as each link's {}", key_name(quantity_.meaning.key)),
          "if 1 only marks a link, give the import a default such as 'capacity = 1000'");
    }
    apply_remarks(remarks_, links, {}, reading_);
  }

  [[noreturn]] static void reject_repeat(const syntax::Name& label, std::string_view line) {
    reject(Code::MalformedData, label.where,
           fmt::format("the matrix has a second {} for {}", line, in_quotes(label.text)));
  }

  const Table& table_;
  Reading& reading_;
  std::size_t labels_;
  LabelSet targets_;  ///< The labels of the columns, and below those of the rows, whatever these stand for
  LabelSet sources_;
  NodeDirectory nodes_;
  DecimalMark mark_;
  std::vector<Remark> remarks_;
  std::vector<const Row*> rows_;  ///< Less the notes
  std::unordered_set<const Row*> skipped_rows_;
  std::map<std::size_t, Column> columns_;
  std::unordered_map<std::string_view, bool> off_network_;
  std::optional<std::size_t> unit_column_;
  std::size_t width_ = 0;  ///< Up to the last column of entries
  Field quantity_{.meaning = {Role::Attribute, Key::Volume}};
  bool transposed_ = false;
  LabelSet read_rows_;
  std::vector<Record> records_;
  Tally totals_;
  Tally notes_;
};

}  // namespace

bool is_matrix_entry(std::string_view text) {
  const SpeltNumber number = read_spelt_number(text);
  if (!number.with_point && !number.with_comma) return is_missing_value(text) || is_infinite_value(text);
  return number.suffix.empty() || looks_like_unit(number.suffix) || line_speed_unit(number.suffix);
}

MatrixLikeness matrix_likeness(const Table& table) {
  if (table.rows.empty()) return MatrixLikeness::None;
  const Row& header = *table.header;
  const Row& first = table.rows.front();
  const std::size_t labels = matrix_label_column(table);
  if (header.cells.front().column < first.cells.front().column || header.cells.back().column <= labels)
    return MatrixLikeness::None;

  const LabelSet targets = labels_after(labels, header);
  LabelSet sources;
  for (const Row& row : table.rows) sources.insert(row.at(labels).text);
  const auto is_target = [&](const Row& row) { return targets.contains(row.at(labels).text); };
  const auto shared = std::ranges::count_if(table.rows, is_target);
  const std::string_view source = first.at(labels).text;
  const std::string_view corner = header.at(labels).text;
  const auto is_source = [&](std::string_view target) { return sources.contains(target); };
  const bool is_square = targets.size() > 2 && !starts_as_number(corner) && std::ranges::all_of(targets, is_source);
  if (is_square || (corner.empty() && shared > 0)) return MatrixLikeness::Clear;

  const bool named_axes = (corner.empty() && !starts_as_number(source)) ||
                          corner.find_first_of("/\\") != std::string_view::npos || spelt_rate_unit(corner);
  const bool has_entries = std::ranges::all_of(first.cells, [&](const Cell& cell) {
    const std::string_view text = cell.content.text;
    const std::string_view target = header.at(cell.column).text;
    const bool may_be_note = !sources.contains(target) && (shared > 1 || (named_axes && cell.column > labels + 2));
    return cell.column <= labels || starts_as_number(text) || is_matrix_entry(text) || may_be_note ||
           (target == source && is_matrix_cross(text));
  });
  if (!has_entries || (first.cells.size() == 1 && shared == 0)) return MatrixLikeness::None;
  // Numbers throughout may as well be a list or a matrix without any labels.
  if (starts_as_number(corner)) {
    const bool square = targets.size() + 1 == header.cells.size() && std::ranges::all_of(table.rows, is_target);
    return square ? MatrixLikeness::Possible : MatrixLikeness::None;
  }
  return shared > 0 || named_axes ? MatrixLikeness::Clear : MatrixLikeness::Possible;
}

void read_matrix(const Table& table, Reading& reading) {
  if (const auto& columns = reading.options.columns; !columns.empty()) {
    reject(Code::BadImportOption, columns.front().header.where,
           "'columns' does not apply to a matrix, whose columns are nodes");
  }
  MatrixReader(table, reading).read();
}

}  // namespace fairc::importing
