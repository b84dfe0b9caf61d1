#include "grammar/import/statements/names.hpp"

#include <algorithm>
#include <unordered_map>

#include <fmt/core.h>

#include "grammar/import/nodes/spellings.hpp"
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

/// pandas may write one column's nodes as 1 and the other's as 1.0, and the links' direction goes by their ends.
void unify_listed_ends(Reading& reading) {
  std::vector<NodeMention> mentions;
  visit_record_ends(reading.records, [&](syntax::Name& end) {
    tidy_imported_name(end, reading);
    mentions.push_back({&end});
  });
  unify_spellings(mentions, reading.diagnostics);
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

  if (std::ranges::any_of(nodes, [](const NodeRecord& node) { return node.label != node.id.text; })) {
    reading.facts.labels.clear();
    for (NodeRecord& node : nodes) {
      if (reading.facts.labels_are_optional) tidy_imported_name(node.id, reading);
      reading.facts.labels.emplace_back(node.id.text, node.label);
    }
  }

  if (!reading.records.ends_are_ids) return unify_listed_ends(reading);
  reading.facts.declares_ends = true;
  visit_record_ends(reading.records, [&](syntax::Name& end) {
    auto found = by_id.find(end.text);
    if (found == by_id.end()) found = by_id.find(plain_spelling(end.text));
    if (found == by_id.end()) found = by_id.find(fmt::format("{}.0", end.text));
    if (found == by_id.end()) {
      Suggestion suggestion(end.text);
      for (const NodeRecord& node : nodes) suggestion.consider(node.id.text);
      reject(Code::MalformedData, end.where, fmt::format("the file has no node with the id {}", in_quotes(end.text)),
             suggestion.hint());
    }
    end.text = found->second->label;
  });
}

void tidy_scenario_names(Reading& reading) {
  const auto tidy = [&](syntax::Value& value) {
    syntax::Name name{value.text, value.where};
    tidy_imported_name(name, reading);
    value.text = name.text;
  };
  for (Record& link : reading.records.links) {
    for (syntax::Attribute& attribute : link.attributes) {
      if (attribute.key == Key::Risks) std::ranges::for_each(attribute.value.items, tidy);
    }
  }
  if (reading.options.traffic.text.empty()) return;
  for (syntax::Name& traffic : reading.facts.traffics) tidy_imported_name(traffic, reading);
  for (Record& demand : reading.records.demands) {
    tidy_imported_name(demand.name, reading);
    for (syntax::Attribute& attribute : demand.attributes) {
      if (attribute.key == Key::Traffic) tidy(attribute.value);
    }
  }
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
