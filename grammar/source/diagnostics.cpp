#include "grammar/source/diagnostics.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <numeric>
#include <tuple>

#include <fmt/core.h>

#include "grammar/limits.hpp"
#include "grammar/source/utf8.hpp"

namespace fairc {
namespace {

auto place_order(const Diagnostic& diagnostic) {
  return std::tuple(diagnostic.where.file, diagnostic.where.line, diagnostic.where.column);
}

/// The same for messages of one file that differ only in their numbers and in what they quote.
std::string kind_of_mistake(const Diagnostic& diagnostic) {
  std::string kind = fmt::format("{} {} ", diagnostic.where.file, static_cast<unsigned>(diagnostic.code));
  const std::string& message = diagnostic.message;
  bool quoted = false;
  for (std::size_t i = 0; i < message.size(); ++i) {
    const char letter = message[i];
    // An apostrophe stands within a word, and a quote at its edge.
    if (letter == '\'' && !quoted) {
      quoted = i == 0 || message[i - 1] == ' ';
    } else if (letter == '\'') {
      quoted = std::isalpha(static_cast<unsigned char>(message[i + 1])) != 0;
    } else if (!quoted && std::string_view("0123456789.+-").find(letter) == std::string_view::npos) {
      kind += letter;
    }
  }
  return kind;
}

/// The bytes that the first `count` characters take.
std::size_t prefix_bytes(std::string_view text, std::size_t count) {
  std::size_t bytes = 0;
  for (; count > 0 && bytes < text.size(); --count) {
    ++bytes;
    while (bytes < text.size() && continues_character(text[bytes])) ++bytes;
  }
  return bytes;
}

/// Keeps a file's control characters from the terminal, one character for one.
std::string printable(std::string_view text) {
  std::string shown(text);
  for (char& byte : shown) {
    if (static_cast<unsigned char>(byte) < ' ' || byte == '\x7F') byte = byte == '\t' || byte == '\n' ? ' ' : '?';
  }
  return shown;
}

/// Chinese, Japanese and Korean characters take two cells of a terminal.
std::size_t terminal_cells(std::string_view text) {
  std::size_t cells = 0;
  for (Character next = first_character(text); next.bytes > 0; next = first_character(text)) {
    cells += next.code >= 0x2E80 && next.code <= 0xD7A3 ? 2 : 1;
    text.remove_prefix(next.bytes);
  }
  return cells;
}

std::string excerpt_with_caret(Location where, const Sources& sources) {
  constexpr std::size_t kBefore = 80;
  constexpr std::size_t kWidth = 140;
  std::string_view line = sources.line(where);
  if (line.empty()) return {};

  std::size_t before = where.column > 0 ? where.column - 1 : 0;
  std::string shown;
  if (before > kBefore && prefix_bytes(line, kWidth) < line.size()) {
    line.remove_prefix(prefix_bytes(line, before - kBefore));
    shown = "...";
    before = kBefore + shown.size();
  }
  const std::size_t end = prefix_bytes(line, kWidth);
  shown += printable(line.substr(0, end)) + (end < line.size() ? "..." : "");

  std::string text = fmt::format("  {}\n", shown);
  if (where.column == 0) return text;
  const std::size_t indent = terminal_cells(std::string_view(shown).substr(0, prefix_bytes(shown, before)));
  return text + fmt::format("  {}^\n", std::string(indent, ' '));
}

constexpr std::size_t kLongestSuggestion = 64;

/// The characters of a short word, with ASCII letters in lower case.
class FoldedWord {
 public:
  explicit FoldedWord(std::string_view text) {
    for (Character next = first_character(text); next.bytes > 0; next = first_character(text)) {
      codes_[size_++] = next.code >= 'A' && next.code <= 'Z' ? next.code - 'A' + 'a' : next.code;
      text.remove_prefix(next.bytes);
    }
  }
  [[nodiscard]] std::size_t size() const { return size_; }
  char32_t operator[](std::size_t index) const { return codes_[index]; }

