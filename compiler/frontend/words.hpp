#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "grammar/source/diagnostics.hpp"
#include "grammar/syntax/tree.hpp"

namespace fairc {

/// In the order of RoutingMode.
inline constexpr std::array<std::string_view, 4> kRoutingModeNames{"split", "single", "shortest", "ecmp"};
/// In the order of Recovery.
inline constexpr std::array<std::string_view, 2> kRecoveryNames{"reroute", "dedicated"};
/// In the order of Limit::Term::Quantity.
inline constexpr std::array<std::string_view, 4> kQuantityNames{"load", "size", "throughput", "cost"};

/// The position of `word` among `choices`. Otherwise reports that it is not a known `what`.
std::optional<std::size_t> choose_word(const syntax::Name& word, std::string_view what,
                                       std::span<const std::string_view> choices, Diagnostics& diagnostics);

/// The enumerator at that position.
template <class Enum>
std::optional<Enum> choose(const syntax::Name& word, std::string_view what, std::span<const std::string_view> choices,
                           Diagnostics& diagnostics) {
  const auto position = choose_word(word, what, choices, diagnostics);
  return position ? std::optional(static_cast<Enum>(*position)) : std::nullopt;
}

/// Reports "WHAT is stated twice", with both places.
void report_stated_twice(std::string_view what, Location first, Location second, Diagnostics& diagnostics);

/// Reports that `key` is not written as `example`.
void report_shape(Key key, Location where, std::string_view example, Diagnostics& diagnostics);

/// The items of a list of names, or a lone name. Otherwise reports the shape.
std::optional<std::span<const syntax::Value>> names_in(Key key, const syntax::Value& value, Diagnostics& diagnostics);

inline syntax::Name name_of(const syntax::Value& value) { return {value.text, value.where}; }

}  // namespace fairc
