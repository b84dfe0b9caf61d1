#include "grammar/syntax/keys.hpp"

#include <algorithm>
#include <array>

namespace fairc {
namespace {

// clang-format off
constexpr auto kKeyNames = std::to_array<std::string_view>({
    "at", "max_sent", "max_received", "transit",
    "capacity", "max_utilization", "failure_utilization", "risks", "length", "installed", "cost", "modules", "setup",
    "usage_cost", "metric", "delay", "probability",
    "connections", "volume", "minimum", "failure_minimum", "maximum", "reservation", "aspiration", "delay_weight",
    "delay_reservation", "delay_aspiration", "utility", "weight", "max_hops", "max_delay", "via", "same_cost", "group",
    "class", "reserve",
    "ignore", "scale", "direction", "unit", "as", "sheet", "decimal", "encoding", "from", "to", "columns", "traffic",
    "volumes", "links", "nodes", "budget", "price_factor"});
// clang-format on
static_assert(kKeyNames.size() == kKeyCount);

}  // namespace

std::string_view key_name(Key key) { return kKeyNames[static_cast<std::size_t>(key)]; }

std::optional<Key> find_key(std::string_view name) {
  if (name == "max_utilisation") return Key::MaxUtilization;
  if (name == "failure_utilisation") return Key::FailureUtilization;
  const auto* const found = std::ranges::find(kKeyNames, name);
  if (found == kKeyNames.end()) return std::nullopt;
  return static_cast<Key>(found - kKeyNames.begin());
}

}  // namespace fairc
