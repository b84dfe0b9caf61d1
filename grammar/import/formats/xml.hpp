// XML for the formats that build on it. Only their source files include this.
#pragma once

#include <string_view>
#include <vector>

#include <pugixml.hpp>

#include "grammar/import/reading.hpp"

namespace fairc::importing {

/// The name of the root element without its prefix, or nothing if the text is not XML.
std::string_view xml_root_name(std::string_view text);

/// Without its namespace prefix; empty for text.
std::string_view local_name(pugi::xml_node element);

/// A parsed file. No entity is ever expanded or fetched, and a file that declares one is refused.
class XmlFile {
 public:
  explicit XmlFile(Reading& reading);

  [[nodiscard]] pugi::xml_node root() const { return document_.document_element(); }
  /// Cheap as long as the calls follow the order of the file.
  Location where(pugi::xml_node element);
  /// The element's own text, trimmed.
  syntax::Name text(pugi::xml_node element);
  /// Empty if there is no such attribute.
  syntax::Name attribute(pugi::xml_node element, const char* name);

 private:
  Reading& reading_;
  pugi::xml_document document_;
};

}  // namespace fairc::importing
