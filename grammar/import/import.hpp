// Data files as statements.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "grammar/source/diagnostics.hpp"
#include "grammar/source/source.hpp"
#include "grammar/syntax/tree.hpp"

namespace fairc {

enum class TableKind : std::uint8_t { Links, Demands, Matrix };

enum class Decimal : std::uint8_t { Point, Comma };

/// One entry of `columns = [("IGP cost", metric)]`.
struct ColumnMapping {
  syntax::Name header;
  syntax::Name target;  ///< As written, not yet checked
};

/// What an import's `{ }` says about how to read its file.
struct ImportOptions {
  Location where;  ///< The import statement
  std::optional<syntax::Direction> direction;
  std::optional<Unit> unit;  ///< A rate
  std::optional<TableKind> as;
  std::vector<ColumnMapping> columns;
  std::string sheet;
  std::string encoding;
  std::optional<Decimal> decimal;
  syntax::Name from;     ///< The node that sends to each site of a table of sites; may be empty
  syntax::Name to;       ///< The node that each site sends to; may be empty
  syntax::Name traffic;  ///< The one that its demands are, or `each`; may be empty
  KeySet ignored;
  KeySet wanted;    ///< The optional columns that the spec uses. Only `columns` has the others read
  KeySet defaults;  ///< The link and demand attributes that have a default
  /// The unit of the importing spec, which is that of the file's bare rates if it has none of its own. May be None.
  Unit spec_unit = Unit::None;

  [[nodiscard]] bool makes_each_traffic() const { return traffic.text == "each"; }
};

/// The attributes that files often have, and that are read only for a spec that has a use for them.
inline constexpr std::array kOptionalColumns{Key::Group,       Key::Length,         Key::Risks,
                                             Key::Probability, Key::FailureMinimum, Key::FailureUtilization};

/// The nodes of the rest of the spec, as far as it has been read.
struct KnownNodes {
  std::vector<std::string_view> names;
  std::vector<std::string_view> ids;  ///< Of those that have another name
  bool are_listed = false;            ///< Whether a list of nodes gives all of them their order
};

/// What one import leaves for those after it.
struct ImportHistory {
  std::vector<std::string> repetita_nodes;  ///< Of the last .graph file, by position
  std::function<KnownNodes()> known_nodes = [] { return KnownNodes{}; };
};

/// What a data file has beyond its statements.
struct DataFacts {
  /// Each node's id with its name, since other files may refer to it by either. Empty if no name differs from its id.
  std::vector<std::pair<std::string_view, std::string_view>> labels;
  bool labels_are_optional = false;    ///< They name the nodes only if some link or demand uses one
  bool declares_ends = false;          ///< Whether its links and demands refer to its own list of nodes
  KeySet left_out;                     ///< The ignored attributes that the file has, and the tree lacks
  bool has_decimals = false;           ///< Whether it is a table with a point or a comma in some number
  std::vector<syntax::Name> traffics;  ///< The values of its columns of times, in the order of their first rows
  bool has_sites = false;              ///< Whether it has a table of nodes
};

struct ImportedData {
  syntax::Tree tree;
  DataFacts facts;
};

/// Reads a file that is not a spec, telling its format from its content, and reports errors and notes.
///
/// The tree has Node, Link and Demand statements, and a UnitStatement if the file or the options give a unit; rates
/// and costs without a unit of their own are in that one. Node names are unique and never empty. Self-loops and empty
/// demands are left out. Records without an id have no name. Where the import makes traffics, the ids of demands may
/// repeat, and a demand that has a time has it as its attribute `traffic`.
///
/// The compiler does the rest, as for a spec: it drops ignored attributes, applies the defaults and `scale`, names the
/// records, checks all values, and reports repeated names, unknown nodes, links without capacity, and units in a spec
/// that states none.
ImportedData import_data(const SourceFile& file, const ImportOptions& options, ImportHistory& history,
                         Diagnostics& diagnostics);

}  // namespace fairc
