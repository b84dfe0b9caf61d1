#include "grammar/import/formats/xml.hpp"

#include <algorithm>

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

}  // namespace fairc::importing
