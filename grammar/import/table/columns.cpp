#include "grammar/import/table/columns.hpp"

#include <algorithm>
#include <tuple>
#include <unordered_set>

#include <fmt/core.h>

#include "grammar/import/values/text.hpp"
#include "grammar/import/values/unicode.hpp"

namespace fairc::importing {
namespace {

bool holds_numbers(const Field& field) { return field.meaning.role == Role::Attribute && !holds_words(field); }

bool is_all_digits(std::string_view text) { return !text.empty() && std::ranges::all_of(text, is_digit); }

/// Single letters name the ends only as a pair, right before a capacity or a volume: "A,B,capacity", "de,à,trafic".
void read_lettered_ends(std::vector<Field>& fields, const ImportOptions& options) {
  if (has_field_role(fields, Role::To)) return;
  for (std::size_t i = 0; i + 2 < fields.size(); ++i) {
    const std::string pair = letters_of(fields[i].header.text) + ':' + letters_of(fields[i + 1].header.text);
    if (!is_one_of(pair, "a:b a:z u:v i:j de:a da:a z:do")) continue;
    const std::string_view next = fields[i + 2].header.text;
    if (!header_meaning(next, RecordKind::Link, options).is(Key::Capacity) &&
        !header_meaning(next, RecordKind::Demand, options).is(Key::Volume)) {
      continue;
    }
    fields[i].meaning = {.role = Role::From, .claim = Claim::Guess};
    fields[i + 1].meaning = {.role = Role::To, .claim = Claim::Guess};
  }
}

/// "A End" goes with "Z End", "from" with "to", and "source" with "target" or "destination".
int end_family(std::string_view header) {
  const std::string letters = letters_of(header);
  for (const std::string& word : words_of(header)) {
    if (is_one_of(word, "a b z 1 2")) return 0;
  }
  if (is_one_of(letters, "aend bend zend enda endb endz") || (!letters.empty() && is_digit(letters.back()))) return 0;
  return letters.starts_with("from") || letters.starts_with("to") ? 1 : 2;
}

void note_chosen_ends(const Field& from, const Field& to, const Field& rival, Code code, Reading& reading) {
  reading.diagnostics.add(code, rival.header.where,
                          fmt::format("read the ends from {} and {}, and not from {}", in_quotes(from.header.text),
                                      in_quotes(to.header.text), in_quotes(rival.header.text)),
                          "'columns = [(\"HEADER\", from)]' in the import says otherwise");
}

bool share_a_node(const std::vector<syntax::Name>& one, const std::vector<syntax::Name>& other) {
  std::unordered_set<std::string_view> names;
  for (const syntax::Name& cell : one) names.insert(cell.text);
  return std::ranges::any_of(other, [&](const syntax::Name& cell) { return names.contains(cell.text); });
}

bool is_constant(const std::vector<syntax::Name>& column) {
  return column.size() > 1 &&
         std::ranges::all_of(column, [&](const syntax::Name& cell) { return cell.text == column.front().text; });
}

/// A lone "Source" away from the targets, with none of their nodes, says where the data came from if the column right
/// before the targets does have some.
void doubt_lone_source(std::vector<Field>& fields, const std::vector<std::vector<syntax::Name>>& columns,
                       std::size_t from, std::size_t to, Reading& reading) {
  if (to == 0 || to - 1 == from || fields[from].meaning.claim == Claim::Mapped) return;
  Field& rival = fields[to - 1];
  if (squashed(fields[from].header.text) != "source" || rival.meaning.role != Role::Ignored ||
      rival.meaning.claim == Claim::Mapped || share_a_node(columns[from], columns[to]) ||
      !share_a_node(columns[to - 1], columns[to]) ||
      std::ranges::equal(columns[to - 1], columns[to], {}, &syntax::Name::text, &syntax::Name::text)) {
    return;
  }
  rival.meaning = {.role = Role::From, .claim = Claim::Guess};
  fields[from].meaning = {};
  note_chosen_ends(rival, fields[to], fields[from], Code::DoubtfulData, reading);
}

std::vector<std::size_t> claimants_of(Role role, const std::vector<Field>& fields) {
  constexpr std::size_t kMostClaimants = 6;
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (fields[i].meaning.role == role) found.push_back(i);
  }
  const auto claim = [&](std::size_t i) { return fields[i].meaning.claim; };
  std::ranges::stable_sort(found, {}, claim);
  if (!found.empty() && claim(found.front()) == Claim::Mapped)
    std::erase_if(found, [&](std::size_t i) { return claim(i) != Claim::Mapped; });
  found.resize(std::min(found.size(), kMostClaimants));
  return found;
}

}  // namespace

std::vector<Field> header_fields(const Row& header, RecordKind kind, const ImportOptions& options) {
  std::vector<Field> fields;
  fields.reserve(header.cells.size());
  for (const Cell& cell : header.cells)
    fields.push_back({cell.content, header_meaning(cell.content.text, kind, options)});
  if (kind != RecordKind::Node) read_lettered_ends(fields, options);
  return fields;
}

bool has_field_role(const std::vector<Field>& fields, Role role) {
  return std::ranges::any_of(fields, [&](const Field& field) { return field.meaning.role == role; });
}

