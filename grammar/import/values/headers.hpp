// What the header of a column, or the key of a graph's field, stands for.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "grammar/import/import.hpp"
#include "grammar/import/records.hpp"

namespace fairc::importing {

enum class Role : std::uint8_t {
  Ignored,
  From,
  To,
  Name,
  Traffic,  ///< The time of a row, which only `columns` gives here
  Id,       ///< Of a node that may also have a name
  X,
  Y,
  Population,
  Unit,  ///< Of one attribute in its row, or of all rates
  LinkDirection,
  OneWayFlag,  ///< True or false
  TwoWayFlag,
  Attribute,
};

/// How firmly a header claims its meaning. Of two that mean the same, the firmer is read.
enum class Claim : std::uint8_t {
  Mapped,    ///< By the import's `columns`
  Exact,     ///< "capacity"
  Synonym,   ///< "bandwidth"
  Loose,     ///< "weight" for a link's metric
  Guess,     ///< "Kapazität", "port speed", or by its cells. Two guesses are no error
  Fallback,  ///< "value": it does not tell what kind of table this is
};

struct Meaning {
  Role role = Role::Ignored;
  Key key = Key::At;  ///< For Role::Attribute and Role::Unit, where Key::At stands for all rates
  Claim claim = Claim::Exact;
  std::string_view qualifier;  ///< The "Gbps" of "Capacity (Gbps)" and of "capacity_Gbps"

  [[nodiscard]] bool is(Key attribute) const { return role == Role::Attribute && key == attribute; }
};

Meaning header_meaning(std::string_view header, RecordKind kind, const ImportOptions& options);

/// Whether an entry of `columns` is about this header. Case and punctuation do not count, nor does a missing unit.
bool mapping_matches(const ColumnMapping& mapping, std::string_view header);
/// What an entry of `columns` makes of its header; a DataError if there is no such target.
Meaning mapping_target(const ColumnMapping& mapping);

/// A rate unit in any spelling or case that does not mean bytes.
std::optional<Unit> spelt_rate_unit(std::string_view text);
/// The unit of a speed as engineers shorten it: the "G" of "10G", "GE", "Gb", "M".
std::optional<Unit> line_speed_unit(std::string_view text);
/// Also "msec", "seconds" and the like.
std::optional<Unit> spelt_time_unit(std::string_view text);
/// The last rate unit among the words of a title or of "EUR/Gbps".
std::optional<Unit> mentioned_rate_unit(std::string_view text);
/// A unit of rate or of time, bytes and "%" included.
bool looks_like_unit(std::string_view text);

}  // namespace fairc::importing
