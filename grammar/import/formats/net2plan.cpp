// Net2Plan's .n2p: nodes, and layers of one-way links and demands, all as XML attributes. The first version has no
// layers and no ids, and refers to nodes by position.
#include <algorithm>
#include <unordered_set>

#include <fmt/core.h>

#include "grammar/import/formats/xml.hpp"
#include "grammar/import/values/fields.hpp"
#include "grammar/import/values/text.hpp"
#include "grammar/import/values/vocabulary.hpp"

namespace fairc::importing {
namespace {

class Net2PlanReader {
 public:
  explicit Net2PlanReader(Reading& reading) : reading_(reading), records_(reading.records), xml_(reading) {}

  void read() {
    records_.direction = syntax::Direction::OneWay;
    records_.remarks.push_back({xml_.attribute(xml_.root(), "description")});
    read_children(xml_.root());
    for (const pugi::xml_node group : xml_.root().children()) {
      if (is_group(group)) read_children(group);
    }
    if (const pugi::xml_node layer = chosen_layer()) {
      link_unit_ = read_unit(layer, "linkCapacityUnitsName");
      demand_unit_ = read_unit(layer, "demandTrafficUnitsName");
      read_children(layer);
    }
    records_.ends_are_ids = !records_.nodes.empty();
    if (down_links_.count > 0) {
      reading_.diagnostics.add(
          Code::Dropped, down_links_.first,
          fmt::format("dropped {} that the file marks as down", counted(down_links_.count, "link")));
    }
    reading_.report_ignored("field");
  }

 private:
  using Element = pugi::xml_node;

  static bool is_group(Element element) { return is_one_of(local_name(element), "physicalTopology demandSet"); }

  /// The default one, or else the first.
  Element chosen_layer() {
    std::vector<Element> layers;
    std::ranges::copy_if(xml_.root().children(), std::back_inserter(layers),
                         [](Element child) { return local_name(child) == "layer"; });
    if (layers.size() < 2) return layers.empty() ? Element() : layers.front();
    const auto marked =
        std::ranges::find_if(layers, [](Element layer) { return layer.attribute("isDefaultLayer").as_bool(); });
    const Element layer = marked == layers.end() ? layers.front() : *marked;
    reading_.diagnostics.add(Code::DoubtfulData, xml_.where(layer),
                             fmt::format("of the file's {} layers, only {} is read", layers.size(),
                                         in_quotes(layer.attribute("name").value())),
                             "to read another, make it the default layer");
    return layer;
  }

  Unit read_unit(Element layer, const char* attribute) {
    const syntax::Name name = xml_.attribute(layer, attribute);
    const ImportOptions& options = reading_.options;
    if (const auto unit = spelt_rate_unit(name.text)) return reading_.rate_unit(*unit, name.where);
    if (name.text.empty() || options.unit || options.spec_unit == Unit::None) return Unit::None;
    if (is_byte_rate(name.text)) refuse_bytes(name);
    reading_.diagnostics.add(Code::DoubtfulData, name.where,
                             fmt::format("{} is not a unit of rate, so its numbers are read as {}",
                                         in_quotes(name.text), unit_name(options.spec_unit)),
                             "'unit' in the import says what they are");
    return Unit::None;
  }

  void read_children(Element parent) {
    for (const Element child : parent.children()) {
      const std::string_view kind = local_name(child);
      if (kind == "node") {
        read_node(child);
      } else if (kind == "link") {
        read_link(child);
      } else if (kind == "demand" || kind == "demandEntry") {
        read_demand(child);
      } else if (kind != "layer" && !is_group(child)) {
        ignore(child);
      }
    }
  }

  void ignore(Element element) {
    if (local_name(element).empty() || (element.first_child().empty() && element.first_attribute().empty())) return;
    const bool is_pair = local_name(element) == "attribute";
    reading_.ignore(is_pair ? element.attribute("key").value() : local_name(element), xml_.where(element));
  }

  void ignore_all_but(Element element, std::string_view read) {
    for (const auto& [key, value] : xml_.attributes(element)) {
      if (!is_one_of(key, read) && !is_one_of(key, "id name description")) reading_.ignore(key, value.where);
    }
    for (const Element child : element.children()) ignore(child);
  }

