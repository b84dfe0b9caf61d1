// The words of the language. Each function gives the length in bytes of the token that starts `text`, or 0.
// Spirit's own character classes and number parsers are not used: they abort on UTF-8 and misround.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace fairc::syntax {

/// Spaces, tabs and no-break spaces.
std::size_t blank_length(std::string_view text);
/// `Palo-Alto`, `1`, `Köln`, `a.2`.
std::size_t plain_name_length(std::string_view text);
/// With its quotes. If the line ends first, up to there.
std::size_t quoted_length(std::string_view text);
std::size_t name_length(std::string_view text);
/// A letter or `_`, then letters, digits and `_`.
std::size_t identifier_length(std::string_view text);
/// `130_000`, `.5`, `1.5e3`.
std::size_t numeral_length(std::string_view text);
/// `Mbps`, `Mbit/s`, `%`, or any identifier.
std::size_t unit_length(std::string_view text);
/// A numeral, and the unit that follows it on its line.
std::size_t quantity_length(std::string_view text);
/// Anything with balanced brackets, up to a comma, a line end or a closing bracket.
std::size_t any_value_length(std::string_view text);

constexpr bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// The name as a spec writes it: in quotes only if it needs them.
std::string spelled_name(std::string_view name);
std::string quoted_name(std::string_view name);

}  // namespace fairc::syntax
