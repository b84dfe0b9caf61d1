#include "grammar/import/formats/graph.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "grammar/import/values/text.hpp"

namespace fairc::importing {
namespace {

/// The value of the first of the space-separated `keys` that has one.
syntax::Name graph_field_value(const std::vector<GraphField>& fields, std::string_view keys) {
  while (!keys.empty()) {
    const std::string_view key = take_word(keys);
    const auto found = std::ranges::find(fields, key, &GraphField::key);
    if (found != fields.end() && !found->value.text.empty() && found->value.text != kNestedValue) return found->value;
  }
  return {};
}

std::optional<std::pair<double, double>> graph_node_position(const std::vector<GraphField>& fields) {
  std::string_view x = graph_field_value(fields, "Longitude longitude lon lng x").text;
  std::string_view y = graph_field_value(fields, "Latitude latitude lat y").text;
  if (const std::string_view pair = graph_field_value(fields, "pos").text;
      x.empty() && pair.find(',') != std::string_view::npos) {
    x = pair.substr(0, pair.find(','));
    y = pair.substr(x.size() + 1);
  }
  if (!plain_number(x) || !plain_number(y)) return {};
  return std::pair(*plain_number(x), *plain_number(y));
}

}  // namespace

syntax::Direction direction_from_flag(const syntax::Name& directed) {
  const std::string word = lower_case(directed.text);
  if (is_one_of(word, "true 1")) return syntax::Direction::OneWay;
  if (is_one_of(word, "false 0")) return syntax::Direction::Duplex;
  reject(Code::MalformedData, directed.where,
         fmt::format("'directed' must be true or false, not {}", in_quotes(directed.text)));
}

GraphBuilder::GraphBuilder(Reading& reading) : reading_(reading) {
  reading.records.ends_are_ids = true;
  reading.records.direction = syntax::Direction::Duplex;
}

void GraphBuilder::add_node(Location where, const std::vector<GraphField>& fields) {
  if (std::ranges::count(fields, "id", &GraphField::key) > 1)
    reject(Code::MalformedData, where, "this node has two ids");
  reading_.records.nodes.push_back({{graph_field_value(fields, "id").text, where},
                                    graph_field_value(fields, "label Label name Name").text,
                                    graph_node_position(fields)});
}

Meaning GraphBuilder::edge_meaning(std::string_view key) {
  const auto [entry, fresh] = meanings_.try_emplace(key);
  Meaning& meaning = entry->second;
  if (!fresh) return meaning;
  meaning = header_meaning(key, RecordKind::Link, reading_.options);
  if (key == "source" || key == "target") {
    meaning = {.role = key == "source" ? Role::From : Role::To, .claim = Claim::Mapped};
  } else if (key == "LinkSpeedRaw") {
    if (meaning.claim != Claim::Mapped) meaning = {Role::Attribute, Key::Capacity, Claim::Loose};
    meaning.qualifier = "bps";
  } else if (meaning.claim == Claim::Fallback ||
             (meaning.claim != Claim::Mapped && meaning.role == Role::LinkDirection)) {
    meaning = {};
  }
  return meaning;
}

/// The Topology Zoo gives a speed twice: LinkSpeedRaw in bit/s, and LinkSpeed with K, M or G in LinkSpeedUnits.
void GraphBuilder::resolve_zoo_speed(std::vector<GraphField>& fields) {
  const auto speed = std::ranges::find(fields, "LinkSpeed", &GraphField::key);
  if (speed == fields.end()) return;
  const auto unit = spelt_rate_unit(std::string(graph_field_value(fields, "LinkSpeedUnits").text) + "bps");
  if (!graph_field_value(fields, "LinkSpeedRaw").text.empty()) {
    fields.erase(speed);
  } else if (unit && unit != Unit::Bps && plain_number(speed->value.text)) {
    speed->value.text = reading_.keep(fmt::format("{} {}", speed->value.text, unit_name(*unit)));
  } else {
    reading_.ignore(speed->key, speed->value.where);
    fields.erase(speed);
    return;
  }
  std::erase_if(fields, [](const GraphField& field) { return field.key == "LinkSpeedUnits"; });
}

void GraphBuilder::add_edge(Location where, std::vector<GraphField> fields) {
  Record link{where};
  if (const syntax::Name directed = graph_field_value(fields, "directed"); !directed.text.empty()) {
    link.direction = direction_from_flag(directed);
  }
  // A multigraph's `key` only numbers its parallel edges.
  std::erase_if(fields, [](const GraphField& field) {
    return field.value.text.empty() || field.key == "key" || field.key == "directed";
  });
  resolve_zoo_speed(fields);

  std::vector<Field> columns;
  std::vector<syntax::Name> cells;
  for (const auto& [key, value] : fields) {
    columns.push_back({{key, value.where}, edge_meaning(key)});
    cells.push_back(value);
  }
  settle_fields(columns, reading_);
  for (const Field& column : columns) {
    if (column.meaning.role == Role::Ignored) reading_.ignore(column.header.text, column.header.where);
    if (column.meaning.is(Key::Metric) && column.meaning.claim == Claim::Loose) weights_.add(column.header.where);
  }
  fill_record(link, columns, cells, DecimalMark(true), reading_);
  if (link.from.text.empty() || link.to.text.empty()) {
    reject(Code::MalformedData, where,
           fmt::format("this edge has no {}", link.from.text.empty() ? "source" : "target"));
  }
  reading_.records.links.push_back(std::move(link));
}

void GraphBuilder::finish() {
  for (const ColumnMapping& mapping : reading_.options.columns) {
    const Meaning target = mapping_target(mapping);
    const bool fits = target.role != Role::Attribute || is_link_key(target.key);
    if (fits &&
        std::ranges::any_of(meanings_, [&](const auto& entry) { return mapping_matches(mapping, entry.first); }))
      continue;
    Suggestion suggestion(mapping.header.text);
    for (const auto& entry : meanings_) suggestion.consider(entry.first);
    reject(Code::BadImportOption, mapping.header.where,
           fits ? fmt::format("no edge has a field {}", in_quotes(mapping.header.text))
                : fmt::format("edges are links, which have no {}", mapping.target.text),
           fits ? suggestion.hint() : "");
  }
  if (weights_.count > 0) {
    reading_.diagnostics.add(Code::Assumed, weights_.first,
                             fmt::format("read the weight of {} as the metric", counted(weights_.count, "link")),
                             "'ignore = [metric]' in the import leaves it out");
  }
  reading_.report_ignored("field", "'columns = [(\"FIELD\", ATTRIBUTE)]' in the import reads a field of the edges");
}

}  // namespace fairc::importing
