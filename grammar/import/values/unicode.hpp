// Forms of a text in which different spellings of one word are equal.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fairc::importing {

/// As the eye sees it: accents composed (NFC), invisible characters dropped, and one plain space for any run of spaces.
std::string visible_form(std::string_view text);

/// Its words in lower case and without accents. They end at spaces and punctuation, and within "camelCase".
std::vector<std::string> words_of(std::string_view text);
/// Those words, joined.
std::string letters_of(std::string_view text);

}  // namespace fairc::importing
