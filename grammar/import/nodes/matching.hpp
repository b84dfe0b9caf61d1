// Matches the nodes of a spec's files with each other, once all are read.
#pragma once

#include <span>

#include "grammar/import/import.hpp"

namespace fairc {

struct MatchedFile {
  syntax::Tree* tree = nullptr;
  const DataFacts* facts = nullptr;  ///< Null for a spec
};

/// Puts labels in place of the ids by which one file refers to another's nodes, gives one spelling to names that look
/// the same, and warns of nodes that nearly match.
void match_nodes(std::span<const MatchedFile> files, Diagnostics& diagnostics);

}  // namespace fairc