bool is_list_header(const Row& row, const ImportOptions& options) {
  const std::vector<Field> fields = header_fields(row, RecordKind::Link, options);
  return has_field_role(fields, Role::From) && has_field_role(fields, Role::To);
}

void choose_ends(std::vector<Field>& fields, const std::vector<std::vector<syntax::Name>>& columns, Reading& reading) {
  const std::vector<std::size_t> sources = claimants_of(Role::From, fields);
  const std::vector<std::size_t> targets = claimants_of(Role::To, fields);
  if (sources.empty() || targets.empty()) return;
  if (sources.size() + targets.size() == 2) return doubt_lone_source(fields, columns, sources[0], targets[0], reading);
  const auto fit = [&](std::size_t from, std::size_t to) {
    const std::string_view source = fields[from].header.text;
    const std::string_view target = fields[to].header.text;
    const bool shared = share_a_node(columns[from], columns[to]);
    const bool kin = end_family(source) == end_family(target);
    const bool usual = is_one_of(squashed(source) + squashed(target), "fromto sourcetarget") &&
                       !(is_constant(columns[from]) && is_constant(columns[to]));
    const bool firmest = from == sources.front() && to == targets.front() && kin;
    const int weakness = int(fields[from].meaning.claim) + int(fields[to].meaning.claim);
    return std::tuple(usual, shared, shared && firmest, kin, from + 1 == to, -weakness);
  };
  std::pair best(sources.front(), targets.front());
  auto best_fit = fit(best.first, best.second);
  bool tied = false;
  for (const std::size_t from : sources) {
    for (const std::size_t to : targets) {
      if (from == sources.front() && to == targets.front()) continue;
      const auto own_fit = fit(from, to);
      if (own_fit >= best_fit) tied = own_fit == best_fit;
      if (own_fit > best_fit) std::tie(best, best_fit) = std::pair(std::pair(from, to), own_fit);
    }
  }
  if (tied) return;
  for (const auto& [claimants, chosen] : {std::pair(&sources, best.first), std::pair(&targets, best.second)}) {
    for (const std::size_t rival : *claimants) {
      if (rival == chosen) continue;
      if (fields[rival].meaning.claim <= fields[chosen].meaning.claim)
        note_chosen_ends(fields[best.first], fields[best.second], fields[rival], Code::Assumed, reading);
      fields[rival].meaning = {};
    }
  }
}

ReadColumns::ReadColumns(std::vector<Field> fields, const std::vector<std::size_t>& columns, const Table& table,
                         Reading& reading)
    : reading_(reading), mark_(table.decimal_mark(reading)) {
  settle_fields(fields, reading);
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (fields[i].meaning.role == Role::Ignored) {
      reading.ignore(fields[i].header.text, fields[i].header.where);
      continue;
    }
    note_guessed_field(fields[i], "column", reading);
    fields_.push_back(fields[i]);
    columns_.push_back(columns[i]);
  }
  for (const Row& row : table.rows) {
    if (row.starts_with_hash) continue;
    if (table.separator == ',' && reading.file.sheet().empty())
      usual_width_ = std::min(usual_width_, std::max(row.width, table.header->width));
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      if (holds_numbers(fields_[i])) learn_decimal_mark(mark_, row.at(columns_[i]).text, reading);
    }
  }
}

const Field* ReadColumns::field(Role role) const {
  const auto found = std::ranges::find(fields_, role, [](const Field& each) { return each.meaning.role; });
  return found == fields_.end() ? nullptr : &*found;
}

syntax::Name ReadColumns::cell(const Row& row, Role role) const {
  const Field* found = field(role);
  return found == nullptr ? syntax::Name{} : row.at(columns_[static_cast<std::size_t>(found - fields_.data())]);
}

double ReadColumns::amount(const Row& row, std::initializer_list<Key> keys) const {
  for (const Key key : keys) {
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      if (fields_[i].meaning.is(key)) return rough_number(row.at(columns_[i]).text, mark_);
    }
  }
  return 0;
}

void ReadColumns::fill(Record& record, const Row& row) {
  cells_.clear();
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    cells_.push_back(row.at(columns_[i]));
    if (fields_[i].meaning.role == Role::Name && cells_[i].text == "''") cells_[i].text = {};
    if (holds_numbers(fields_[i])) reject_split_number(row, columns_[i]);
  }
  fill_record(record, fields_, cells_, mark_, reading_);
}

/// An unquoted 1,500 pushes the later cells along, and goes unseen by the header if the last of them is empty.
void ReadColumns::reject_split_number(const Row& row, std::size_t column) const {
  if (row.width <= usual_width_) return;
  const syntax::Name first = row.at(column);
  if (!is_all_digits(first.text) || !is_all_digits(row.at(column + 1).text)) return;
  reject(Code::AmbiguousData, first.where,
         fmt::format("this row has a cell too many, so {} could be one number with a comma",
                     in_quotes(fmt::format("{},{}", first.text, row.at(column + 1).text))),
         "write numbers without commas, or remove the comma at the end of the row");
}

}  // namespace fairc::importing