  void read_node(Element element) {
    NodeRecord node{xml_.attribute(element, "id"), xml_.attribute(element, "name").text};
    if (node.id.text.empty()) node.id.text = reading_.keep(std::to_string(records_.nodes.size()));
    const auto x = plain_number(element.attribute("xCoord").value());
    const auto y = plain_number(element.attribute("yCoord").value());
    if (x && y && (*x != 0 || *y != 0)) node.at = {*x, *y};  // 0 0 stands for an unknown place
    if (!element.attribute("isUp").as_bool(true)) down_nodes_.insert(node.id.text);
    records_.nodes.push_back(node);
    ignore_all_but(element, "xCoord yCoord isUp");
  }

  Record read_ends(Element element, const char* from, const char* to) {
    Record record{xml_.where(element), xml_.attribute(element, "name"), xml_.attribute(element, from),
                  xml_.attribute(element, to)};
    if (record.from.text.empty() || record.to.text.empty())
      reject(Code::MalformedData, record.where,
             fmt::format("this element has no {}", record.from.text.empty() ? from : to));
    return record;
  }

  /// From the attribute of either name.
  void read_rate(Record& record, Key key, Unit unit, Element element, const char* name, const char* old_name) {
    const syntax::Name value = xml_.attribute(element, element.attribute(name).empty() ? old_name : name);
    if (is_missing_value(value.text)) return;
    const Field field{{name, value.where}, {Role::Attribute, key}, unit};
    record.set(key, field_value(field, value, Unit::None, DecimalMark(DecimalMark::Source::Graph), reading_));
  }

  void read_link(Element element) {
    Record link = read_ends(element, "originNodeId", "destinationNodeId");
    if (!element.attribute("isUp").as_bool(true) || down_nodes_.contains(link.from.text) ||
        down_nodes_.contains(link.to.text))
      return down_links_.add(link.where);
    read_rate(link, Key::Capacity, link_unit_, element, "capacity", "linkCapacityInErlangs");
    const double length = plain_number(element.attribute("lengthInKm").value()).value_or(0);
    const double speed = plain_number(element.attribute("propagationSpeedInKmPerSecond").value()).value_or(0);
    if (element.attribute("lengthInKm") && reading_.options.wanted.contains(Key::Length))
      link.set(Key::Length, syntax::number_value(length, link.where));
    if (length > 0 && speed > 0) link.set(Key::Delay, syntax::number_value(1000 * length / speed, link.where));
    records_.links.push_back(std::move(link));
    ignore_all_but(
        element,
        "originNodeId destinationNodeId capacity linkCapacityInErlangs lengthInKm propagationSpeedInKmPerSecond isUp");
  }

  void read_demand(Element element) {
    constexpr const char* kLatency = "maximumAcceptableE2EWorstCaseLatencyInMs";
    Record demand = read_ends(element, "ingressNodeId", "egressNodeId");
    read_rate(demand, Key::Volume, demand_unit_, element, "offeredTraffic", "offeredTrafficInErlangs");
    if (const double latency = plain_number(element.attribute(kLatency).value()).value_or(0);
        latency > 0 && latency < 1e30)
      demand.set(Key::MaxDelay, syntax::number_value(latency, demand.where));
    records_.demands.push_back(std::move(demand));
    ignore_all_but(element,
                   fmt::format("ingressNodeId egressNodeId offeredTraffic offeredTrafficInErlangs {}", kLatency));
  }

  Reading& reading_;
  Records& records_;
  XmlFile xml_;
  Unit link_unit_ = Unit::None;
  Unit demand_unit_ = Unit::None;
  std::unordered_set<std::string_view> down_nodes_;
  Tally down_links_;
};

/// SNDlib's root is <network> too.
bool is_net2plan(std::string_view text) {
  const auto has = [&](std::string_view part) { return text.find(part) != std::string_view::npos; };
  return xml_root_name(text) == "network" && !has("networkStructure") &&
         (has("<layer") || has("<physicalTopology") || has("<demandSet") || has("xCoord"));
}

}  // namespace

extern const Format kNet2Plan{"Net2Plan", is_net2plan, [](Reading& reading) { Net2PlanReader(reading).read(); }};

}  // namespace fairc::importing
