#include "emitters/text/mathprog_blocks.hpp"

#include <algorithm>
#include <cmath>

#include "emitters/text/entry_groups.hpp"

namespace fairc {
namespace {

constexpr std::string_view kWholePrefix = "Whole_";

void add_to_block(std::vector<MathProgBlock>& blocks, const Family* family, std::string_view prefix,
                  std::uint32_t member) {
  const auto found = std::ranges::find_if(
      blocks, [&](const MathProgBlock& block) { return block.family == family && block.prefix == prefix; });
  (found == blocks.end() ? blocks.emplace_back(MathProgBlock{family, prefix}) : *found).members.push_back(member);
}

std::optional<std::size_t> shared_index(const LinearModel& model, const MathProgTerm& term, const Family& rows,
                                        std::size_t position) {
  const Family::Index& wanted = term.variables->family->indices[position];
  std::optional<std::size_t> found;
  for (std::size_t candidate = 0; candidate < rows.arity; ++candidate) {
    const auto agrees = [&](const LinearModel::Entry& entry) {
      return model.rows[entry.row].origin.index[candidate] == model.columns[entry.column].origin.index[position];
    };
    if (rows.indices[candidate].kind != wanted.kind || !std::ranges::all_of(term.entries, agrees)) continue;
    if (!found || rows.indices[candidate].role == wanted.role) found = candidate;
  }
  return found;
}

/// Adds `term` to `terms` in the simplest form that fits its entries.
void add_simplest_term(const LinearModel& model, const MathProgBlock& rows, MathProgTerm term,
                       std::vector<MathProgTerm>& terms) {
  const std::size_t arity = term.variables->family->arity;
  std::size_t shared = 0;
  for (std::size_t position = 0; position < arity; ++position) {
    term.shared[position] = shared_index(model, term, *rows.family, position);
    if (term.shared[position]) ++shared;
  }
  if (arity == 0 || (shared == arity && term.entries.size() == rows.members.size())) {
    term.kind = MathProgTerm::Kind::Single;
    return terms.push_back(std::move(term));
  }
  // A row without the term may have no such variable either, so a set must say which rows have it.
  if (shared == arity) term.shared[arity - 1].reset();
  if (std::ranges::any_of(term.entries, [](const LinearModel::Entry& entry) { return std::abs(entry.value) != 1; })) {
    return terms.push_back(std::move(term));
  }
  MathProgTerm plus{MathProgTerm::Kind::Plus, term.variables, term.shared};
  MathProgTerm minus{MathProgTerm::Kind::Minus, term.variables, term.shared};
  for (const LinearModel::Entry& entry : term.entries) (entry.value > 0 ? plus : minus).entries.push_back(entry);
  if (!plus.entries.empty()) terms.push_back(std::move(plus));
  if (!minus.entries.empty()) terms.push_back(std::move(minus));
}

}  // namespace

std::string MathProgTerm::name(const MathProgBlock& rows) const {
  constexpr std::array kWords{"Factor_", "Plus_", "Minus_", "Terms_"};
  return kWords.at(static_cast<std::size_t>(kind)) + variables->name() + "_In_" + rows.name();
}

std::vector<MathProgBlock> variable_blocks(const LinearModel& model) {
  std::vector<MathProgBlock> blocks;
  for (std::uint32_t index = 0; index < model.columns.size(); ++index) {
    const LinearModel::Column& column = model.columns[index];
    add_to_block(blocks, column.origin.family, column.integer ? kWholePrefix : "", index);
  }
  for (MathProgBlock& block : blocks) {
    if (std::ranges::count(blocks, block.family, &MathProgBlock::family) == 1) block.prefix = "";
  }
  return blocks;
}

std::vector<MathProgBlock> constraint_blocks(const LinearModel& model) {
  std::vector<MathProgBlock> blocks;
  for (std::uint32_t row = 0; row < model.rows.size(); ++row)
    add_to_block(blocks, model.rows[row].origin.family, "", row);
  return blocks;
}

std::vector<std::vector<MathProgTerm>> constraint_terms(const LinearModel& model,
                                                        const std::vector<MathProgBlock>& variables,
                                                        const std::vector<MathProgBlock>& constraints) {
  std::vector<std::size_t> block_of_column(model.columns.size());
  for (std::size_t block = 0; block < variables.size(); ++block) {
    for (const std::uint32_t column : variables[block].members) block_of_column[column] = block;
  }
  const EntryGroups by_row = EntryGroups::by_row(model);
  std::vector<std::vector<MathProgTerm>> all_terms;
  for (const MathProgBlock& rows : constraints) {
    std::vector<std::vector<LinearModel::Entry>> entries(variables.size());
    for (const std::uint32_t row : rows.members) {
      for (const LinearModel::Entry entry : by_row[row]) entries[block_of_column[entry.column]].push_back(entry);
    }
    std::vector<MathProgTerm>& terms = all_terms.emplace_back();
    for (std::size_t block = 0; block < variables.size(); ++block) {
      if (entries[block].empty()) continue;
      add_simplest_term(model, rows, {.variables = &variables[block], .entries = std::move(entries[block])}, terms);
    }
  }
  return all_terms;
}

}  // namespace fairc
