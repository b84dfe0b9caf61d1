#include "grammar/import/formats/xml.hpp"

#include <algorithm>
#include <new>
#include <utility>

#include <fmt/core.h>

#include "grammar/import/values/text.hpp"

namespace fairc::importing {
namespace {

std::string_view without_xml_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

}  // namespace

std::string_view xml_root_name(std::string_view text) {
  text = trimmed(text);
  if (!text.starts_with('<')) return {};
  while (text.starts_with("<?") || text.starts_with("<!")) {
    const std::size_t end = text.starts_with("<!--") ? text.find("-->") : 1;
    text.remove_prefix(std::min(text.find('<', end), text.size()));
  }
  return text.empty() ? text : without_xml_prefix(text.substr(1, text.find_first_of(" \t\n/>") - 1));
}

std::string_view local_name(pugi::xml_node element) {
  return element.type() == pugi::node_element ? without_xml_prefix(element.name()) : std::string_view();
}

XmlFile::XmlFile(Reading& reading) : reading_(reading) {
  const std::string_view text = reading.text();
  const pugi::xml_parse_result result =
      document_.load_buffer(text.data(), text.size(), pugi::parse_default | pugi::parse_doctype, pugi::encoding_utf8);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!result) {
    reject(Code::MalformedData, reading.at(static_cast<std::size_t>(result.offset)),
           "this is not well-formed XML: " + lower_case(result.description()));
  }
  for (const pugi::xml_node node : document_.children()) {
    if (node.type() == pugi::node_doctype &&
        std::string_view(node.value()).find("<!ENTITY") != std::string_view::npos) {
      reject(Code::MalformedData, where(node), "the file declares XML entities, which are never expanded",
             "write their text in place, and remove the DOCTYPE");
    }
    if (node.type() == pugi::node_element && node != root()) {
      reject(Code::MalformedData, where(node), "the file has a second root element", "save each in a file of its own");
    }
  }
}

Location XmlFile::where(pugi::xml_node element) {
  // The offset is that of the name, one past the '<'.
  return reading_.at(static_cast<std::size_t>(std::max<std::ptrdiff_t>(element.offset_debug() - 1, 0)));
}

syntax::Name XmlFile::text(pugi::xml_node element) {
  std::string joined;
  for (const pugi::xml_node part : element.children()) joined += part.value();
  return {trimmed(reading_.keep(std::move(joined))), where(element)};
}

syntax::Name XmlFile::attribute(pugi::xml_node element, const char* name) {
  const std::string_view value = trimmed(element.attribute(name).value());
  return {value.empty() ? std::string_view() : reading_.keep(std::string(value)), where(element)};
}

bool is_xml_plumbing(std::string_view attribute) {
  return attribute.starts_with("xml") || attribute.starts_with("xsi:") || attribute.starts_with("parse.");
}

std::vector<GraphField> XmlFile::attributes(pugi::xml_node element) {
  std::vector<GraphField> fields;
  for (const pugi::xml_attribute each : element.attributes()) {
    const std::string_view value = trimmed(each.value());
    if (!value.empty() && !is_xml_plumbing(each.name()))
      fields.push_back({each.name(), {reading_.keep(std::string(value)), where(element)}});
  }
  return fields;
}

pugi::xml_node XmlFile::only_graph() {
  pugi::xml_node graph;
  for (const pugi::xml_node child : root().children()) {
    if (local_name(child) == "graph" && !std::exchange(graph, child).empty())
      reject(Code::MalformedData, where(child), "the file has a second graph", "save each in a file of its own");
  }
  if (graph.empty()) reject(Code::MalformedData, where(root()), "the file has no <graph>");
  return graph;
}

void XmlFile::remark_on_comments(std::string_view element) {
  const std::string_view text = reading_.text();
  const std::size_t first = text.find(fmt::format("<{} ", element));
  for (std::size_t start = text.find("<!--"); start != std::string_view::npos; start = text.find("<!--", start)) {
    const std::string_view comment = text.substr(start + 4, text.find("-->", start + 4) - start - 4);
    reading_.records.remarks.push_back({.text = {comment, reading_.at(start)}, .is_aside = start > first});
    start += 4 + comment.size();
  }
}

void DeclaredFields::add(std::string_view id, std::string_view name, pugi::xml_node declaration, XmlFile& xml) {
  // Every record gets a copy of each default, so their number bounds the work.
  constexpr std::size_t kMostDefaults = 200;
  names[id] = trimmed(name);
  for (const pugi::xml_node child : declaration.children()) {
    if (local_name(child) == "default") defaults.push_back({trimmed(name), xml.text(child)});
  }
  if (defaults.size() > kMostDefaults)
    reject(Code::OverLimit, xml.where(declaration), fmt::format("more than {} keys have a default", kMostDefaults));
}

void DeclaredFields::add_defaults_to(std::vector<GraphField>& fields) const {
  const std::size_t given = fields.size();
  for (const GraphField& field : defaults) {
    if (std::ranges::count(std::span(fields).first(given), field.key, &GraphField::key) == 0) fields.push_back(field);
  }
}

}  // namespace fairc::importing
