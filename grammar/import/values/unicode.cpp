#include "grammar/import/values/unicode.hpp"

#include <algorithm>
#include <cstdlib>
#include <memory>

#include <utf8proc.h>

#include "grammar/import/values/text.hpp"
#include "grammar/source/utf8.hpp"

namespace fairc::importing {
namespace {

/// ASCII has one form only, and text that is not UTF-8 stays as it is.
std::string normalised(std::string_view text, unsigned options) {
  if (character_count(text) == text.size()) return std::string(text);
  utf8proc_uint8_t* mapped = nullptr;
  const utf8proc_ssize_t size =
      utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), static_cast<utf8proc_ssize_t>(text.size()),
                   &mapped, static_cast<utf8proc_option_t>(options | UTF8PROC_STABLE | UTF8PROC_IGNORE));
  const std::unique_ptr<void, void (*)(void*)> owner(mapped, std::free);
  return size < 0 ? std::string(text) : std::string(mapped, mapped + size);
}

utf8proc_category_t category_of(char32_t code) { return utf8proc_category(static_cast<utf8proc_int32_t>(code)); }

}  // namespace

std::string visible_form(std::string_view text) {
  const std::string composed = normalised(text, UTF8PROC_COMPOSE);
  std::string visible;
  bool spaced = false;
  std::string_view rest = composed;
  for (Character next; (next = first_character(rest)).bytes > 0; rest.remove_prefix(next.bytes)) {
    const bool is_space = is_blank(rest[0]) || category_of(next.code) == UTF8PROC_CATEGORY_ZS;
    if (!is_space) visible.append(spaced && !visible.empty() ? " " : "").append(rest.substr(0, next.bytes));
    spaced = is_space;
  }
  return visible;
}

std::vector<std::string> words_of(std::string_view text) {
  std::string spaced;
  for (const char letter : text) {
    if (is_upper(letter) && !spaced.empty() && is_lower(spaced.back())) spaced += ' ';
    spaced += letter;
  }
  const std::string folded = lower_case(normalised(spaced, UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD));
  std::vector<std::string> words(1);
  std::string_view rest = folded;
  for (Character next; (next = first_character(rest)).bytes > 0; rest.remove_prefix(next.bytes)) {
    // Only these marks are accents; those of Indian scripts, for one, are vowels.
    if (next.code >= 0x300 && next.code <= 0x36F) continue;
    const utf8proc_category_t category = category_of(next.code);
    if (category <= UTF8PROC_CATEGORY_NO || (next.bytes > 1 && category == UTF8PROC_CATEGORY_SM)) {
      words.back() += rest.substr(0, next.bytes);
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

std::string letters_of(std::string_view text) {
  if (character_count(text) == text.size()) return squashed(text);
  std::string letters;
  for (const std::string& word : words_of(text)) letters += word;
  return letters;
}

}  // namespace fairc::importing
