#include "emitters/formats/mathprog_data.hpp"

#include <algorithm>
#include <utility>

namespace fairc {

void MathProgData::write_index(const Origin& origin, std::size_t position) {
  const std::vector<std::string>& labels = names_.labels(origin.family->indices[position].kind);
  const std::uint32_t id = origin.index[position];
  if (id >= labels.size()) return text_.put(std::to_string(id));
  // Unquoted, a label such as "default" or "tr" could be taken for part of the syntax.
  const std::string_view quote = labels[id].front() == '\'' ? "" : "'";
  text_.put(quote, labels[id], quote);
}

void MathProgData::write_indices(const Origin& origin, std::string_view separator) {
  for (std::size_t position = 0; position < origin.family->arity; ++position) {
    if (position > 0) text_.put(separator);
    write_index(origin, position);
  }
}

void MathProgData::write_table(const MathProgTable& table) {
  if (table.dummies.empty()) return;
  text_.line();
  text_.put(table.parameters.empty() ? "set " : "param : ", table.set, table.parameters.empty() ? "" : " :");
  for (const MathProgTable::Parameter& parameter : table.parameters) text_.put(" ", parameter.name);
  text_.line(" :=");
  for (std::size_t member = 0; member < table.members.size(); ++member) {
    text_.put("  ");
    write_indices(*table.members[member], " ");
    for (const MathProgTable::Parameter& parameter : table.parameters) {
      text_.put(" ", parameter.values[member] == parameter.usual ? "." : text_.number(parameter.values[member]));
    }
    text_.line();
  }
  text_.line(";");
}

void MathProgData::write_term_member(const MathProgTerm& term, const LinearModel::Entry& entry) {
  const Origin& origin = model_.columns[entry.column].origin;
  const bool weighted = term.kind == MathProgTerm::Kind::Weighted;
  const bool tuple =
      weighted || std::count(term.shared.begin(), term.shared.begin() + origin.family->arity, std::nullopt) > 1;
  text_.wrap();
  std::string_view separator = tuple ? " (" : " ";
  for (std::size_t position = 0; position < origin.family->arity; ++position) {
    if (term.shared[position]) continue;
    text_.put(std::exchange(separator, ","));
    write_index(origin, position);
  }
  if (weighted) text_.put(",", entry.value);
  if (tuple) text_.put(")");
}

void MathProgData::write_term_sets(const MathProgTerm& term, const MathProgBlock& rows) {
  if (term.kind == MathProgTerm::Kind::Single) return;
  const std::string set = term.name(rows);
  const bool indexed = rows.family->arity > 0;
  text_.line();
  auto entry = term.entries.begin();
  for (const std::uint32_t row : rows.members) {
    text_.put("set ", set, indexed ? "[" : "");
    write_indices(model_.rows[row].origin, ",");
    text_.put(indexed ? "] :=" : " :=");
    for (; entry != term.entries.end() && entry->row == row; ++entry) write_term_member(term, *entry);
    text_.line(";");
  }
}

}  // namespace fairc