 private:
  std::array<char32_t, kLongestSuggestion> codes_;
  std::size_t size_ = 0;
};

/// Edits, counting a swap of neighbours as one; `limit` if it is at least that.
std::size_t edit_distance(const FoldedWord& one, const FoldedWord& other, std::size_t limit) {
  if (std::max(one.size(), other.size()) - std::min(one.size(), other.size()) >= limit) return limit;
  std::array<std::array<std::size_t, kLongestSuggestion + 1>, 3> rows;
  std::iota(rows[0].begin(), rows[0].begin() + other.size() + 1, 0);
  for (std::size_t i = 1; i <= one.size(); ++i) {
    auto& row = rows[i % 3];
    const auto& above = rows[(i - 1) % 3];
    std::size_t least = row[0] = i;
    for (std::size_t j = 1; j <= other.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (one[i - 1] == other[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && one[i - 1] == other[j - 2] && one[i - 2] == other[j - 1]) {
        row[j] = std::min(row[j], rows[(i - 2) % 3][j - 2] + 1);
      }
      least = std::min(least, row[j]);
    }
    if (least >= limit) return limit;
  }
  return std::min(limit, rows[one.size() % 3][other.size()]);
}

}  // namespace

Severity severity_of(Code code) {
  const auto number = static_cast<unsigned>(code);
  return number < 700 ? Severity::Error : number < 800 ? Severity::Warning : Severity::Note;
}

std::string_view severity_name(Severity severity) {
  return severity == Severity::Error ? "error" : severity == Severity::Warning ? "warning" : "note";
}

std::string code_name(Code code) {
  return fmt::format("{}{}", "EWN"[static_cast<unsigned>(severity_of(code))], static_cast<unsigned>(code));
}

bool Diagnostics::full() const {
  return errors_ >= limits::kErrorsShown || repeated_errors_ >= limits::kRepeatsCounted;
}

void Diagnostics::add_repeat(Repeats& repeats, const Diagnostic& diagnostic) {
  constexpr std::size_t kMessagesShown = 5;
  const bool is_error = severity_of(diagnostic.code) == Severity::Error;
  if ((is_error && full()) || !repeats.places.emplace(diagnostic.where.line, diagnostic.where.column).second) return;
  repeated_errors_ += is_error ? 1 : 0;
  const auto same_place = std::ranges::equal_range(list_, place_order(repeats.first), {}, place_order);
  Diagnostic& shown = *std::ranges::find_if(same_place, [&](const Diagnostic& other) {
    return other.code == diagnostic.code && other.message.starts_with(repeats.first.message);
  });
  if (repeats.messages.size() < kMessagesShown && repeats.messages.insert(diagnostic.message).second) {
    const bool own_hint = !diagnostic.hint.empty() && diagnostic.hint != shown.hint;
    shown.related.push_back({diagnostic.where, diagnostic.message + (own_hint ? "; " + diagnostic.hint : "")});
  }
  shown.message =
      fmt::format("{} (the first of {} like it in this file)", repeats.first.message, repeats.places.size());
}

bool Diagnostics::count_in_series(const Diagnostic& note) {
  const auto series = series_.find(note.where.file);
  if (series == series_.end()) return false;
  std::string form = note.message;
  std::erase_if(form, [](char letter) { return letter >= '0' && letter <= '9'; });
  auto& [first, others] =
      series_notes_.try_emplace(fmt::format("{} {}", series->second, form), note, std::set<std::uint32_t>())
          .first->second;
  if (first.where.file == note.where.file) return false;
  others.insert(note.where.file);
  for (Diagnostic& shown : std::ranges::equal_range(list_, place_order(first), {}, place_order)) {
    if (!shown.message.starts_with(first.message)) continue;
    shown.message =
        fmt::format("{} (and the like in {} more file{})", first.message, others.size(), others.size() == 1 ? "" : "s");
  }
  return true;
}

void Diagnostics::add(Diagnostic diagnostic) {
  const Severity severity = severity_of(diagnostic.code);
  const auto same_place = std::ranges::equal_range(list_, place_order(diagnostic), {}, place_order);
  const bool repeated = std::ranges::any_of(same_place, [&](const Diagnostic& earlier) {
    const bool exact_error = severity == Severity::Error && diagnostic.where.column > 0;
    return earlier.code == diagnostic.code && (exact_error || earlier.message == diagnostic.message);
  });
  if (repeated || (severity == Severity::Note && count_in_series(diagnostic))) return;

  // A warning of demands without a path has its own count.
  const bool counts = severity != Severity::Note && diagnostic.code != Code::NoPath && diagnostic.where.line > 0 &&
                      data_files_.contains(diagnostic.where.file);
  const std::string kind = counts ? kind_of_mistake(diagnostic) : "";
  if (const auto earlier = repeats_.find(kind); earlier != repeats_.end())
    return add_repeat(earlier->second, diagnostic);

  const auto of_its_code = static_cast<std::size_t>(std::ranges::count(list_, diagnostic.code, &Diagnostic::code));
  if (severity == Severity::Error ? full() : severity == Severity::Warning && of_its_code >= limits::kWarningsShown) {
    ++omitted_;
    return;
  }
  errors_ += severity == Severity::Error ? 1 : 0;
  if (counts) repeats_[kind] = {diagnostic, {{diagnostic.where.line, diagnostic.where.column}}, {diagnostic.message}};
  list_.insert(same_place.end(), std::move(diagnostic));
}

std::string render(const Diagnostic& diagnostic, const Sources& sources) {
  const Severity severity = severity_of(diagnostic.code);
  std::string text = fmt::format("{}: {}: {} [{}]\n", printable(sources.describe(diagnostic.where)),
                                 severity_name(severity), printable(diagnostic.message), code_name(diagnostic.code));
  if (severity != Severity::Note) text += excerpt_with_caret(diagnostic.where, sources);
  if (!diagnostic.hint.empty()) text += fmt::format("  hint: {}\n", printable(diagnostic.hint));
  for (const RelatedPlace& place : diagnostic.related) {
    text += fmt::format("{}: note: {}\n", printable(sources.describe(place.where)), printable(place.message));
    text += excerpt_with_caret(place.where, sources);
  }
  return text;
}

std::string render(const Diagnostics& diagnostics, const Sources& sources) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics.list()) text += render(diagnostic, sources);
  if (diagnostics.full()) return text + fmt::format("stopped after {} errors\n", diagnostics.error_count());
  if (diagnostics.omitted() > 0) text += fmt::format("warnings not shown: {}\n", diagnostics.omitted());
  return text;
}

std::string in_quotes(std::string_view text) {
  const std::size_t end = prefix_bytes(text, 80);
  return fmt::format("'{}{}'", text.substr(0, end), end < text.size() ? "..." : "");
}

Suggestion::Suggestion(std::string_view word)
    : word_(word), to_beat_(std::min<std::size_t>((character_count(word) + 4) / 3, 4)) {}

void Suggestion::consider(std::string_view candidate) {
  if (std::max(word_.size(), candidate.size()) > kLongestSuggestion) return;
  const std::size_t distance = edit_distance(FoldedWord(word_), FoldedWord(candidate), to_beat_);
  if (distance == to_beat_) return;
  to_beat_ = distance;
  best_ = candidate;
}

std::string Suggestion::hint(std::string otherwise) const {
  return best_.empty() ? std::move(otherwise) : fmt::format("did you mean {}?", in_quotes(best_));
}

}  // namespace fairc
