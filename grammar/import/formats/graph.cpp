#include "grammar/import/formats/graph.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "grammar/import/values/contents.hpp"
#include "grammar/import/values/text.hpp"
#include "grammar/import/values/unicode.hpp"
#include "grammar/import/values/vocabulary.hpp"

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
    if (y.ends_with('!')) y.remove_suffix(1);  // Graphviz's pin
  }
  if (!plain_number(x) || !plain_number(y)) return {};
  return std::pair(*plain_number(x), *plain_number(y));
}

/// Fields that only say how something looks.
bool is_drawing_field(std::string_view key) {
  return is_one_of(lower_case(key),
                   "color colour fillcolor bgcolor fontcolor fontname fontsize shape penwidth rankdir rank layout "
                   "overlap splines nodesep ranksep labelloc lp bb graphics labelgraphics");
}

/// vis.js lists the ends that have arrowheads: "to", "from" or both.
std::optional<Arrowheads> take_arrows(std::vector<GraphField>& fields) {
  const std::string ends = squashed(graph_field_value(fields, "arrows").text);
  if (!is_one_of(ends, "to from tofrom fromto")) return {};
  std::erase_if(fields, [](const GraphField& field) { return field.key == "arrows"; });
  return Arrowheads{ends != "to", ends != "from"};
}

bool is_spelt_rate(const syntax::Name& text) {
  const SpeltNumber number = read_spelt_number(text.text);
  return number.with_point &&
         (spelt_rate_unit(number.suffix) || line_speed_unit(number.suffix) >= Unit::Gbps || number.suffix == "M");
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
  for (const auto& [key, value] : fields) {
    const bool is_read =
        is_one_of(key, "id label Label name Name Longitude longitude lon lng x Latitude latitude lat y pos");
    if (!is_read && !value.text.empty() && !is_drawing_field(key)) unread_of_nodes_.push_back({key, value.where});
  }
}

void GraphBuilder::add_graph_field(std::string_view key, const syntax::Name& value) {
  if (is_missing_value(value.text) || is_drawing_field(key)) return;
  const syntax::Name name{reading_.keep(std::string(key)), value.where};
  const std::string last = squashed(key.substr(key.rfind('.') + 1));
  const std::optional<bool> truth = truth_in(value.text);
  const std::optional<DirectionWord> word = direction_in(value.text);
  if (is_one_of(last, "multigraph multi") && truth) {
    reading_.records.has_parallel_links = truth;
  } else if (is_one_of(last, "directed isdirected undirected bidirectional") && truth) {
    const bool one_way = *truth == is_one_of(last, "directed isdirected");
    flagged_direction_ = {name, one_way ? syntax::Direction::OneWay : syntax::Direction::Duplex};
  } else if (is_one_of(last, "type graphtype edgetype edgedefault direction links edges") && word && word->is_plain) {
    flagged_direction_ = {name, word->direction};
  } else {
    const bool names_unit = mentions_unit(key);
    const std::optional<Unit> speed =
        names_unit && value.text.size() < 3 && value.text != "m" ? line_speed_unit(value.text) : std::nullopt;
    const std::string_view subject =
        names_unit && spelt_time_unit(value.text) && squashed(key).starts_with("time") ? "delay" : key;
    reading_.records.remarks.push_back(
        {{reading_.keep(fmt::format("{}: {}", subject, speed ? unit_name(*speed) : value.text)), value.where},
         names_unit});
    if (!speed && !(names_unit && looks_like_unit(value.text)) && !is_one_of(last, "name label id"))
      unread_of_graph_.push_back(name);
  }
}

void GraphBuilder::add_comment(const syntax::Name& text) {
  reading_.records.remarks.push_back({.text = text, .is_aside = !edges_.empty()});
}

void GraphBuilder::set_direction(std::optional<syntax::Direction> direction) {
  reading_.records.direction = direction;
  states_direction_ = direction.has_value();
}

