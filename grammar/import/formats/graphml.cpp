// GraphML: <key> elements declare the fields that <data> elements give to nodes and edges.
#include <algorithm>

#include <fmt/core.h>

#include "grammar/import/formats/graph.hpp"
#include "grammar/import/formats/xml.hpp"
#include "grammar/import/values/text.hpp"
#include "grammar/import/values/vocabulary.hpp"

namespace fairc::importing {
namespace {

class GraphMlReader {
 public:
  explicit GraphMlReader(Reading& reading) : reading_(reading), xml_(reading), graph_(reading) {}

  void read() {
    xml_.remark_on_comments("edge");
    for (const pugi::xml_node child : xml_.root().children()) {
      if (local_name(child) == "key") read_key(child);
    }
    const pugi::xml_node graph = xml_.only_graph();
    read_graph_fields(graph);
    read_graph(graph);
    graph_.finish();
  }

 private:
  void read_key(pugi::xml_node key) {
    const char* id = key.attribute("id").value();
    const std::string_view name = key.attribute("attr.name").as_string(key.attribute("yfiles.type").as_string(id));
    const std::string_view domain = key.attribute("for").as_string("all");
    if (is_one_of(domain, "all node")) nodes_.add(id, name, key, xml_);
    if (is_one_of(domain, "all graph graphml")) whole_.add(id, name, key, xml_);
    if (!is_one_of(domain, "all edge")) return;
    edges_.add(id, name, key, xml_);
    for (const auto& [attribute, value] : xml_.attributes(key)) {
      if (mentions_unit(attribute)) graph_.add_graph_field(fmt::format("{}.unit", name), value);
    }
    for (const pugi::xml_node child : key.children()) {
      if (local_name(child) != "desc") continue;
      const syntax::Name text = xml_.text(child);
      const bool is_of_rates = header_meaning(name, RecordKind::Link, reading_.options).role == Role::Attribute;
      if (is_of_rates) graph_.add_comment({reading_.keep(fmt::format("{}: {}", name, text.text)), text.where});
    }
  }

  void read_graph_fields(pugi::xml_node graph) {
    std::vector<GraphField> fields = xml_.attributes(graph);
    std::erase_if(fields, [](const GraphField& field) { return is_one_of(field.key, "id edgedefault"); });
    for (const pugi::xml_node parent : {xml_.root(), graph}) {
      for (const pugi::xml_node child : parent.children()) {
        if (local_name(child) == "desc") graph_.add_comment(xml_.text(child));
        if (local_name(child) != "data") continue;
        const std::string_view id = child.attribute("key").value();
        fields.push_back({whole_.names.contains(id) ? whole_.names[id] : id, xml_.text(child)});
      }
    }
    whole_.add_defaults_to(fields);
    for (const auto& [key, value] : fields) graph_.add_graph_field(key, value);
  }

  void read_graph(pugi::xml_node graph) {
    const syntax::Name edges = xml_.attribute(graph, "edgedefault");
    is_directed_ = edges.text != "undirected";
    if (!edges.text.empty() && !is_one_of(edges.text, "directed undirected")) {
      reject(Code::MalformedData, edges.where,
             fmt::format("edgedefault must be directed or undirected, not {}", in_quotes(edges.text)));
    }
    const syntax::Direction direction = is_directed_ ? syntax::Direction::OneWay : syntax::Direction::Duplex;
    graph_.set_direction(edges.text.empty() ? std::nullopt : std::optional(direction));
    for (const pugi::xml_node child : graph.children()) {
      const std::string_view kind = local_name(child);
      if (kind == "hyperedge") {
        reject(Code::MalformedData, xml_.where(child), "a <hyperedge> cannot be read as links",
               "join its ends to a node of its own");
      }
      if (kind != "node" && kind != "edge") continue;
      const Location where = xml_.where(child);
      if (kind == "node") {
        graph_.add_node(where, read_fields(child, nodes_, "id"));
      } else {
        graph_.add_edge(where, read_fields(child, edges_, "id source target directed"), drawn_arrowheads(child));
      }
    }
  }

