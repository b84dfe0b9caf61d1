// Names of nodes that are the same, or nearly so.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "grammar/source/diagnostics.hpp"
#include "grammar/syntax/tree.hpp"

namespace fairc::importing {

/// A place where a node is named.
struct NodeMention {
  syntax::Name* name = nullptr;
  /// The list of nodes that vouches for this spelling: kSpecList, or another number for each data file.
  std::optional<std::size_t> list;
  bool is_declaration = false;
  bool makes_node = true;  ///< The end of a demand does not
};

inline constexpr std::size_t kSpecList = 0;

/// The same for names that look alike, and for "1" and "1.0".
std::string plain_spelling(std::string_view name);
/// "R007" gives "R7".
std::string without_leading_zeros(std::string_view text);

/// Gives one spelling to the names that have the same plain_spelling, unless one list has both. Warns of each change.
void unify_spellings(std::span<const NodeMention> mentions, Diagnostics& diagnostics);

/// Lets the "7" of a file's demand stand for the node "007", if there is no node "7".
void restore_leading_zeros(std::span<const NodeMention> mentions, Diagnostics& diagnostics);

/// Warns of nodes that differ only in case, accents, punctuation, leading zeros or a slip of one letter.
void warn_of_lookalike_nodes(std::span<const NodeMention> mentions, Diagnostics& diagnostics);

}  // namespace fairc::importing
