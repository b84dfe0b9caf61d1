#include "grammar/import/nodes/spellings.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <unordered_map>

#include <fmt/core.h>

#include "grammar/import/values/numbers.hpp"
#include "grammar/import/values/text.hpp"
#include "grammar/import/values/unicode.hpp"
#include "grammar/source/utf8.hpp"

namespace fairc::importing {
namespace {

/// All mentions of one text.
struct Spelling {
  syntax::Name first;  ///< The first that makes a node, if any does
  std::set<std::size_t> lists;
  std::size_t uses = 0;  ///< That make a node
  bool is_declared_in_spec = false;
  std::string_view replacement;
};

class Spellings {
 public:
  explicit Spellings(std::span<const NodeMention> mentions) : mentions_(mentions) {
    for (const NodeMention& mention : mentions) {
      const auto [entry, fresh] = index_.try_emplace(mention.name->text, all.size());
      if (fresh) all.push_back({*mention.name});
      Spelling& spelling = all[entry->second];
      if (mention.list) spelling.lists.insert(*mention.list);
      if (mention.makes_node && spelling.uses++ == 0) spelling.first = *mention.name;
      if (mention.is_declaration && mention.list == kSpecList) spelling.is_declared_in_spec = true;
    }
  }

  void apply_replacements() {
    if (std::ranges::all_of(all, [](const Spelling& spelling) { return spelling.replacement.empty(); })) return;
    for (const NodeMention& mention : mentions_) {
      const std::string_view replacement = all[index_.at(mention.name->text)].replacement;
      if (!replacement.empty()) mention.name->text = replacement;
    }
  }

  std::vector<Spelling> all;  ///< In order of appearance

