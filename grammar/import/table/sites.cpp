#include "grammar/import/table/sites.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "grammar/import/table/columns.hpp"
#include "grammar/import/table/totals.hpp"
#include "grammar/import/values/text.hpp"
#include "grammar/import/values/vocabulary.hpp"
#include "grammar/limits.hpp"

namespace fairc::importing {
namespace {

bool has_hub(const ImportOptions& options) { return !options.from.text.empty() || !options.to.text.empty(); }

class SiteReader {
 public:
  SiteReader(const Table& table, Reading& reading)
      : table_(table), reading_(reading), options_(reading.options), columns_(read_header()) {}

  void read() {
    const std::vector<bool> totals = find_totals();
    Tally skipped;
    read_table_rows(table_, reading_, [&](const Row& row) {
      totals[static_cast<std::size_t>(&row - table_.rows.data())] ? skipped.add(row.where()) : read_site(row);
    });
    note_totals(skipped, "row", reading_);
    if (uninhabited_.count > 0) {
      reading_.diagnostics.add(
          Code::Dropped, uninhabited_.first,
          fmt::format("made no demand for {} with a count of 0", counted(uninhabited_.count, "site")));
    }
    if (counts_people_ && !has_hub(options_)) make_gravity_demands();
    reading_.facts.has_sites = true;
    reading_.report_ignored(
        "column", has_population_ && !counts_people_
                      ? "'from = NODE', 'to = NODE' or 'as = demands' in the import makes demands of a population"
                      : "");
  }

 private:
  ReadColumns read_header() {
    std::vector<Field> fields = header_fields(*table_.header, RecordKind::Node, options_);
    std::vector<std::size_t> columns;
    columns.reserve(fields.size());
    for (const Cell& cell : table_.header->cells) columns.push_back(cell.column);
    has_population_ = has_field_role(fields, Role::Population);
    counts_people_ = has_population_ && (has_hub(options_) || options_.as == TableKind::Demands);
    const bool has_names = std::ranges::any_of(fields, [](const Field& field) {
      return field.meaning.role == Role::Name && field.meaning.claim != Claim::Guess;
    });
    const bool has_places = has_field_role(fields, Role::X) && has_field_role(fields, Role::Y);
    for (std::size_t i = 0; i < fields.size(); ++i) {
      Meaning& meaning = fields[i].meaning;
      const Meaning of_demand = header_meaning(fields[i].header.text, RecordKind::Demand, options_);
      if (meaning.role == Role::Population) {
        meaning = {counts_people_ ? Role::Attribute : Role::Ignored, Key::Connections, meaning.claim,
                   meaning.qualifier};
      } else if (meaning.role == Role::Id && has_field_role(fields, Role::Name) && !tells_apart(columns[i])) {
        meaning = {};
      } else if (meaning.role == Role::Ignored && has_hub(options_) && of_demand.role >= Role::Unit) {
        meaning = of_demand;
      }
      // Beside an id and a place, a town is where a node is, and not its name.
      const bool says_name = squashed(fields[i].header.text).ends_with("name");
      if (meaning.role == Role::Name && !has_names && !says_name && has_places && has_field_role(fields, Role::Id))
        meaning = {};
      if (meaning.role == Role::Name && (meaning.claim < Claim::Loose || says_name) && meaning.claim != Claim::Mapped &&
          has_places)
        reading_.facts.labels_are_optional = true;
    }
    return {std::move(fields), columns, table_, reading_};
  }

  [[nodiscard]] bool tells_apart(std::size_t column) const {
    std::unordered_set<std::string_view> ids;
    return std::ranges::all_of(table_.rows, [&](const Row& row) {
      return row.starts_with_hash || (!row.at(column).text.empty() && ids.insert(row.at(column).text).second);
    });
  }

  [[nodiscard]] syntax::Name name_in(const Row& row) const {
    const syntax::Name name = columns_.cell(row, Role::Name);
    return name.text.empty() && columns_.field(Role::Id) != nullptr ? columns_.cell(row, Role::Id) : name;
  }

  std::vector<bool> find_totals() {
    std::vector<syntax::Name> labels;
    std::vector<std::string_view> texts;
    std::vector<LineSum> lines;
    for (const Row& row : table_.rows) {
      labels.push_back(name_in(row));
      texts.push_back(labels.back().text);
      lines.emplace_back().add(0, columns_.amount(row, {Key::Connections, Key::Volume}));
    }
    if (!counts_people_ && !has_hub(options_)) return std::vector<bool>(labels.size());
    return find_line_totals(labels, lines, {}, NodeDirectory(texts, reading_), reading_);
  }

