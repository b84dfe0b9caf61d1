#include "grammar/import/table/lists.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "grammar/import/statements/remarks.hpp"
#include "grammar/import/table/columns.hpp"
#include "grammar/import/table/sites.hpp"
#include "grammar/import/table/times.hpp"
#include "grammar/import/table/totals.hpp"
#include "grammar/import/values/contents.hpp"
#include "grammar/import/values/qualifier.hpp"
#include "grammar/import/values/text.hpp"
#include "grammar/import/values/vocabulary.hpp"

namespace fairc::importing {
namespace {

bool has_telling_column(const Row& header, RecordKind kind, Claim weakest, const ImportOptions& options) {
  return std::ranges::any_of(header_fields(header, kind, options), [&](const Field& field) {
    return field.meaning.is(kind == RecordKind::Link ? Key::Capacity : Key::Volume) && field.meaning.claim <= weakest;
  });
}

/// Nothing for a table that is one of several and has neither kind of column.
std::optional<RecordKind> list_kind(const Row& header, bool alone, const ImportOptions& options) {
  if (!is_list_header(header, options)) return RecordKind::Node;
  bool links = false;
  bool demands = false;
  for (const Claim weakest : {Claim::Loose, Claim::Guess}) {
    if (links || demands) break;
    links = has_telling_column(header, RecordKind::Link, weakest, options);
    demands = has_telling_column(header, RecordKind::Demand, weakest, options);
  }
  if (options.as && (alone || (links && demands)))
    return options.as == TableKind::Links ? RecordKind::Link : RecordKind::Demand;
  if (alone && !options.traffic.text.empty()) return RecordKind::Demand;
  if (links != demands) return links ? RecordKind::Link : RecordKind::Demand;
  if (header.is_made_up) return RecordKind::Link;
  if (!alone && !links) return {};
  reject(
      Code::BadColumns, header.where(),
      fmt::format("cannot tell whether this table holds links or demands: it has {}",
                  links ? "both a capacity and a volume column" : "neither a capacity nor a volume column"),
      "add 'as = links' or 'as = demands' to the import, or name a column with 'columns = [(\"HEADER\", capacity)]'");
}

/// A lone cell with a sentence in it. A row that is cut short, or has the wrong separator, must not pass for one.
bool is_footnote(const Row& row, const Table& table) {
  if (row.bad_quote) return false;
  const std::string_view text = row.cells.front().content.text;
  if (text.ends_with(':') || (table.is_spaced() && row.follows_gap && row.width != table.header->width &&
                              !is_digit(row.cells.back().content.text.back()))) {
    return true;
  }
  const auto spaces = std::ranges::count(text, ' ');
  return row.cells.size() == 1 &&
         (text.find(": ") != std::string_view::npos || (!is_digit(text.back()) && spaces >= (row.follows_gap ? 1 : 2)));
}

/// Takes the notes off the end of a list. They and its comments join the titles.
void take_footnotes(Table& table, Reading& reading) {
  std::size_t end = table.rows.size();
  while (end > 1 && (table.rows[end - 1].starts_with_hash ? table.rows[end - 1].cells.size() == 1
                                                          : is_footnote(table.rows[end - 1], table)))
    --end;
  Tally notes;
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    if (i >= end) notes.add(table.rows[i].where());
    if (i >= end || table.rows[i].starts_with_hash) {
      table.titles.push_back(table.remark(table.rows[i], reading));
      // A comment between the rows may be about some of them only.
      table.titles.back().is_aside = i > 0 && i < end;
    }
  }
  table.rows = table.rows.first(end);
  note_remarks(notes, "of notes below the table", reading);
}

class ListReader {
 public:
  ListReader(Table table, RecordKind kind, Reading& reading)
      : table_(std::move(table)), kind_(kind), reading_(reading), columns_(read_header()) {}

