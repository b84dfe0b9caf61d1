// Users' names, made harmless for each kind of output. Bytes that are not UTF-8 become U+FFFD.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace fairc {

/// For a terminal: control characters, and those that turn the direction of text, are spelled out as `\u001b`.
std::string printable(std::string_view text);
/// The columns that printable text takes on a terminal.
std::size_t display_width(std::string_view text);
/// For a picture: at most `most` characters, the last of them an ellipsis if any are left out.
std::string abridged(std::string_view text, std::size_t most = 24);

/// For HTML and SVG, in an element or in a quoted attribute.
std::string html_text(std::string_view text);

/// With its quotes. `in_script` also escapes `<`, so that the text cannot end a script element.
std::string json_string(std::string_view text, bool in_script = false);

/// A CSV cell that a spreadsheet takes as text: quoted where needed, and behind an apostrophe if it could be a formula.
std::string csv_text(std::string_view text);

}  // namespace fairc
