// GraphML: <key> elements declare the fields that <data> elements give to nodes and edges.
#include <algorithm>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "grammar/import/formats/graph.hpp"
#include "grammar/import/formats/xml.hpp"
#include "grammar/import/values/text.hpp"

namespace fairc::importing {
namespace {

class GraphMlReader {
 public:
  explicit GraphMlReader(Reading& reading) : reading_(reading), xml_(reading), graph_(reading) {}

  void read() {
    pugi::xml_node graph;
    for (const pugi::xml_node child : xml_.root().children()) {
      if (local_name(child) == "key") read_key(child);
      if (local_name(child) == "graph" && !std::exchange(graph, child).empty()) {
        reject(Code::MalformedData, xml_.where(child), "the file has a second graph", "save each in a file of its own");
      }
    }
    if (graph.empty()) reject(Code::MalformedData, xml_.where(xml_.root()), "the file has no <graph>");
    read_graph(graph);
    graph_.finish();
  }

 private:
  /// Every record gets a copy of each default, so their number bounds the work.
  static constexpr std::size_t kMostDefaults = 200;

  void read_key(pugi::xml_node key) {
    const std::string_view id = key.attribute("id").value();
    const std::string_view name = trimmed(key.attribute("attr.name").as_string(key.attribute("id").value()));
    const std::string_view domain = key.attribute("for").as_string("all");
    for (Domain* fields : {&nodes_, &edges_}) {
      if (domain != "all" && domain != fields->element) continue;
      fields->names[id] = name;
      for (const pugi::xml_node child : key.children()) {
        if (local_name(child) == "default") fields->defaults.push_back({name, xml_.text(child)});
      }
      if (fields->defaults.size() > kMostDefaults) {
        reject(Code::OverLimit, xml_.where(key), fmt::format("more than {} keys have a default", kMostDefaults));
      }
    }
  }

  void read_graph(pugi::xml_node graph) {
    const syntax::Name edges = xml_.attribute(graph, "edgedefault");
    if (edges.text == "directed") {
      reading_.records.direction = syntax::Direction::OneWay;
    } else if (edges.text.empty()) {
      reading_.records.direction.reset();
    } else if (edges.text != "undirected") {
      reject(Code::MalformedData, edges.where,
             fmt::format("edgedefault must be directed or undirected, not {}", in_quotes(edges.text)));
    }
    for (const pugi::xml_node child : graph.children()) {
      const std::string_view kind = local_name(child);
      if (kind == "hyperedge") {
        reject(Code::MalformedData, xml_.where(child), "a <hyperedge> cannot be read as links",
               "join its ends to a node of its own");
      }
      if (kind != "node" && kind != "edge") continue;
      const Location where = xml_.where(child);
      if (kind == "node") {
        graph_.add_node(where, read_fields(child, nodes_, {"id"}));
      } else {
        graph_.add_edge(where, read_fields(child, edges_, {"id", "source", "target", "directed"}));
      }
    }
  }

  struct Domain {
    std::string_view element;
    std::map<std::string_view, std::string_view> names;  ///< By the key's id
    std::vector<GraphField> defaults;
  };

  /// The XML attributes come first, then the data and the defaults that do not repeat them.
  std::vector<GraphField> read_fields(pugi::xml_node element, const Domain& domain,
                                      std::initializer_list<const char*> attributes) {
    std::vector<GraphField> fields;
    for (const char* name : attributes) {
      if (const syntax::Name value = xml_.attribute(element, name); !value.text.empty())
        fields.push_back({name, value});
    }
    const auto among_first = [&](std::size_t count, std::string_view key) {
      return std::ranges::count(std::span(fields).first(count), key, &GraphField::key) > 0;
    };
    const std::size_t from_attributes = fields.size();
    for (const pugi::xml_node child : element.children()) {
      if (local_name(child) == "graph") {
        reject(Code::MalformedData, xml_.where(child), "a graph inside a node or an edge cannot be read",
               "ungroup it, and save the file again");
      }
      if (local_name(child) != "data") continue;
      const GraphField field = read_data(child, domain);
      if (!among_first(from_attributes, field.key)) fields.push_back(field);
    }
    const std::size_t given = fields.size();
    for (const GraphField& field : domain.defaults) {
      if (!among_first(given, field.key)) fields.push_back(field);
    }
    return fields;
  }

  GraphField read_data(pugi::xml_node data, const Domain& domain) {
    const std::string_view id = data.attribute("key").value();
    const auto name = domain.names.find(id);
    if (name == domain.names.end()) {
      reject(Code::MalformedData, xml_.where(data),
             fmt::format("no <key> declares {} for this {}", in_quotes(id), domain.element));
    }
    // yEd keeps a node's label among its drawing instructions.
    const pugi::xml_node label = data.find_node([](pugi::xml_node part) { return local_name(part) == "NodeLabel"; });
    return label.empty() ? GraphField{name->second, xml_.text(data)} : GraphField{"label", xml_.text(label)};
  }

  Reading& reading_;
  XmlFile xml_;
  GraphBuilder graph_;
  Domain nodes_{"node"};
  Domain edges_{"edge"};
};

}  // namespace

extern const Format kGraphMl{"GraphML", [](std::string_view text) { return xml_root_name(text) == "graphml"; },
                             [](Reading& reading) { GraphMlReader(reading).read(); }, true};

}  // namespace fairc::importing
