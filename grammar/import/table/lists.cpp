#include "grammar/import/table/lists.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "grammar/import/values/fields.hpp"
#include "grammar/import/values/qualifier.hpp"
#include "grammar/import/values/text.hpp"

namespace fairc::importing {
namespace {

/// One for each cell of the header.
std::vector<Field> header_fields(const Row& header, RecordKind kind, const ImportOptions& options) {
  std::vector<Field> fields;
  fields.reserve(header.cells.size());
  for (const Cell& cell : header.cells)
    fields.push_back({cell.content, header_meaning(cell.content.text, kind, options)});
  return fields;
}

bool has_field_role(const std::vector<Field>& fields, Role role) {
  return std::ranges::any_of(fields, [&](const Field& field) { return field.meaning.role == role; });
}

bool has_telling_column(const Row& header, RecordKind kind, Key key, const ImportOptions& options) {
  return std::ranges::any_of(header_fields(header, kind, options), [&](const Field& field) {
    return field.meaning.is(key) && field.meaning.claim != Claim::Fallback;
  });
}

/// Nothing for a table that is one of several and has neither kind of column.
std::optional<RecordKind> list_kind(const Row& header, bool alone, const ImportOptions& options) {
  if (!is_list_header(header, options)) return RecordKind::Node;
  const bool links = has_telling_column(header, RecordKind::Link, Key::Capacity, options);
  const bool demands = has_telling_column(header, RecordKind::Demand, Key::Volume, options);
  if (options.as && (alone || (links && demands)))
    return options.as == TableKind::Links ? RecordKind::Link : RecordKind::Demand;
  if (links != demands) return links ? RecordKind::Link : RecordKind::Demand;
  if (!alone && !links) return {};
  reject(
      Code::BadColumns, header.where(),
      fmt::format("cannot tell whether this table holds links or demands: it has {}",
                  links ? "both a capacity and a volume column" : "neither a capacity nor a volume column"),
      "add 'as = links' or 'as = demands' to the import, or name a column with 'columns = [(\"HEADER\", capacity)]'");
}

bool is_all_digits(std::string_view text) { return !text.empty() && std::ranges::all_of(text, is_digit); }

class ListReader {
 public:
  ListReader(const Table& table, RecordKind kind, Reading& reading)
      : table_(table), kind_(kind), reading_(reading), mark_(table.has_decimal_points()) {}

  void read() {
    read_header();
    std::size_t narrowest = SIZE_MAX;
    for (const Row& row : table_.rows) {
      if (row.starts_with_hash) continue;
      narrowest = std::min(narrowest, row.width);
      for (std::size_t i = 0; i < fields_.size(); ++i) {
        if (holds_numbers(fields_[i])) mark_.learn_from(row.at(columns_[i]).text);
      }
    }
    usual_width_ = std::max(narrowest, table_.header->width);
    read_table_rows(table_, reading_,
                    [&](const Row& row) { kind_ == RecordKind::Node ? read_node(row) : read_record(row); });

    Diagnostics& diagnostics = reading_.diagnostics;
    if (table_.rows.empty()) diagnostics.add(Code::DoubtfulData, table_.header->where(), "this table has no rows");
    if (totals_.count > 0)
      diagnostics.add(Code::Dropped, totals_.first, fmt::format("skipped {} of totals", counted(totals_.count, "row")));
    reading_.report_ignored("column", "'columns = [(\"HEADER\", ATTRIBUTE)]' in the import reads a column");
  }

 private:
  static bool holds_numbers(const Field& field) {
    return field.meaning.role == Role::Attribute && field.meaning.key != Key::Class;
  }

  void read_header() {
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
    settle_fields(fields, reading_);
    for (std::size_t i = 0; i < fields.size(); ++i) {
      const syntax::Name& header = fields[i].header;
      const Meaning& meaning = fields[i].meaning;
      if (meaning.role == Role::Ignored) {
        reading_.ignore(header.text, header.where);
        continue;
      }
      if (meaning.role == Role::Attribute && meaning.claim >= Claim::Loose) {
        reading_.diagnostics.add(
            Code::Assumed, header.where,
            fmt::format("read the column {} as {}", in_quotes(header.text), key_name(meaning.key)));
      }
      fields_.push_back(fields[i]);
      columns_.push_back(table_.header->cells[i].column);
    }
  }

