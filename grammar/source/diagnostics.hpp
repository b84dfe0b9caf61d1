#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "grammar/location.hpp"
#include "grammar/source/codes.hpp"
#include "grammar/source/source.hpp"

namespace fairc {

enum class Severity : std::uint8_t { Error, Warning, Note };

Severity severity_of(Code code);
/// "error", "warning" or "note".
std::string_view severity_name(Severity severity);
/// "E102", "W701" or "N801".
std::string code_name(Code code);

/// Another place that matters, such as the first of two declarations.
struct RelatedPlace {
  Location where;
  std::string message;
};

struct Diagnostic {
  Code code = Code::Syntax;
  Location where;       ///< With line 0 it names only the file; with column 0 it shows the line without a caret
  std::string message;  ///< What was seen, in lower case and with no full stop
  std::string hint;     ///< What to do; may be empty
  std::vector<RelatedPlace> related;
};

/// Collects diagnostics. It drops repeats of a code at one place, and errors and warnings beyond the limits.
class Diagnostics {
 public:
  void add(Diagnostic diagnostic);
  void add(Code code, Location where, std::string message, std::string hint = {}) {
    add({code, where, std::move(message), std::move(hint)});
  }

  /// From now on, errors or warnings in this file that differ only in their names and numbers are one with a count.
  void count_repeats_in(std::uint32_t file) { data_files_.insert(file); }

  /// From now on, a note on `file` that differs only in its numbers from one on another file of the series is counted
  /// there.
  void count_notes_in_series(std::uint32_t file, std::uint32_t first_file) { series_[file] = first_file; }

  [[nodiscard]] bool has_errors() const { return errors_ > 0; }
  /// Repeats count too.
  [[nodiscard]] std::size_t error_count() const { return errors_ + repeated_errors_; }
  /// Whether further errors would be dropped, so that looking for them is wasted.
  [[nodiscard]] bool full() const;
  /// How many were dropped for the limits.
  [[nodiscard]] std::size_t omitted() const { return omitted_; }
  /// By file and place.
  [[nodiscard]] const std::vector<Diagnostic>& list() const { return list_; }

 private:
  /// One mistake in many rows.
  struct Repeats {
    Diagnostic first;
    std::set<std::pair<std::uint32_t, std::uint32_t>> places;  ///< Line and column
    std::set<std::string> messages;                            ///< Those that are shown
  };

  void add_repeat(Repeats& repeats, const Diagnostic& diagnostic);
  bool count_in_series(const Diagnostic& note);

  std::vector<Diagnostic> list_;
  std::set<std::uint32_t> data_files_;
  std::map<std::string, Repeats> repeats_;  ///< By file, code and the form of the message
  std::map<std::uint32_t, std::uint32_t> series_;
  std::map<std::string, std::pair<Diagnostic, std::set<std::uint32_t>>>
      series_notes_;  ///< The first, and the other files
  std::size_t repeated_errors_ = 0;
  std::size_t errors_ = 0;
  std::size_t omitted_ = 0;
};

/// "FILE:LINE:COLUMN: error: MESSAGE [E102]", the line with a caret, the hint and the related places.
std::string render(const Diagnostic& diagnostic, const Sources& sources);
std::string render(const Diagnostics& diagnostics, const Sources& sources);

/// The user's text in single quotes for a message, cut short if it is long.
std::string in_quotes(std::string_view text);

/// Finds the candidate that a misspelt word most likely stands for, in time linear in the candidates.
class Suggestion {
 public:
  explicit Suggestion(std::string_view word);
  template <class Range>
  Suggestion(std::string_view word, const Range& candidates) : Suggestion(word) {
    for (const auto& candidate : candidates) consider(candidate);
  }

  void consider(std::string_view candidate);
  /// "did you mean 'x'?", or `otherwise` if nothing was close.
  [[nodiscard]] std::string hint(std::string otherwise = {}) const;

 private:
  std::string_view word_;
  std::string best_;
  std::size_t to_beat_;
};

}  // namespace fairc
