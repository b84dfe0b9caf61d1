#include "grammar/import/table/axes.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "grammar/import/values/headers.hpp"
#include "grammar/import/values/text.hpp"
#include "grammar/import/values/unicode.hpp"
#include "grammar/import/values/vocabulary.hpp"

namespace fairc::importing {
namespace {

Role end_named_by(std::string_view word) {
  if (is_one_of(word, "send sends sending senders")) return Role::From;
  if (is_one_of(word, "receive receives receiving receivers")) return Role::To;
  const Role role = header_meaning(word, RecordKind::Demand, {}).role;
  return role == Role::From || role == Role::To ? role : Role::Ignored;
}

/// The ends that the text names, in order. `skipped` are words that may mean something else there.
std::vector<Role> ends_named_in(std::string_view text, std::string_view skipped) {
  std::vector<Role> ends;
  for (const std::string& word : words_of(text)) {
    const Role role = end_named_by(word);
    if (role != Role::Ignored && !is_one_of(word, skipped)) ends.push_back(role);
  }
  return ends;
}

/// For each mention of rows or columns, whether it is of rows. A pivot table's "Row Labels" says nothing.
std::vector<bool> lines_named_in(std::string_view text) {
  static const WordSet kRows("row rows zeile zeilen ligne lignes fila filas");
  static const WordSet kColumns("column columns cols spalte spalten colonne colonnes columna columnas");
  std::vector<bool> are_rows;
  if (letters_of(text).find("labels") != std::string::npos) return are_rows;
  for (const std::string& word : words_of(text)) {
    if (kRows.has(word) || kColumns.has(word)) are_rows.push_back(kRows.has(word));
  }
  return are_rows;
}

/// By "rows are destinations", "origins in columns", "columns = from" or "columns send".
Role row_end_in_sentence(std::string_view text) {
  const std::vector<bool> are_rows = lines_named_in(text);
  const std::vector<Role> ends = ends_named_in(text, "de da local remote peer");
  if (are_rows.empty() || are_rows.size() != ends.size()) return Role::Ignored;
  return are_rows.front() == (ends.front() == Role::To) ? Role::To : Role::From;
}

/// A corner names the rows first, unless its arrows say otherwise.
Role row_end_in_corner(std::string_view text) {
  if (const Role role = row_end_in_sentence(text); role != Role::Ignored) return role;
  const std::vector<Role> ends =
      ends_named_in(text, words_of(text).size() == 2 ? "local remote peer" : "de da local remote peer");
  if (ends.size() == 1) return words_of(text).size() == 1 ? ends.front() : end_named_by(text);
  if (ends.size() != 2 || ends[0] == ends[1]) return Role::Ignored;
  const std::size_t down = text.find("\u2193");
  return down != std::string_view::npos && text.find("\u2192") < down ? ends[1] : ends[0];
}

}  // namespace

bool rows_are_targets(std::span<const syntax::Name> labels, const syntax::Name& heading, std::span<const Remark> titles,
                      Reading& reading) {
  Role rows = Role::Ignored;
  syntax::Name said;
  const auto hear = [&](Role role, const syntax::Name& text) {
    if (role != Role::Ignored) std::tie(rows, said) = std::pair(role, text);
  };
  if (const Role columns = end_named_by(heading.text); columns != Role::Ignored)
    hear(columns == Role::From ? Role::To : Role::From, heading);
  for (const syntax::Name& label : labels) hear(row_end_in_corner(label.text), label);
  for (const Remark& title : titles) hear(row_end_in_sentence(title.text.text), title.text);
  for (const Remark& title : titles) {
    static const WordSet kVerbs("sent received incoming outgoing inbound outbound");
    const std::string_view text = title.text.text;
    if (rows != Role::Ignored || lines_named_in(text).empty()) continue;
    if (ends_named_in(text, "de da local remote peer").empty() && !kVerbs.occurs_in(text)) continue;
    reading.diagnostics.add(Code::DoubtfulData, title.text.where,
                            "the rows are read as sources and the columns as targets, whatever this says of them",
                            "write 'From \\ To' or 'To \\ From' in the matrix's corner");
  }
  if (rows != Role::To) return false;
  // "To/From" is also said loosely, and a lone "To" may be meant for the labels beside it.
  const bool is_loose = is_one_of(squashed(said.text), "tofrom to") && said.text.find('\\') == std::string_view::npos;
  reading.diagnostics.add(
      is_loose ? Code::DoubtfulData : Code::Assumed, said.where,
      fmt::format("read the rows as targets and the columns as sources, by {}", in_quotes(said.text)),
      "if the rows are sources, write 'From \\ To' there");
  return true;
}

Key matrix_quantity(const syntax::Name& corner, std::span<const Remark> titles, Reading& reading) {
  static const WordSet kOthers("distance distances km miles length delay delays latency rtt cost costs metric hops");
  static const WordSet kLinks("link links adjacency");
  static const WordSet kBandwidths("bandwidth bandwidths bw");
  const std::optional<TableKind> as = reading.options.as;
  if (as == TableKind::Links) {
    const Meaning meaning = header_meaning(corner.text, RecordKind::Link, {});
    return meaning.role == Role::Attribute ? meaning.key : Key::Capacity;
  }
  std::vector<syntax::Name> texts{corner};
  for (const Remark& title : titles) texts.push_back(title.text);
  const auto about_traffic = [](const syntax::Name& text) { return mentions_traffic(text.text); };
  if (as == TableKind::Demands || std::ranges::any_of(texts, about_traffic)) return Key::Volume;
  for (const syntax::Name& text : texts) {
    // Traffic is called bandwidth too, but needs a network.
    const bool of_capacity = mentions_capacity(text.text) ||
                             (kBandwidths.occurs_in(text.text) && reading.history.known_nodes().names.empty());
    const bool is_corner = &text == texts.data();
    const bool is_plain =
        kLinks.occurs_in(text.text) || (is_corner && header_meaning(text.text, RecordKind::Link, {}).is(Key::Capacity));
    if (of_capacity && is_plain && !as) return Key::Capacity;
    if (!of_capacity && !(is_corner && kOthers.occurs_in(text.text))) continue;
    reading.diagnostics.add(Code::DoubtfulData, text.where,
                            fmt::format("the matrix is read as traffic, although it says {}", in_quotes(text.text)),
                            "add 'as = links' to the import for a matrix of links, or else 'as = demands'");
  }
  return Key::Volume;
}

}  // namespace fairc::importing
