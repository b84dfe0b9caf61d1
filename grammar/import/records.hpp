// What a data file holds, whatever its format. Texts are views of the file or of Reading::keep.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "grammar/syntax/tree.hpp"

namespace fairc::importing {

enum class RecordKind : std::uint8_t { Node, Link, Demand };

struct NodeRecord {
  syntax::Name id;
  std::string_view label;  ///< Its name; the id serves if this is empty
  std::optional<std::pair<double, double>> at;
};

/// A link or a demand.
struct Record {
  Location where;
  syntax::Name name;  ///< Optional
  syntax::Name from;
  syntax::Name to;
  std::vector<syntax::Attribute> attributes;
  std::optional<syntax::Direction> direction;  ///< If this link says so itself

  void set(Key key, syntax::Value value) { attributes.push_back({key, value.where, std::move(value)}); }
};

/// Text that may state a unit.
struct Remark {
  syntax::Name text;
  bool is_label = false;  ///< It names the numbers, as a matrix's corner does, and is no sentence
  bool is_aside = false;  ///< It may be about some records only, so that its unit is never applied
  bool is_stray = false;  ///< An aside from outside the data, which counts only where it states a unit of rate
};

/// A note beside the data, such as a cell's comment.
inline Remark stray_remark(const syntax::Name& text) { return {.text = text, .is_aside = true, .is_stray = true}; }

struct Records {
  std::vector<NodeRecord> nodes;
  std::vector<Record> links;
  std::vector<Record> demands;
  bool ends_are_ids = false;                   ///< Whether `from` and `to` refer to `nodes`, or are names already
  std::optional<syntax::Direction> direction;  ///< If the format or the file says
  Unit unit = Unit::None;                      ///< Of bare rates and costs, if the file says
  std::optional<bool> has_parallel_links;      ///< If the file says whether it may
  std::vector<Remark> remarks;                 ///< Those on the whole file
  std::vector<Remark> link_titles;             ///< Those on a list of links, whose units have been applied
};

}  // namespace fairc::importing