  void read_site(const Row& row) {
    // Coordinates are never in thousands, so either mark is a decimal one.
    const auto coordinate = [&](Role role) {
      std::string text(columns_.cell(row, role).text);
      std::ranges::replace(text, ',', '.');
      if (!plain_number(text) && !is_missing_value(text))
        reading_.ignore(columns_.field(role)->header.text, columns_.cell(row, role).where);
      return plain_number(text);
    };
    const syntax::Name name = name_in(row);
    NodeRecord node{columns_.field(Role::Id) != nullptr ? columns_.cell(row, Role::Id) : name, name.text};
    if (const auto x = coordinate(Role::X), y = coordinate(Role::Y); x && y) node.at = {*x, *y};
    reading_.records.nodes.push_back(node);
    if (counts_people_ || has_hub(options_)) read_demands(row, name);
  }

  void read_demands(const Row& row, const syntax::Name& name) {
    Record site{row.where()};
    columns_.fill(site, row);
    const auto count = std::ranges::find(site.attributes, Key::Connections, &syntax::Attribute::key);
    if (counts_people_ && !options_.ignored.contains(Key::Connections)) {
      if (count == site.attributes.end() && !(has_hub(options_) && options_.defaults.contains(Key::Connections))) {
        reading_.diagnostics.add(Code::DoubtfulData, name.where,
                                 fmt::format("{} has no count, and so gets no demand", in_quotes(name.text)),
                                 "write 0 if nobody lives there");
        return;
      }
      if (count != site.attributes.end() && count->value.number == 0) return uninhabited_.add(name.where);
    }
    if (!has_hub(options_)) {
      const double population = count == site.attributes.end() ? 1 : count->value.number;
      if (population < 0) reject(Code::OutOfRange, count->where, "a population cannot be negative");
      populations_.emplace_back(name, population);
    }
    std::vector<Record>& demands = reading_.records.demands;
    if (!options_.from.text.empty()) demands.push_back({site.where, {}, options_.from, name, site.attributes});
    if (!options_.to.text.empty()) demands.push_back({site.where, {}, name, options_.to, site.attributes});
  }

  /// The volume from i to j is p_i p_j divided by the sum of these products over all pairs.
  void make_gravity_demands() {
    if (populations_.size() * populations_.size() > limits::kDemands) {
      reject(Code::OverLimit, table_.header->where(),
             fmt::format("the pairs of {} sites pass the limit of {} demands", populations_.size(), limits::kDemands));
    }
    double before = 0;
    double products = 0;
    for (const auto& [name, population] : populations_) {
      products += 2 * before * population;
      before += population;
    }
    for (const auto& [from, senders] : populations_) {
      for (const auto& [to, receivers] : populations_) {
        if (&from == &to) continue;
        reading_.records.demands.emplace_back(Record{from.where, {}, from, to})
            .set(Key::Volume, syntax::number_value(senders * receivers / products, from.where));
      }
    }
    reading_.diagnostics.add(
        Code::Assumed, table_.header->where(),
        fmt::format("made demands between all pairs of {}, with volumes that go by both populations",
                    counted(populations_.size(), "site")),
        "they add up to the import's 'scale', or else to 1");
  }

  const Table& table_;
  Reading& reading_;
  const ImportOptions& options_;
  bool has_population_ = false;
  bool counts_people_ = false;
  ReadColumns columns_;
  std::vector<std::pair<syntax::Name, double>> populations_;
  Tally uninhabited_;
};

}  // namespace

bool is_node_header(const Row& row, const ImportOptions& options) {
  const std::vector<Field> fields = header_fields(row, RecordKind::Node, options);
  const auto has = [&](Role role) { return has_field_role(fields, role); };
  // Neo4j's bulk loader marks its tables of nodes with ":ID".
  const bool marked =
      std::ranges::any_of(fields, [](const Field& field) { return lower_case(field.header.text).ends_with(":id"); });
  return (has(Role::Name) || has(Role::Id)) &&
         (marked || (has(Role::X) && has(Role::Y)) || has(Role::Population) || (has(Role::Name) && has(Role::Id)) ||
          (has_hub(options) && fields.size() > 1));
}

void read_sites(const Table& table, Reading& reading) { SiteReader(table, reading).read(); }

}  // namespace fairc::importing
