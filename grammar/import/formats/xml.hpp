// XML for the formats that build on it. Only their source files include this.
#pragma once

#include <map>
#include <string_view>
#include <vector>

#include <pugixml.hpp>

#include "grammar/import/formats/graph.hpp"

namespace fairc::importing {

/// The name of the root element without its prefix, or nothing if the text is not XML.
std::string_view xml_root_name(std::string_view text);

/// Without its namespace prefix; empty for text.
std::string_view local_name(pugi::xml_node element);

/// Whether an attribute is about namespaces or schemas.
bool is_xml_plumbing(std::string_view attribute);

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
  /// All that are not empty, and no plumbing.
  std::vector<GraphField> attributes(pugi::xml_node element);
  /// The <graph> below the root; a DataError if there is none, or a second.
  pugi::xml_node only_graph();
  /// Makes remarks of the comments. Those before the first element of this name may state the unit of all.
  void remark_on_comments(std::string_view element);

 private:
  Reading& reading_;
  pugi::xml_document document_;
};

/// The fields that a file declares for its nodes, or for its edges.
struct DeclaredFields {
  /// `declaration` may have a <default>.
  void add(std::string_view id, std::string_view name, pugi::xml_node declaration, XmlFile& xml);
  /// Those that `fields` lack.
  void add_defaults_to(std::vector<GraphField>& fields) const;

  std::map<std::string_view, std::string_view> names;  ///< By id
  std::vector<GraphField> defaults;
};

}  // namespace fairc::importing
