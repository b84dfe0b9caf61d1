// The words that people and programs put into cells, in the languages that planners' tools speak.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>

#include "grammar/syntax/tree.hpp"

namespace fairc::importing {

/// Words that match whatever their case, accents, spaces and punctuation.
class WordSet {
 public:
  /// Separated by spaces.
  explicit WordSet(std::string_view words);

  [[nodiscard]] bool has(std::string_view text) const;
  /// Whether one of the words of `text` is in the set.
  [[nodiscard]] bool occurs_in(std::string_view text) const;

 private:
  std::unordered_set<std::string> words_;
};

/// "NA", "nan", "<NA>", "#N/A", a dash and the like.
bool is_missing_value(std::string_view text);
/// "Inf", "+INF", "Infinity", "unlimited" and the like.
bool is_infinite_value(std::string_view text);

std::optional<bool> truth_in(std::string_view text);

struct DirectionWord {
  syntax::Direction direction;
  bool is_plain;  ///< "undirected" can mean nothing else, but "both" and "shared" can
};
std::optional<DirectionWord> direction_in(std::string_view text);

/// "Total", "Sum", "Gesamt" and the like, with no other word.
bool is_total_label(std::string_view text);
/// Also "All", "Bonn total" and others that a node could be called.
bool hints_at_total(std::string_view text);

/// Whether one of the words is "unit", in any language.
bool mentions_unit(std::string_view text);
bool mentions_capacity(std::string_view text);
bool mentions_traffic(std::string_view text);

}  // namespace fairc::importing