  /// A row below the header with no ends and no numbers, such as ",,Gbps,ms".
  void read_units_row(std::vector<Field>& fields) {
    if (table_.rows.empty() || kind_ == RecordKind::Node || table_.rows.front().starts_with_hash) return;
    const Row& row = table_.rows.front();
    std::vector<std::string_view> units;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      std::string_view text = row.at(table_.header->cells[i].column).text;
      if (text.size() >= 2 && (text.starts_with('(') || text.starts_with('[')))
        text = trimmed(text.substr(1, text.size() - 2));
      if (text == "-") text = {};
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

  [[nodiscard]] syntax::Name cell_of(const Row& row, Role role) const {
    const auto field = std::ranges::find(fields_, role, [](const Field& each) { return each.meaning.role; });
    return field == fields_.end() ? syntax::Name{}
                                  : row.at(columns_[static_cast<std::size_t>(field - fields_.begin())]);
  }

  void read_node(const Row& row) {
    // Coordinates are never in thousands, so either mark is a decimal one.
    const auto coordinate = [&](Role role) {
      std::string text(cell_of(row, role).text);
      std::ranges::replace(text, ',', '.');
      return plain_number(text);
    };
    NodeRecord node{cell_of(row, Role::Name)};
    if (const auto x = coordinate(Role::X), y = coordinate(Role::Y); x && y) node.at = {*x, *y};
    reading_.records.nodes.push_back(node);
  }

  void read_record(const Row& row) {
    const syntax::Name from = cell_of(row, Role::From);
    const syntax::Name to = cell_of(row, Role::To);
    if (from.text.empty() || to.text.empty()) {
      if (std::ranges::any_of(row.cells, [](const Cell& cell) { return is_total_label(cell.content.text); }))
        return totals_.add(row.where());
      reject(Code::MalformedData, row.where(),
             fmt::format("this row has no {} node", from.text.empty() ? "source" : "target"),
             row.width == 1 ? "if it is a remark, start it with '#'; else separate its cells as in the header"
                            : "fill it in, or remove the row");
    }
    cells_.clear();
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      cells_.push_back(row.at(columns_[i]));
      if (fields_[i].meaning.role == Role::Name && cells_[i].text == "''") cells_[i].text = {};
      if (holds_numbers(fields_[i])) reject_split_number(row, columns_[i]);
    }
    for (const Cell& cell : row.cells) {
      if (table_.header->at(cell.column).text.empty())
        reading_.ignore(fmt::format("column {}", cell.column + 1), cell.content.where);
    }
    Record record{row.where()};
    fill_record(record, fields_, cells_, mark_, reading_);
    (kind_ == RecordKind::Link ? reading_.records.links : reading_.records.demands).push_back(std::move(record));
  }

  /// An unquoted 1,500 pushes the later cells along, and goes unseen by the header if the last of them is empty.
  void reject_split_number(const Row& row, std::size_t column) const {
    if (table_.separator != ',' || row.width <= usual_width_) return;
    const syntax::Name cell = row.at(column);
    if (!is_all_digits(cell.text) || !is_all_digits(row.at(column + 1).text)) return;
    reject(Code::AmbiguousData, cell.where,
           fmt::format("this row has a cell too many, so {} could be one number with a comma",
                       in_quotes(fmt::format("{},{}", cell.text, row.at(column + 1).text))),
           "write numbers without commas, or remove the comma at the end of the row");
  }

  Table table_;
  RecordKind kind_;
  Reading& reading_;
  DecimalMark mark_;
  std::vector<Field> fields_;         ///< Those that are read
  std::vector<std::size_t> columns_;  ///< Of each field
  std::vector<syntax::Name> cells_;   ///< Of each field, in the current row
  std::size_t usual_width_ = 0;
  Tally totals_;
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
      if (drops || field.meaning.role != Role::Ignored) return;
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

bool is_list_header(const Row& row, const ImportOptions& options) {
  const std::vector<Field> fields = header_fields(row, RecordKind::Link, options);
  return has_field_role(fields, Role::From) && has_field_role(fields, Role::To);
}

bool is_node_header(const Row& row, const ImportOptions& options) {
  const std::vector<Field> fields = header_fields(row, RecordKind::Node, options);
  // Neo4j's bulk loader marks its tables of nodes with ":ID".
  const bool marked =
      std::ranges::any_of(fields, [](const Field& field) { return lower_case(field.header.text).ends_with(":id"); });
  return has_field_role(fields, Role::Name) &&
         (marked || (has_field_role(fields, Role::X) && has_field_role(fields, Role::Y)));
}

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
  for (const auto& [table, kind] : lists) ListReader(table, kind, reading).read();
}

}  // namespace fairc::importing
