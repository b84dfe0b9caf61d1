// Small operations on the text of data files.
#pragma once

#include <string>
#include <string_view>

namespace fairc::importing {

constexpr bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\n' || c == '\r'; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
constexpr bool is_lower(char c) { return c >= 'a' && c <= 'z'; }

/// The bytes of the no-break, zero-width or ideographic space that starts the text; 0 if none does.
std::size_t wide_space_size(std::string_view text);
/// Without white space at its ends, no-break and zero-width spaces included. Always a view into `text`.
std::string_view trimmed(std::string_view text);
/// Changes ASCII letters only.
std::string lower_case(std::string_view text);
/// In lower case, without spaces and ASCII punctuation: "Max. hops" and "max_hops" are both "maxhops".
std::string squashed(std::string_view text);
/// Whether `word` is among the space-separated `words`.
bool is_one_of(std::string_view word, std::string_view words);

/// Removes the first line from `text` and returns it without its line end.
std::string_view take_line(std::string_view& text);
/// Removes the first run of characters other than white space from `text` and returns it.
std::string_view take_word(std::string_view& text);
/// From the first character that is neither white space nor in a `#` comment.
std::string_view after_comments(std::string_view text);

}  // namespace fairc::importing
