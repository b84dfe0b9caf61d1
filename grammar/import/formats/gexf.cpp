// GEXF, Gephi's format: <attribute> elements declare the fields that <attvalue> elements give to nodes and edges.
#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "grammar/import/formats/graph.hpp"
#include "grammar/import/formats/xml.hpp"
#include "grammar/import/values/text.hpp"

namespace fairc::importing {
namespace {

class GexfReader {
 public:
  explicit GexfReader(Reading& reading) : reading_(reading), xml_(reading), graph_(reading) {}

  void read() {
    xml_.remark_on_comments("edge");
    for (const pugi::xml_node child : xml_.root().children()) {
      if (local_name(child) != "meta") continue;
      for (const pugi::xml_node part : child.children()) {
        if (is_one_of(local_name(part), "description keywords")) graph_.add_comment(xml_.text(part));
      }
    }
    read_graph(xml_.only_graph());
    graph_.finish();
  }

 private:
  static bool is_directed(const syntax::Name& type) {
    if (is_one_of(type.text, "directed undirected mutual")) return type.text == "directed";
    reject(Code::MalformedData, type.where,
           fmt::format("an edge's type must be directed, undirected or mutual, not {}", in_quotes(type.text)));
  }

  void read_graph(pugi::xml_node graph) {
    for (const auto& [key, value] : xml_.attributes(graph)) {
      if (key == "defaultedgetype") {
        graph_.set_direction(is_directed(value) ? syntax::Direction::OneWay : syntax::Direction::Duplex);
      } else if (key == "mode" && value.text == "dynamic") {
        reading_.diagnostics.add(Code::DoubtfulData, value.where,
                                 "this graph changes over time, and all its edges are read at once",
                                 "export the graph of one moment");
      } else if (!is_one_of(key, "mode idtype timeformat timerepresentation")) {
        graph_.add_graph_field(key, value);
      }
    }
    for (const pugi::xml_node list : graph.children()) {
      if (local_name(list) == "attributes") declare(list);
    }
    for (const pugi::xml_node list : graph.children()) {
      if (!is_one_of(local_name(list), "nodes edges attributes") && !local_name(list).empty())
        graph_.add_graph_field(local_name(list), {kNestedValue, xml_.where(list)});
      for (const pugi::xml_node item : list.children()) {
        const Location where = xml_.where(item);
        if (local_name(item) == "node") graph_.add_node(where, read_fields(item, nodes_));
        if (local_name(item) == "edge") graph_.add_edge(where, read_fields(item, edges_));
      }
    }
  }

  void declare(pugi::xml_node list) {
    DeclaredFields& declared = std::string_view(list.attribute("class").value()) == "edge" ? edges_ : nodes_;
    for (const pugi::xml_node attribute : list.children()) {
      const char* id = attribute.attribute("id").value();
      if (local_name(attribute) == "attribute")
        declared.add(id, attribute.attribute("title").as_string(id), attribute, xml_);
    }
  }

  std::vector<GraphField> read_fields(pugi::xml_node element, const DeclaredFields& declared) {
    std::vector<GraphField> fields = xml_.attributes(element);
    for (auto& [key, value] : fields) {
      if (key != "type" || &declared != &edges_) continue;
      key = "directed";
      value.text = is_directed(value) ? "true" : "false";
    }
    for (const pugi::xml_node child : element.children()) {
      const std::string_view kind = local_name(child);
      if (kind == "nodes" || kind == "edges") {
        reject(Code::MalformedData, xml_.where(child), "a graph inside a node cannot be read",
               "ungroup it, and save the file again");
      } else if (kind == "position") {
        for (const char* axis : {"x", "y"}) fields.push_back({axis, xml_.attribute(child, axis)});
      } else if (kind == "attvalues") {
        read_values(child, declared, fields);
      } else if (!kind.empty() && !is_one_of(kind, "color size shape thickness")) {
        fields.push_back({kind, {kNestedValue, xml_.where(child)}});
      }
    }
    declared.add_defaults_to(fields);
    return fields;
  }

  void read_values(pugi::xml_node list, const DeclaredFields& declared, std::vector<GraphField>& fields) {
    for (const pugi::xml_node value : list.children()) {
      if (local_name(value) != "attvalue") continue;
      // GEXF 1.0 has `id` for `for`.
      const std::string_view id = value.attribute("for").as_string(value.attribute("id").value());
      const auto title = declared.names.find(id);
      if (title == declared.names.end())
        reject(Code::MalformedData, xml_.where(value), fmt::format("no <attribute> declares {}", in_quotes(id)));
      if (is_one_of(title->second, "id source target")) {
        reading_.ignore(title->second, xml_.where(value));
      } else if (title->second != "networkx_key") {
        fields.push_back({title->second, xml_.attribute(value, "value")});
      }
    }
  }

  Reading& reading_;
  XmlFile xml_;
  GraphBuilder graph_;
  DeclaredFields nodes_;
  DeclaredFields edges_;
};

}  // namespace

extern const Format kGexf{"GEXF", [](std::string_view text) { return xml_root_name(text) == "gexf"; },
                          [](Reading& reading) { GexfReader(reading).read(); }, true};

}  // namespace fairc::importing
