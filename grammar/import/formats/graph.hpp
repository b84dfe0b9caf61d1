// Nodes and edges as lists of named fields, which is what GML, GraphML, GEXF, DOT and node-link JSON all hold.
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

/// How an edge is drawn. Drawing tools store every edge as directed, whatever its arrowheads.
struct Arrowheads {
  bool at_source = false;
  bool at_target = false;
};

class GraphBuilder {
 public:
  explicit GraphBuilder(Reading& reading);

  void add_node(Location where, const std::vector<GraphField>& fields);
  void add_edge(Location where, std::vector<GraphField> fields, std::optional<Arrowheads> arrowheads = {});
  /// A field of the whole graph. Nested keys are joined by points, as in "units.capacity".
  void add_graph_field(std::string_view key, const syntax::Name& value);
  /// One that comes before all edges may state the unit of all.
  void add_comment(const syntax::Name& text);
  /// The format's own statement of the direction. Without one, edges are two-way.
  void set_direction(std::optional<syntax::Direction> direction);
  /// Makes the links, and notes the fields that were not read.
  void finish();

 private:
  struct Edge {
    Location where;
    std::vector<GraphField> fields;
    std::optional<syntax::Direction> direction;
    std::optional<Arrowheads> arrowheads;
  };

  [[nodiscard]] Meaning edge_meaning(std::string_view key) const;
  void resolve_zoo_speed(std::vector<GraphField>& fields);
  void settle_meanings();
  void settle_graph_direction();
  void make_link(const Edge& edge);
  void follow_arrowheads(Record& link, Arrowheads arrowheads);
  void require_mappings_apply() const;

  Reading& reading_;
  std::vector<Edge> edges_;
  std::map<std::string_view, Field> edge_fields_;
  std::vector<syntax::Name> unread_of_nodes_;
  std::vector<syntax::Name> unread_of_graph_;
  bool states_direction_ = false;
  std::optional<std::pair<syntax::Name, syntax::Direction>> flagged_direction_;  ///< By a field of the graph
  Tally weights_;
  Tally invisible_;
  Tally drawn_two_way_;
  Tally drawn_backwards_;
};

}  // namespace fairc::importing