  void read() {
    std::vector<Record>& records = kind_ == RecordKind::Link ? reading_.records.links : reading_.records.demands;
    const std::size_t first = records.size();
    const std::vector<bool> totals = find_totals();
    Tally skipped;
    Tally headers;
    read_table_rows(table_, reading_, [&](const Row& row) {
      if (repeats_header(row)) return headers.add(row.where());
      if (totals[static_cast<std::size_t>(&row - table_.rows.data())]) return skipped.add(row.where());
      records.push_back(read_record(row));
    });
    const std::span<Record> own = std::span(records).subspan(first);
    const std::span<Record> none;
    apply_remarks(table_.titles, kind_ == RecordKind::Link ? own : none, kind_ == RecordKind::Link ? none : own,
                  reading_);

    if (kind_ == RecordKind::Link) std::ranges::copy(table_.titles, std::back_inserter(reading_.records.link_titles));

    if (table_.rows.empty())
      reading_.diagnostics.add(Code::DoubtfulData, table_.header->where(), "this table has no rows");
    times_.note(reading_);
    note_totals(skipped, "row", reading_);
    note_remarks(headers, "with the header again", reading_);
    reading_.report_ignored("column", "'columns = [(\"HEADER\", ATTRIBUTE)]' in the import reads a column");
  }

 private:
  /// As where files were joined, or a page ended.
  [[nodiscard]] bool repeats_header(const Row& row) const {
    const auto is_same = [](const Cell& one, const Cell& other) {
      return one.column == other.column && one.content.text == other.content.text;
    };
    return row.cells.size() > 2 && std::ranges::equal(row.cells, table_.header->cells, is_same);
  }

  ReadColumns read_header() {
    std::vector<Field> fields = header_fields(*table_.header, kind_, reading_.options);
    // In PyNTM's interface tables `cost` is the IGP metric, not money.
    if (std::ranges::any_of(fields,
                            [](const Field& field) { return squashed(field.header.text) == "nodeobjectname"; })) {
      for (Field& field : fields) {
        if (field.meaning.is(Key::Cost) && field.meaning.claim != Claim::Mapped)
          field.meaning = {Role::Attribute, Key::Metric, Claim::Loose};
      }
    }
    read_units_row(fields);

    // Columns without a header follow the others.
    std::vector<std::size_t> columns;
    std::map<std::size_t, std::size_t> field_in;
    for (const Cell& cell : table_.header->cells) {
      field_in[cell.column] = columns.size();
      columns.push_back(cell.column);
    }
    // In a workbook no separator can have pushed a cell along.
    table_.takes_notes = !reading_.file.sheet().empty();
    const std::size_t last = table_.takes_notes ? SIZE_MAX : columns.back();
    std::vector<std::vector<syntax::Name>> cells(fields.size());
    for (const Row& row : table_.rows) {
      for (const auto& [column, cell] : row.cells) {
        if (row.starts_with_hash || column > last || repeats_header(row)) break;
        if (field_in.try_emplace(column, fields.size()).second) {
          fields.push_back({{reading_.keep(fmt::format("column {}", column + 1)), cell.where}});
          columns.push_back(column);
          cells.emplace_back();
        }
        cells[field_in[column]].push_back(cell);
      }
    }
    choose_ends(fields, cells, reading_);
    if (kind_ == RecordKind::Demand && reading_.options.makes_each_traffic())
      times_ = TimeColumns(fields, columns, cells);
    recognise_contents(fields, cells, kind_, reading_);
    return {std::move(fields), columns, table_, reading_};
  }

  /// A row below the header with no ends and no numbers, such as ",,Gbps,ms".
  void read_units_row(std::vector<Field>& fields) {
    if (table_.rows.empty() || table_.rows.front().starts_with_hash) return;
    const Row& row = table_.rows.front();
    std::vector<std::string_view> units;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      std::string_view text = row.at(table_.header->cells[i].column).text;
      if (text.size() >= 2 && (text.starts_with('(') || text.starts_with('[')))
        text = trimmed(text.substr(1, text.size() - 2));
      if (text == "-" || (i == 0 && mentions_unit(text) && row.at(table_.header->cells[1].column).text.empty()))
        text = {};
      const Role role = fields[i].meaning.role;
      if (!text.empty() && (role == Role::From || role == Role::To || std::ranges::any_of(text, is_digit))) return;
      units.push_back(text);
    }
    for (std::size_t i = 0; i < fields.size(); ++i) {
      std::string_view& qualifier = fields[i].meaning.qualifier;
      if (units[i].empty()) continue;
      if (!qualifier.empty() && read_qualifier(qualifier).rate != read_qualifier(units[i]).rate) {
        reject(Code::AmbiguousData, row.at(table_.header->cells[i].column).where,
               fmt::format("this unit contradicts the header {}", in_quotes(fields[i].header.text)));
      }
      qualifier = units[i];
    }
    table_.rows = table_.rows.subspan(1);
  }

