// Data files as statements.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "grammar/source/diagnostics.hpp"
#include "grammar/source/source.hpp"
#include "grammar/syntax/tree.hpp"

namespace fairc {

enum class TableKind : std::uint8_t { Links, Demands, Matrix };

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
  KeySet ignored;
  KeySet defaults;  ///< The link and demand attributes that have a default
  /// The unit of the importing spec, which is that of the file's bare rates if it has none of its own. May be None.
  Unit spec_unit = Unit::None;
};

/// What one import leaves for those after it.
struct ImportHistory {
  std::vector<std::string> repetita_nodes;  ///< Of the last .graph file, by position
};

/// Reads a file that is not a spec, telling its format from its content, and reports errors and notes.
///
/// The result has Node, Link and Demand statements, and a UnitStatement if the file or the options give a unit; rates
/// and costs without a unit of their own are in that one. Node names are unique and never empty. Self-loops and empty
/// demands are left out. Records without an id have no name.
///
/// The compiler does the rest, as for a spec: it drops ignored attributes, applies the defaults and `scale`, names the
/// records, checks all values, and reports repeated names, unknown nodes, links without capacity, and units in a spec
/// that states none.
syntax::Tree import_data(const SourceFile& file, const ImportOptions& options, ImportHistory& history,
                         Diagnostics& diagnostics);

}  // namespace fairc