 private:
  std::span<const NodeMention> mentions_;
  std::unordered_map<std::string_view, std::size_t> index_;
};

void replace_spelling(Spelling& spelling, const Spelling& other, std::string_view difference,
                      Diagnostics& diagnostics) {
  spelling.replacement = other.first.text;
  diagnostics.add(Code::DoubtfulData, spelling.first.where,
                  fmt::format("read {} as the node {}, from which it differs only in {}",
                              in_quotes(spelling.first.text), in_quotes(other.first.text), difference),
                  "spell it the same way throughout");
}

/// Without case, accents, punctuation and leading zeros. A mark between two numbers stays, as "1-11" is not "11-1".
std::string blurred_name(std::string_view name) {
  std::string blurred;
  for (const std::string& word : words_of(name)) {
    if (!blurred.empty() && is_digit(blurred.back()) && is_digit(word.front())) blurred += '.';
    blurred += without_leading_zeros(word);
  }
  return blurred;
}

/// German writes "oe" where "ö" cannot be typed.
std::string with_umlauts_spelt_out(std::string_view name) {
  std::string text = visible_form(name);
  using Umlaut = std::pair<std::string_view, std::string_view>;
  for (const auto& [umlaut, letters] : {Umlaut{"ä", "ae"}, Umlaut{"ö", "oe"}, Umlaut{"ü", "ue"}, Umlaut{"Ä", "Ae"},
                                        Umlaut{"Ö", "Oe"}, Umlaut{"Ü", "Ue"}}) {
    for (std::size_t at = 0; (at = text.find(umlaut, at)) != std::string::npos;)
      text.replace(at, umlaut.size(), letters);
  }
  return text;
}

/// With Latin letters for the Cyrillic and Greek ones that look the same.
std::string with_latin_lookalikes(std::string_view name) {
  constexpr std::string_view kOthers = "АВЕКМНОРСТХаеорсухіΑΒΕΖΗΙΚΜΝΟΡΤΥΧο";
  constexpr std::string_view kLatin = "ABEKMHOPCTXaeopcyxiABEZHIKMNOPTYXo";
  static_assert(kOthers.size() == 2 * kLatin.size());
  std::string latin;
  for (Character next; (next = first_character(name)).bytes > 0; name.remove_prefix(next.bytes)) {
    const std::size_t found = next.bytes == 2 ? kOthers.find(name.substr(0, 2)) : std::string_view::npos;
    latin += found == std::string_view::npos ? name.substr(0, next.bytes) : kLatin.substr(found / 2, 1);
  }
  return latin;
}

/// With a question mark for each run of letters beyond ASCII, which is what a wrong code page spoils.
std::string ascii_outline(std::string_view name) {
  std::string outline;
  for (const char letter : name) {
    const char kept = static_cast<unsigned char>(letter) < 0x80 ? letter : '?';
    if (kept != '?' || !outline.ends_with('?')) outline += kept;
  }
  return outline;
}

bool is_garbled(std::string_view name) {
  return std::ranges::any_of(std::array{"?", "\uFFFD", "Ã", "Â"},
                             [&](const char* mark) { return name.find(mark) != std::string_view::npos; });
}

/// Without a remark in brackets at its end, and with doubled small letters single.
std::string stem_of(std::string_view name) {
  std::string stem;
  for (const char letter : name.ends_with(')') ? trimmed(name.substr(0, name.rfind('('))) : name) {
    if (!is_lower(letter) || !stem.ends_with(letter)) stem += letter;
  }
  return stem;
}

/// Only a table has it, and only once.
bool is_stray(const Spelling& name) { return name.lists.empty() && name.uses == 1; }

class LookalikeFinder {
 public:
  explicit LookalikeFinder(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  void add(const Spelling& node) {
    const std::string_view text = node.first.text;
    if (node.lists.empty() && is_one_of(text, "NA NaN nan <NA> #N/A N/A NULL null")) {
      diagnostics_.add(
          Code::DoubtfulData, node.first.where, fmt::format("{} is read as the name of a node", in_quotes(text)),
          "if it marks a missing value, fill it in or remove the row; if not, declare the node in the spec");
    }
    for (const std::string& key : {blurred_name(text), blurred_name(with_umlauts_spelt_out(text)),
                                   blurred_name(plain_spelling(text)), blurred_name(with_latin_lookalikes(text))}) {
      if (key.empty()) continue;
      const Spelling& first = *by_key_.try_emplace(key, &node).first->second;
      if (&first != &node) return warn(first, node, "case, accents, spaces, punctuation or zeros");
    }
    if (const std::string outline = ascii_outline(text); outline.size() > 2 && outline.find('?') != std::string::npos) {
      const Spelling& first = *by_outline_.try_emplace(outline, &node).first->second;
      if (is_garbled(first.first.text) != is_garbled(text)) return warn(first, node, "letters that a code page spoilt");
    }
    if (const std::string stem = stem_of(text); stem.size() > 2) {
      const Spelling& first = *by_stem_.try_emplace(stem, &node).first->second;
      const bool are_both_qualified = first.first.text.ends_with(')') && text.ends_with(')');
      if (&first != &node && !are_both_qualified && (is_stray(first) || is_stray(node)))
        return warn(first, node, "a doubled letter or a remark in brackets");
    }
    find_slip(node);
  }

 private:
  /// Two names are one slip apart if they are equal once each loses at most one letter, at about the same place. The
  /// ends of a word, and short words, are where real names differ: "RouterA" and "RouterB".
  void find_slip(const Spelling& node) {
    constexpr std::size_t kShortestWord = 5;
    constexpr std::size_t kLongestName = 60;
    const std::string letters = letters_of(node.first.text);
    if (letters.size() > kLongestName) return;
    std::vector<std::size_t> places{std::string::npos};
    std::size_t start = 0;
    for (const std::string& word : words_of(node.first.text)) {
      const auto size = static_cast<std::size_t>(std::ranges::find_if(word, is_digit) - word.begin());
      for (std::size_t i = 1; size >= kShortestWord && i + 1 < size; ++i) {
        if (is_lower(word[i]) && start + i < letters.size()) places.push_back(start + i);
      }
      start += word.size();
    }
    for (const std::size_t place : places) {
      const std::string rest = place == std::string::npos ? letters : std::string(letters).erase(place, 1);
      const auto [other, other_place] = by_rest_.try_emplace(rest, &node, place).first->second;
      const bool one_is_whole = (place == std::string::npos) != (other_place == std::string::npos);
      const bool is_near =
          place != std::string::npos && std::max(place, other_place) - std::min(place, other_place) <= 1;
      if (other != &node && (one_is_whole || is_near) && (is_stray(node) || is_stray(*other)))
        return warn(*other, node, "one letter");
    }
  }

  void warn(const Spelling& first, const Spelling& second, std::string_view difference) {
    const std::string_view one = first.first.text;
    const std::string_view other = second.first.text;
    const bool are_spec_letters =
        first.lists.contains(kSpecList) && second.lists.contains(kSpecList) && character_count(one) == 1;
    if ((first.is_declared_in_spec && second.is_declared_in_spec) || are_spec_letters) return;
    if (plain_number(one) && plain_number(other) && plain_number(one) != plain_number(other)) return;
    diagnostics_.add(
        Code::DoubtfulData, second.first.where,
        fmt::format("{} and {} are two nodes, which differ only in {}", in_quotes(one), in_quotes(other), difference),
        "if they are one, spell it the same way throughout; if not, declare both in the spec with 'node'");
  }

  Diagnostics& diagnostics_;
  std::unordered_map<std::string, const Spelling*> by_key_;
  std::unordered_map<std::string, const Spelling*> by_outline_;
  std::unordered_map<std::string, const Spelling*> by_stem_;
  std::unordered_map<std::string, std::pair<const Spelling*, std::size_t>> by_rest_;
};

}  // namespace

std::string without_leading_zeros(std::string_view text) {
  std::string bare;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool leads =
        text[i] == '0' && (bare.empty() || !is_digit(bare.back())) && i + 1 < text.size() && is_digit(text[i + 1]);
    if (!leads) bare += text[i];
  }
  return bare;
}

std::string plain_spelling(std::string_view name) {
  const std::size_t point = name.find_first_not_of("0123456789");
  const bool is_whole = point > 0 && point != std::string_view::npos && name.substr(point).starts_with(".0") &&
                        name.find_first_not_of('0', point + 1) == std::string_view::npos;
  return is_whole ? std::string(name.substr(0, point)) : visible_form(name);
}

void unify_spellings(std::span<const NodeMention> mentions, Diagnostics& diagnostics) {
  Spellings spellings(mentions);
  // Beside "1.1", the name "1.0" is no whole number.
  const bool has_fractions = std::ranges::any_of(spellings.all, [](const Spelling& spelling) {
    const std::string_view text = spelling.first.text;
    return plain_number(text) && text.find('.') != std::string_view::npos && !text.ends_with(".0") &&
           plain_spelling(text) == text;
  });
  const auto key_of = [&](const Spelling& spelling) {
    return has_fractions ? visible_form(spelling.first.text) : plain_spelling(spelling.first.text);
  };
  std::unordered_map<std::string, std::vector<Spelling*>> groups;
  for (Spelling& spelling : spellings.all) groups[key_of(spelling)].push_back(&spelling);
  for (Spelling& spelling : spellings.all) {
    const std::string key = key_of(spelling);
    const std::vector<Spelling*>& group = groups[key];
    if (group.size() == 1 || group.front() != &spelling) continue;
    std::set<std::size_t> lists;
    const bool told_apart = std::ranges::any_of(group, [&](const Spelling* member) {
      return std::ranges::any_of(member->lists, [&](std::size_t list) { return !lists.insert(list).second; });
    });
    if (told_apart) continue;
    const Spelling& kept = **std::ranges::max_element(group, {}, [&](const Spelling* member) {
      return std::pair(member->lists.contains(kSpecList), member->first.text == key);
    });
    for (Spelling* member : group) {
      if (member != &kept)
        replace_spelling(*member, kept, plain_number(key) ? "how it is written" : "characters that look the same",
                         diagnostics);
    }
  }
  spellings.apply_replacements();
}

void restore_leading_zeros(std::span<const NodeMention> mentions, Diagnostics& diagnostics) {
  Spellings spellings(mentions);
  std::unordered_map<std::string, const Spelling*> nodes;
  for (const Spelling& spelling : spellings.all) {
    if (spelling.uses == 0) continue;
    if (const auto [entry, fresh] = nodes.try_emplace(without_leading_zeros(spelling.first.text), &spelling); !fresh)
      entry->second = nullptr;
  }
  for (Spelling& spelling : spellings.all) {
    if (spelling.uses > 0 || !spelling.lists.empty() || !plain_number(spelling.first.text)) continue;
    const auto node = nodes.find(without_leading_zeros(spelling.first.text));
    if (node != nodes.end() && node->second != nullptr)
      replace_spelling(spelling, *node->second, "leading zeros", diagnostics);
  }
  spellings.apply_replacements();
}

void warn_of_lookalike_nodes(std::span<const NodeMention> mentions, Diagnostics& diagnostics) {
  const Spellings spellings(mentions);
  LookalikeFinder finder(diagnostics);
  for (const Spelling& spelling : spellings.all) {
    if (spelling.uses > 0) finder.add(spelling);
  }
}

}  // namespace fairc::importing
