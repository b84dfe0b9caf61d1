// Nodes: their places and their limits.
#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "compiler/frontend/lowering.hpp"

namespace fairc {
namespace {

void apply_node_settings(const Layers& layers, Node& node) {
  constexpr auto kLimits = std::to_array<std::pair<Key, double Node::*>>(
      {{Key::Capacity, &Node::capacity}, {Key::MaxSent, &Node::max_sent}, {Key::MaxReceived, &Node::max_received}});
  for (const auto& [key, member] : kLimits) {
    if (const Setting* setting = layers[key]) node.*member = setting->amount.fixed;
  }
  if (const Setting* transit = layers[Key::Transit]) node.transit = transit->amount.fixed == 1;
  if (const Setting* at = layers[Key::At]) node.at = {at->pairs[0].first.fixed, at->pairs[0].second};
}

/// A `node` statement declares its name, so a misspelt one would otherwise limit nothing in silence.
void warn_of_limits_without_links(Lowering& lowering) {
  const Problem& problem = lowering.problem;
  std::vector<bool> linked(problem.nodes.size());
  for (const Link& link : problem.links) linked[link.from] = linked[link.to] = true;
  std::size_t warnings = 0;
  lowering.spec.for_each<syntax::Node>([&](const syntax::Node& written, const PlacedStatement& placed) {
    const auto is_limit = [](const syntax::Attribute& attribute) { return attribute.key != Key::At; };
    if (written.name.text.empty() || linked[node_named(written.name, lowering)]) return;
    if (std::ranges::none_of(placed.statement->attributes, is_limit)) return;
    Suggestion suggestion(written.name.text);
    for (NodeId id = 0; id < linked.size() && warnings < limits::kWarningsShown; ++id) {
      if (linked[id]) suggestion.consider(problem.nodes[id].name);
    }
    ++warnings;
    lowering.diagnostics.add(
        Code::NoEffect, written.name.where,
        fmt::format("node {} has no links, so its limits have no effect", in_quotes(written.name.text)),
        suggestion.hint());
  });
}

}  // namespace

NodeId node_named(const syntax::Name& name, Lowering& lowering) {
  if (const NameTable::Entry* entry = lowering.nodes.find(name.text)) return entry->id;
  const auto id = static_cast<NodeId>(lowering.problem.nodes.size());
  lowering.nodes.declare(name, id);
  lowering.problem.nodes.push_back({.name = std::string(name.text), .where = name.where});
  return id;
}

/// Data files may list a node again: the first place holds, and a spec's holds over theirs.
void lower_nodes(Lowering& lowering) {
  std::vector<Node>& nodes = lowering.problem.nodes;
  Amendments amendments;
  lowering.spec.for_each<syntax::Node>([&](const syntax::Node& written, const PlacedStatement& placed) {
    if (!placed.file->is_data) return amendments.add(written.name, placed, lowering.nodes, lowering);
    const Settings settings = read_settings(placed, lowering);
    Layers layers;
    layers.add_weaker(settings);
    if (Node& node = nodes[node_named(written.name, lowering)]; !node.at) apply_node_settings(layers, node);
  });
  for (NodeId id = 0; id < nodes.size(); ++id) {
    const Layers layers = amendments.of(id);
    apply_node_settings(layers, nodes[id]);
    for (const Key key : {Key::Transit, Key::MaxReceived, Key::MaxSent, Key::Capacity}) {
      if (const Setting* limit = layers[key]) nodes[id].where = limit->where;
    }
  }
  if (lowering.spec.complete()) warn_of_limits_without_links(lowering);
}

}  // namespace fairc
