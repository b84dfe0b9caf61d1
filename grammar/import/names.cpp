#include "grammar/import/names.hpp"

#include <algorithm>
#include <unordered_map>

#include <fmt/core.h>

#include "grammar/import/values/text.hpp"
#include "grammar/limits.hpp"
#include "grammar/source/utf8.hpp"

namespace fairc::importing {
namespace {

/// Turns tabs and line breaks into spaces, and rejects what a spec could not write.
void tidy_imported_name(syntax::Name& name, Reading& reading) {
  if (name.text.size() > limits::kNameBytes) {
    reject(Code::OverLimit, name.where, fmt::format("this name is longer than {} bytes", limits::kNameBytes));
  }
  bool has_breaks = false;
  for (std::string_view rest = name.text; !rest.empty();) {
    const Character next = first_character(rest);
    if (next.bytes == 0 || (next.code < ' ' && !is_blank(rest[0])) || next.code == 0x7F) {
      reject(Code::MalformedData, name.where, "this name holds a control character", "remove it from the file");
    }
    has_breaks = has_breaks || next.code < ' ';
    rest.remove_prefix(next.bytes);
  }
  if (!has_breaks) return;
  std::string flat(name.text);
  std::ranges::replace_if(flat, is_blank, ' ');
  name.text = reading.keep(std::move(flat));
}

/// Repeats get ".2", ".3" in the order written, passing over names that the file has already.
Tally number_repeated_names(const std::vector<syntax::Name*>& names, Reading& reading) {
  std::unordered_map<std::string_view, std::size_t> last_suffix(names.size());
  std::vector<syntax::Name*> repeats;
  for (syntax::Name* name : names) {
    tidy_imported_name(*name, reading);
    if (!last_suffix.emplace(name->text, 1).second) repeats.push_back(name);
  }
  Tally renamed;
  for (syntax::Name* name : repeats) {
    std::size_t& suffix = last_suffix[name->text];
    std::string unique;
    do {
      unique = fmt::format("{}.{}", name->text, ++suffix);
    } while (last_suffix.contains(unique));
    name->text = reading.keep(std::move(unique));
    renamed.add(name->where);
  }
  return renamed;
}

template <class Visit>
void visit_record_ends(Records& records, const Visit& visit) {
  for (std::vector<Record>* list : {&records.links, &records.demands}) {
    for (Record& record : *list) {
      visit(record.from);
      visit(record.to);
    }
  }
}

constexpr bool is_combining_accent(char32_t code) { return code >= 0x300 && code <= 0x36F; }

/// In lower case, and with every accented letter, composed or not, as '?' if `blur_accents`.
std::string blurred_name(std::string_view name, bool blur_accents) {
  if (!blur_accents) return lower_case(name);
  std::string blurred;
  for (Character next; (next = first_character(name)).bytes > 0; name.remove_prefix(next.bytes)) {
    if (is_combining_accent(next.code) && !blurred.empty()) blurred.pop_back();
    blurred += next.bytes == 1 ? name[0] : '?';
  }
  return blurred;
}

/// A table's nodes are whatever its cells say, so a slip of the pen makes a node of its own.
void warn_of_lookalike_nodes(Reading& reading) {
  std::unordered_map<std::string_view, Location> seen;
  std::vector<syntax::Name> names;
  visit_record_ends(reading.records, [&](const syntax::Name& end) {
    if (seen.try_emplace(end.text, end.where).second) names.push_back(end);
  });
  for (const bool accents : {false, true}) {
    std::unordered_map<std::string, std::string_view> firsts;
    for (const syntax::Name& name : names) {
      const std::string_view first = firsts.try_emplace(blurred_name(name.text, accents), name.text).first->second;
      const bool composed_otherwise = character_count(first) != character_count(name.text);
      if (first == name.text || (accents && !composed_otherwise)) continue;
      reading.diagnostics.add(Code::DoubtfulData, name.where,
                              fmt::format("{} and {} are two nodes, which differ in {}", in_quotes(first),
                                          in_quotes(name.text), accents ? "how an accent is stored" : "letter case"),
                              "if they are one, spell it the same way throughout");
    }
  }
}

}  // namespace

void name_nodes(Reading& reading) {
  std::vector<NodeRecord>& nodes = reading.records.nodes;
  std::unordered_map<std::string_view, const NodeRecord*> by_id(nodes.size());
  std::vector<syntax::Name> names;
  for (const NodeRecord& node : nodes) {
    if (node.id.text.empty()) reject(Code::MalformedData, node.id.where, "this node has no id");
    if (const auto [first, fresh] = by_id.emplace(node.id.text, &node); !fresh) {
      throw DataError{{Code::MalformedData,
                       node.id.where,
                       fmt::format("two nodes have the id {}", in_quotes(node.id.text)),
                       "give each node its own id",
                       {{first->second->id.where, "the first is here"}}}};
    }
    names.push_back({node.label.empty() ? node.id.text : node.label, node.id.where});
  }
  std::vector<syntax::Name*> pointers(names.size());
  std::ranges::transform(names, pointers.begin(), [](syntax::Name& name) { return &name; });
  if (const Tally renamed = number_repeated_names(pointers, reading); renamed.count > 0) {
    reading.diagnostics.add(Code::Assumed, renamed.first,
                            fmt::format("added .2, .3 and so on to {}", counted(renamed.count, "repeated node label")));
  }
  for (std::size_t i = 0; i < nodes.size(); ++i) nodes[i].label = names[i].text;

  if (!reading.records.ends_are_ids) {
    visit_record_ends(reading.records, [&](syntax::Name& end) { tidy_imported_name(end, reading); });
    warn_of_lookalike_nodes(reading);
    return;
  }
  visit_record_ends(reading.records, [&](syntax::Name& end) {
    const auto found = by_id.find(end.text);
    if (found == by_id.end()) {
      Suggestion suggestion(end.text);
      for (const NodeRecord& node : nodes) suggestion.consider(node.id.text);
      reject(Code::MalformedData, end.where, fmt::format("the file has no node with the id {}", in_quotes(end.text)),
             suggestion.hint());
    }
    end.text = found->second->label;
  });
}

void name_records(std::vector<Record>& records, std::string_view noun, Reading& reading) {
  std::vector<syntax::Name*> ids;
  for (Record& record : records) {
    if (!record.name.text.empty()) ids.push_back(&record.name);
  }
  if (const Tally renamed = number_repeated_names(ids, reading); renamed.count > 0) {
    reading.diagnostics.add(Code::DoubtfulData, renamed.first,
                            fmt::format("{} with a duplicate id", counted(renamed.count, noun)),
                            "each stays separate, with .2, .3 and so on added to its name");
  }
}

}  // namespace fairc::importing