Meaning GraphBuilder::edge_meaning(std::string_view key) const {
  Meaning meaning = header_meaning(key, RecordKind::Link, reading_.options);
  if (key == "source" || key == "target") {
    meaning = {.role = key == "source" ? Role::From : Role::To, .claim = Claim::Mapped};
  } else if (key == "LinkSpeedRaw") {
    if (meaning.claim != Claim::Mapped) meaning = {Role::Attribute, Key::Capacity, Claim::Loose};
    meaning.qualifier = "bps";
  } else if (key == "LinkSpeedUnits" && meaning.claim != Claim::Mapped) {
    meaning = {.claim = Claim::Mapped};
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

void GraphBuilder::add_edge(Location where, std::vector<GraphField> fields, std::optional<Arrowheads> arrowheads) {
  std::optional<syntax::Direction> direction;
  if (const syntax::Name directed = graph_field_value(fields, "directed"); !is_missing_value(directed.text))
    direction = direction_from_flag(directed);
  if (!arrowheads) arrowheads = take_arrows(fields);
  if (const syntax::Name style = graph_field_value(fields, "style"); style.text == "invis") invisible_.add(style.where);
  // A multigraph's `key` only numbers its parallel edges.
  std::erase_if(fields, [](const GraphField& field) {
    return field.value.text.empty() || field.key == "key" || field.key == "directed";
  });
  resolve_zoo_speed(fields);
  edges_.push_back({where, std::move(fields), direction, arrowheads});
}

/// Looks at each field's values on all edges, as at a column of a table.
void GraphBuilder::settle_meanings() {
  std::map<std::string_view, std::size_t> positions;
  std::vector<Field> fields;
  std::vector<std::vector<syntax::Name>> columns;
  for (const Edge& edge : edges_) {
    for (const auto& [key, value] : edge.fields) {
      const auto [entry, fresh] = positions.try_emplace(key, fields.size());
      if (fresh) fields.push_back({{key, value.where}, edge_meaning(key)});
      if (fresh) columns.emplace_back();
      if (fields[entry->second].meaning.role == Role::Ignored) columns[entry->second].push_back(value);
    }
  }
  recognise_contents(fields, columns, RecordKind::Link, reading_);
  const bool has_capacity =
      std::ranges::any_of(fields, [](const Field& field) { return field.meaning.is(Key::Capacity); });
  for (std::size_t i = 0; i < fields.size(); ++i) {
    Field& field = fields[i];
    // A drawing has nowhere else to put a link's speed.
    if (is_one_of(lower_case(field.header.text), "label xlabel") && field.meaning.claim != Claim::Mapped &&
        !has_capacity && reading_.options.spec_unit != Unit::None && std::ranges::any_of(columns[i], is_spelt_rate)) {
      if (std::ranges::all_of(columns[i], is_spelt_rate)) {
        field.meaning = {Role::Attribute, Key::Capacity, Claim::Guess};
      } else {
        reading_.diagnostics.add(Code::DoubtfulData, std::ranges::find_if(columns[i], is_spelt_rate)->where,
                                 "this label is a rate, but is not read as a capacity, since other labels are not",
                                 "give the edges a field called capacity");
      }
    }
    if (field.unmarked && !states_direction_) reading_.records.direction = std::exchange(field.unmarked, {});
    edge_fields_[field.header.text] = field;
  }
}

void GraphBuilder::settle_graph_direction() {
  if (!flagged_direction_) return;
  const auto& [key, direction] = *flagged_direction_;
  if (!states_direction_) set_direction(direction);
  if (direction == reading_.records.direction || reading_.options.direction) return;
  reading_.diagnostics.add(Code::DoubtfulData, key.where,
                           fmt::format("the field {} contradicts the direction that the format states, and is not read",
                                       in_quotes(key.text)),
                           "'direction' in the import settles it");
}

void GraphBuilder::follow_arrowheads(Record& link, Arrowheads arrowheads) {
  const bool is_one_way = arrowheads.at_source != arrowheads.at_target;
  link.direction = is_one_way ? syntax::Direction::OneWay : syntax::Direction::Duplex;
  if (!is_one_way && !reading_.options.direction) drawn_two_way_.add(link.where);
  if (!is_one_way || arrowheads.at_target || reading_.options.direction.value_or(*link.direction) != link.direction)
    return;
  std::swap(link.from, link.to);
  drawn_backwards_.add(link.where);
}

void GraphBuilder::make_link(const Edge& edge) {
  std::vector<Field> columns;
  std::vector<syntax::Name> cells;
  for (const auto& [key, value] : edge.fields) {
    columns.push_back({{key, value.where}, edge_fields_.at(key).meaning});
    cells.push_back(value);
  }
  settle_fields(columns, reading_);
  for (const Field& column : columns) {
    const Meaning& meaning = column.meaning;
    if (meaning.role == Role::Ignored) {
      if (!is_drawing_field(column.header.text)) reading_.ignore(column.header.text, column.header.where);
    } else if (meaning.is(Key::Metric) && meaning.claim == Claim::Loose) {
      weights_.add(column.header.where);
    } else if (meaning.claim == Claim::Guess && reading_.is_first_mention(column.header.text)) {
      note_guessed_field(column, "field", reading_);
    }
  }
  Record link{edge.where};
  fill_record(link, columns, cells, DecimalMark(DecimalMark::Source::Graph), reading_);
  if (link.from.text.empty() || link.to.text.empty()) {
    reject(Code::MalformedData, edge.where,
           fmt::format("this edge has no {}", link.from.text.empty() ? "source" : "target"));
  }
  if (!link.direction && edge.arrowheads) follow_arrowheads(link, *edge.arrowheads);
  if (edge.direction && (!link.direction || edge.arrowheads)) link.direction = edge.direction;
  reading_.records.links.push_back(std::move(link));
}

void GraphBuilder::require_mappings_apply() const {
  for (const ColumnMapping& mapping : reading_.options.columns) {
    const Meaning target = mapping_target(mapping);
    const bool fits = target.role == Role::Attribute ? is_link_key(target.key) : target.role != Role::Traffic;
    if (fits &&
        std::ranges::any_of(edge_fields_, [&](const auto& entry) { return mapping_matches(mapping, entry.first); }))
      continue;
    Suggestion suggestion(mapping.header.text);
    for (const auto& entry : edge_fields_) suggestion.consider(entry.first);
    reject(Code::BadImportOption, mapping.header.where,
           fits ? fmt::format("no edge has a field {}", in_quotes(mapping.header.text))
                : fmt::format("edges are links, which have no {}", mapping.target.text),
           fits ? suggestion.hint() : "");
  }
}

void GraphBuilder::finish() {
  settle_graph_direction();
  settle_meanings();
  for (const Edge& edge : edges_) make_link(edge);
  require_mappings_apply();
  if (invisible_.count > 0) {
    reading_.diagnostics.add(Code::DoubtfulData, invisible_.first,
                             fmt::format("read {} that the drawing does not show", counted(invisible_.count, "link")),
                             "remove the edges that only serve the layout");
  }
  if (drawn_two_way_.count > 0) {
    reading_.diagnostics.add(
        Code::Assumed, drawn_two_way_.first,
        fmt::format("read {} with no arrowhead, or with two, as duplex", counted(drawn_two_way_.count, "link")),
        "'direction' in the import says otherwise");
  }
  if (drawn_backwards_.count > 0) {
    reading_.diagnostics.add(
        Code::Assumed, drawn_backwards_.first,
        fmt::format("turned {} round, to follow the arrowhead", counted(drawn_backwards_.count, "link")));
  }
  if (weights_.count > 0) {
    reading_.diagnostics.add(Code::Assumed, weights_.first,
                             fmt::format("read the weight of {} as the metric", counted(weights_.count, "link")),
                             "'ignore = [metric]' in the import leaves it out");
  }
  reading_.report_ignored("field", "'columns = [(\"FIELD\", ATTRIBUTE)]' in the import reads a field of the edges");
  for (const auto& [unread, noun] :
       {std::pair(&unread_of_nodes_, "node field"), std::pair(&unread_of_graph_, "graph field")}) {
    for (const syntax::Name& key : *unread) reading_.ignore(key.text, key.where);
    reading_.report_ignored(noun);
  }
}

}  // namespace fairc::importing
