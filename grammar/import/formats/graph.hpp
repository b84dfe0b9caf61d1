// Nodes and edges as lists of named fields, which is what GML, GraphML and node-link JSON all hold.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "grammar/import/values/fields.hpp"

namespace fairc::importing {

struct GraphField {
  std::string_view key;  ///< Lives as long as the GraphBuilder
  syntax::Name value;    ///< Lives as long as the Reading
};

/// Stands for the value of a field that holds further fields.
inline constexpr std::string_view kNestedValue = "[...]";

/// Duplex for "false" or 0, and OneWay for "true" or 1.
syntax::Direction direction_from_flag(const syntax::Name& directed);

class GraphBuilder {
 public:
  explicit GraphBuilder(Reading& reading);

  void add_node(Location where, const std::vector<GraphField>& fields);
  void add_edge(Location where, std::vector<GraphField> fields);
  /// Notes the fields that were not read.
  void finish();

 private:
  Meaning edge_meaning(std::string_view key);
  void resolve_zoo_speed(std::vector<GraphField>& fields);

  Reading& reading_;
  std::map<std::string_view, Meaning> meanings_;
  Tally weights_;
};

}  // namespace fairc::importing
