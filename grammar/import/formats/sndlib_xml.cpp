// SNDlib's XML format, for networks and for traffic matrices, which are networks without links.
#include <algorithm>
#include <functional>
#include <initializer_list>

#include <fmt/core.h>

#include "grammar/import/formats/sndlib.hpp"
#include "grammar/import/formats/xml.hpp"
#include "grammar/import/values/numbers.hpp"

namespace fairc::importing {
namespace {

class SndlibXmlReader {
 public:
  explicit SndlibXmlReader(Reading& reading) : reading_(reading), xml_(reading), network_(reading) {}

  void read() {
    if (const std::string_view type = local_name(xml_.root()); type != "network") {
      reject(Code::UnknownFormat, xml_.where(xml_.root()),
             fmt::format("this is an SNDlib {} file, not a network", type));
    }
    read_parts(xml_.root(), {{"meta", [&](Element meta) { read_meta(meta); }},
                             {"networkStructure", [&](Element structure) { read_structure(structure); }},
                             {"demands", each("demand", [&](Element demand) { read_demand(demand); })}});
    if (reading_.records.nodes.empty()) {
      reject(Code::MalformedData, xml_.where(xml_.root()), "this <network> has no <networkStructure> with <nodes>");
    }
    network_.finish();
  }

 private:
  using Element = pugi::xml_node;
  using Handler = std::function<void(Element)>;
  using Part = std::pair<std::string_view, Handler>;

  /// Hands each child to the handler of its name, which may occur once.
  void read_parts(Element parent, std::initializer_list<Part> parts) {
    ignore_attributes(parent);
    std::vector<bool> seen(parts.size());
    for (const Element child : parent.children()) {
      const Part* part = std::ranges::find(parts, local_name(child), &Part::first);
      if (part == parts.end()) {
        ignore(child);
        continue;
      }
      const auto index = static_cast<std::size_t>(part - parts.begin());
      if (seen[index]) {
        reject(Code::MalformedData, xml_.where(child),
               fmt::format("this <{}> has a second <{}>", local_name(parent), part->first));
      }
      seen[index] = true;
      part->second(child);
    }
  }

  /// A handler for a list of elements of one name.
  Handler each(std::string_view name, Handler handle) {
    return [this, name, handle = std::move(handle)](Element list) {
      for (const Element child : list.children()) local_name(child) == name ? handle(child) : ignore(child);
    };
  }

  Handler text_into(syntax::Name& field) {
    return [this, &field](Element element) {
      ignore_attributes(element);
      field = xml_.text(element);
    };
  }

  void ignore(Element element) {
    if (element.type() == pugi::node_element) reading_.ignore(local_name(element), xml_.where(element));
  }

  void ignore_attributes(Element element) {
    for (const pugi::xml_attribute attribute : element.attributes()) {
      const std::string_view name = attribute.name();
      if (name != "id" && name != "version" && !is_xml_plumbing(name)) reading_.ignore(name, xml_.where(element));
    }
  }

  void read_meta(Element meta) {
    for (const Element child : meta.children()) {
      if (!local_name(child).empty()) network_.add_meta(local_name(child), xml_.text(child));
    }
  }

  void read_structure(Element structure) {
    read_parts(structure, {{"nodes", each("node", [&](Element node) { read_node(node); })},
                           {"links", each("link", [&](Element link) { read_link(link); })}});
  }

  void read_node(Element element) {
    NodeRecord node{xml_.attribute(element, "id")};
    const auto read_coordinates = [&](Element coordinates) {
      syntax::Name x{{}, xml_.where(coordinates)};
      syntax::Name y = x;
      read_parts(coordinates, {{"x", text_into(x)}, {"y", text_into(y)}});
      node.at = {require_number(x, "<x>"), require_number(y, "<y>")};
    };
    read_parts(element, {{"coordinates", read_coordinates}});
    reading_.records.nodes.push_back(node);
  }

  SndlibModule read_module(Element element) {
    SndlibModule module{{{}, xml_.where(element)}, {{}, xml_.where(element)}};
    read_parts(element, {{"capacity", text_into(module.size)}, {"cost", text_into(module.price)}});
    return module;
  }

  void read_link(Element element) {
    SndlibLink link{{xml_.where(element), xml_.attribute(element, "id")}};
    read_parts(element, {{"source", text_into(link.record.from)},
                         {"target", text_into(link.record.to)},
                         {"routingCost", text_into(link.routing_cost)},
                         {"setupCost", text_into(link.setup_cost)},
                         {"preInstalledModule", [&](Element module) { link.installed = read_module(module); }},
                         {"additionalModules",
                          each("addModule", [&](Element module) { link.modules.push_back(read_module(module)); })}});
    require_ends(link.record);
    network_.add_link(std::move(link));
  }

  void read_demand(Element element) {
    const Location where = xml_.where(element);
    SndlibDemand demand{.record = {where, xml_.attribute(element, "id")}, .value = {{}, where}};
    std::vector<SndlibPath> paths;
    const auto read_path = [&](Element path) {
      paths.emplace_back();
      each("linkId", [&](Element link) { paths.back().push_back(xml_.text(link)); })(path);
    };
    read_parts(element, {{"source", text_into(demand.record.from)},
                         {"target", text_into(demand.record.to)},
                         {"routingUnit", text_into(demand.routing_unit)},
                         {"demandValue", text_into(demand.value)},
                         {"maxPathLength", text_into(demand.max_hops)},
                         {"admissiblePaths", each("admissiblePath", read_path)}});
    require_ends(demand.record);
    network_.add_demand(std::move(demand));
    network_.add_paths(reading_.records.demands.size() - 1, paths, where);
  }

  static void require_ends(const Record& record) {
    if (record.from.text.empty() || record.to.text.empty()) {
      reject(Code::MalformedData, record.where,
             fmt::format("this element has no <{}>", record.from.text.empty() ? "source" : "target"));
    }
  }

  Reading& reading_;
  XmlFile xml_;
  SndlibNetwork network_;
};

bool is_sndlib_xml(std::string_view text) {
  const std::string_view root = xml_root_name(text);
  return root == "network" || root == "model" || root == "solution";
}

}  // namespace

extern const Format kSndlibXml{"SNDlib XML", is_sndlib_xml, [](Reading& reading) { SndlibXmlReader(reading).read(); }};

}  // namespace fairc::importing
