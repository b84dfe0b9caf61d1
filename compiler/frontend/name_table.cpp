#include "compiler/frontend/name_table.hpp"

#include <fmt/core.h>

#include "compiler/frontend/words.hpp"
#include "grammar/limits.hpp"

namespace fairc {

bool NameTable::declare(const syntax::Name& name, std::uint32_t id, std::uint32_t count) {
  const auto [entry, fresh] = entries_.try_emplace(name.text, Entry{id, count, name.where});
  if (!fresh) {
    report_stated_twice(fmt::format("{} {}", noun_, in_quotes(name.text)), entry->second.where, name.where,
                        diagnostics_);
  }
  return fresh;
}

void NameTable::declare_unique(std::string& name, std::uint32_t id, Location where) {
  const auto [first, fresh] = entries_.try_emplace(name, Entry{id, 1, where});
  if (!fresh) {
    std::uint32_t& suffix = first->second.last_suffix;
    const std::string stem = name;
    do {
      name = fmt::format("{}.{}", stem, ++suffix);
    } while (!entries_.try_emplace(name, Entry{id, 1, where}).second);
  }
  if (name.size() > limits::kNameBytes) {
    diagnostics_.add(Code::OverLimit, where,
                     fmt::format("the name made for this {} is longer than {} bytes", noun_, limits::kNameBytes),
                     "give its ends shorter names");
  }
}

const NameTable::Entry* NameTable::find(std::string_view name) const {
  const auto found = entries_.find(name);
  return found == entries_.end() ? nullptr : &found->second;
}

const NameTable::Entry* NameTable::resolve(const syntax::Name& name) const {
  const Entry* entry = find(name.text);
  if (entry == nullptr) report_unknown(name);
  return entry;
}

void NameTable::report_unknown(const syntax::Name& name) const {
  // A generated name such as a-b is nowhere in the text, but its first part is.
  if (diagnostics_.full() || spec_.may_have_lost(name.text.substr(0, name.text.find('-')))) return;
  diagnostics_.add(Code::UnknownName, name.where, fmt::format("unknown {} {}", noun_, in_quotes(name.text)),
                   hint_for(name.text));
}

std::string NameTable::hint_for(std::string_view unknown) const {
  if (const std::size_t dash = unknown.find('-'); dash != std::string_view::npos && noun_ == "link") {
    const std::string turned = fmt::format("{}-{}", unknown.substr(dash + 1), unknown.substr(0, dash));
    if (find(turned) != nullptr) return fmt::format("did you mean {}?", in_quotes(turned));
  }
  Suggestion suggestion(unknown);
  for (const auto& entry : entries_) suggestion.consider(entry.first);
  return suggestion.hint(std::string(advice_));
}

}  // namespace fairc