  /// As yEd draws the edge.
  [[nodiscard]] std::optional<Arrowheads> drawn_arrowheads(pugi::xml_node edge) const {
    const pugi::xml_node arrows = edge.find_node([](pugi::xml_node part) { return local_name(part) == "Arrows"; });
    if (arrows.empty() || !is_directed_ || !edge.attribute("directed").as_bool(true)) return {};
    const auto has_head = [&](const char* end) {
      return std::string_view(arrows.attribute(end).as_string("none")) != "none";
    };
    return Arrowheads{has_head("source"), has_head("target")};
  }

  /// GraphML's own attributes hold over data, and data over an editor's attributes and the defaults.
  std::vector<GraphField> read_fields(pugi::xml_node element, const DeclaredFields& declared, std::string_view own) {
    std::vector<GraphField> fields = xml_.attributes(element);
    const auto standard =
        std::ranges::stable_partition(fields, [&](const GraphField& field) { return is_one_of(field.key, own); });
    std::vector<GraphField> others(standard.begin(), standard.end());
    fields.erase(standard.begin(), standard.end());
    const std::size_t from_attributes = fields.size();
    for (const pugi::xml_node child : element.children()) {
      if (local_name(child) == "graph") {
        reject(Code::MalformedData, xml_.where(child), "a graph inside a node or an edge cannot be read",
               "ungroup it, and save the file again");
      }
      if (local_name(child) != "data") {
        if (!local_name(child).empty()) others.push_back({local_name(child), {kNestedValue, xml_.where(child)}});
        continue;
      }
      const GraphField field = read_data(child, declared, local_name(element));
      const std::span attributes = std::span(fields).first(from_attributes);
      const auto same = std::ranges::find(attributes, field.key, &GraphField::key);
      if (same == attributes.end()) {
        fields.push_back(field);
      } else if (same->value.text != field.value.text && field.key != "id") {
        reading_.ignore(field.key, field.value.where);
      }
    }
    for (GraphField& field : others) {
      // Only data names a node.
      if (&declared == &nodes_) field.key = reading_.keep(fmt::format("@{}", field.key));
      const bool is_given = std::ranges::count(fields, field.key, &GraphField::key) > 0;
      is_given ? reading_.ignore(field.key, field.value.where) : fields.push_back(field);
    }
    declared.add_defaults_to(fields);
    return fields;
  }

  GraphField read_data(pugi::xml_node data, const DeclaredFields& declared, std::string_view owner) {
    const std::string_view id = data.attribute("key").value();
    const auto name = declared.names.find(id);
    if (name == declared.names.end())
      reject(Code::MalformedData, xml_.where(data),
             fmt::format("no <key> declares {} for this {}", in_quotes(id), owner));
    // yEd keeps labels among its drawing instructions, and a shape may come with an empty one.
    const pugi::xml_node label = data.find_node([](pugi::xml_node part) {
      return is_one_of(local_name(part), "NodeLabel EdgeLabel") && !trimmed(part.text().get()).empty();
    });
    if (!label.empty()) return {"label", xml_.text(label)};
    const syntax::Name text = xml_.text(data);
    const bool is_nested =
        text.text.empty() && !data.find_child([](pugi::xml_node part) { return !local_name(part).empty(); }).empty();
    return {name->second,
            is_nested && !name->second.ends_with("graphics") ? syntax::Name{kNestedValue, text.where} : text};
  }

  Reading& reading_;
  XmlFile xml_;
  GraphBuilder graph_;
  DeclaredFields nodes_;
  DeclaredFields edges_;
  DeclaredFields whole_;
  bool is_directed_ = false;
};

}  // namespace

extern const Format kGraphMl{"GraphML", [](std::string_view text) { return xml_root_name(text) == "graphml"; },
                             [](Reading& reading) { GraphMlReader(reading).read(); }, true};

}  // namespace fairc::importing
