// The names that may stand before `=` in a `{ }`.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace fairc {

enum class Key : std::uint8_t {
  // Nodes
  At,
  MaxSent,
  MaxReceived,
  Transit,
  // Nodes and links
  Capacity,
  // Links
  MaxUtilization,
  FailureUtilization,
  Risks,
  Length,
  Installed,
  Cost,
  Modules,
  Setup,
  UsageCost,
  Metric,
  Delay,
  // Links and failures
  Probability,
  // Demands, and classes as their defaults
  Connections,
  Volume,
  Minimum,
  FailureMinimum,
  Maximum,
  Reservation,
  Aspiration,
  DelayWeight,
  DelayReservation,
  DelayAspiration,
  Utility,
  Weight,
  MaxHops,
  MaxDelay,
  Via,
  SameCost,
  Group,
  // Demands only
  Class,
  // Classes only
  Reserve,
  // Imports
  Ignore,
  Scale,
  Direction,
  Unit,
  As,
  Sheet,
  Decimal,
  Encoding,
  From,
  To,
  Columns,
  Traffic,
  // Traffics, failures and periods
  Volumes,
  Links,
  Nodes,
  Budget,
  PriceFactor,
};

inline constexpr std::size_t kKeyCount = static_cast<std::size_t>(Key::PriceFactor) + 1;

constexpr bool is_node_key(Key key) { return key <= Key::Capacity; }
constexpr bool is_link_key(Key key) { return key >= Key::Capacity && key <= Key::Probability; }
constexpr bool is_demand_key(Key key) { return key >= Key::Connections && key <= Key::Class; }
constexpr bool is_group_key(Key key) {
  return (key >= Key::Minimum && key <= Key::Aspiration) || key == Key::Utility || key == Key::Weight;
}
constexpr bool is_import_option(Key key) { return key >= Key::Ignore && key <= Key::Traffic; }
constexpr bool is_traffic_key(Key key) { return key == Key::Scale || key == Key::Weight || key == Key::Volumes; }
constexpr bool is_failure_key(Key key) { return key == Key::Links || key == Key::Nodes || key == Key::Probability; }
constexpr bool is_period_key(Key key) { return key == Key::Scale || key == Key::Budget || key == Key::PriceFactor; }

/// As in a spec: "usage_cost".
std::string_view key_name(Key key);
std::optional<Key> find_key(std::string_view name);

class KeySet {
 public:
  constexpr void insert(Key key) { bits_ |= bit(key); }
  constexpr void insert(KeySet other) { bits_ |= other.bits_; }
  [[nodiscard]] constexpr bool contains(Key key) const { return (bits_ & bit(key)) != 0; }

 private:
  static constexpr std::uint64_t bit(Key key) { return std::uint64_t{1} << static_cast<unsigned>(key); }
  std::uint64_t bits_ = 0;
};

}  // namespace fairc