  std::vector<bool> find_totals() {
    std::vector<ListedAmount> rows;
    for (const Row& row : table_.rows) {
      ListedAmount& listed = rows.emplace_back();
      if (row.starts_with_hash) continue;
      listed = {columns_.cell(row, Role::From), columns_.cell(row, Role::To),
                columns_.amount(row, {Key::Capacity, Key::Volume, Key::Installed, Key::Connections, Key::Setup})};
      listed.says_total =
          (listed.from.text.empty() || listed.to.text.empty()) &&
          std::ranges::any_of(row.cells, [](const Cell& cell) { return is_total_label(cell.content.text); });
    }
    return find_list_totals(rows, kind_, reading_);
  }

  Record read_record(const Row& row) {
    if (table_.is_spaced() && row.width < table_.header->width) reject_short_row(row, table_);
    const bool lacks_source = columns_.cell(row, Role::From).text.empty();
    if (lacks_source || columns_.cell(row, Role::To).text.empty()) {
      reject(Code::MalformedData, row.where(),
             fmt::format("this row has no {} node", lacks_source ? "source" : "target"),
             row.width == 1 ? "if it is a remark, start it with '#'; else separate its cells as in the header"
                            : "fill it in, or remove the row");
    }
    Record record{row.where()};
    columns_.fill(record, row);
    times_.fill(record, row, reading_);
    return record;
  }

  Table table_;
  RecordKind kind_;
  Reading& reading_;
  TimeColumns times_;
  ReadColumns columns_;
};

void require_mapping_applies(const ColumnMapping& mapping, const std::vector<std::pair<Table, RecordKind>>& lists,
                             const ImportOptions& options) {
  const bool drops = mapping_target(mapping).role == Role::Ignored;
  Suggestion suggestion(mapping.header.text);
  bool found = false;
  for (const auto& [table, kind] : lists) {
    for (const Field& field : header_fields(*table.header, kind, options)) {
      suggestion.consider(field.header.text);
      if (!mapping_matches(mapping, field.header.text)) continue;
      const bool of_site = kind == RecordKind::Node &&
                           header_meaning(field.header.text, RecordKind::Demand, options).role != Role::Ignored &&
                           !(options.from.text.empty() && options.to.text.empty());
      if (drops || of_site || field.meaning.role != Role::Ignored) return;
      found = true;
    }
  }
  if (found)
    reject(Code::BadImportOption, mapping.target.where,
           fmt::format("the rows of this table have no {}", in_quotes(mapping.target.text)),
           "'as = links' or 'as = demands' says what they are");
  reject(Code::BadImportOption, mapping.header.where,
         fmt::format("the table has no column {}", in_quotes(mapping.header.text)), suggestion.hint());
}

}  // namespace

void read_lists(const std::vector<Table>& tables, Reading& reading) {
  const ImportOptions& options = reading.options;
  const bool alone =
      std::ranges::count_if(tables, [&](const Table& table) { return is_list_header(*table.header, options); }) == 1;
  std::vector<std::pair<Table, RecordKind>> lists;
  for (const Table& table : tables) {
    if (const auto kind = list_kind(*table.header, alone, options)) {
      lists.emplace_back(table, *kind);
    } else {
      reading.diagnostics.add(Code::DoubtfulData, table.header->where(),
                              fmt::format("skipped this table of {}, which has neither a capacity nor a volume column",
                                          counted(table.rows.size(), "row")));
    }
  }
  for (const ColumnMapping& mapping : options.columns) require_mapping_applies(mapping, lists, options);
  for (auto& [table, kind] : lists) {
    if (kind == RecordKind::Node) {
      read_sites(table, reading);
      continue;
    }
    take_footnotes(table, reading);
    // The first title, and the last note, may be about all the tables.
    if (lists.size() > 1 && (table.header == tables.front().header || table.header == tables.back().header)) {
      for (const Remark& title : table.titles)
        reading.records.remarks.push_back({title.text, title.is_label, table.header != tables.front().header});
    }
    ListReader(table, kind, reading).read();
  }
}

}  // namespace fairc::importing
